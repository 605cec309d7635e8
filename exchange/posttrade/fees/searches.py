"""The filter of the list of invoices, which the page and the API share."""

import django_filters
from django.db.models import CharField, Q, QuerySet, Value
from django.db.models.functions import Concat
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.searches import DayFilter, TextSearch
from exchange.posttrade.models import Invoice, InvoiceState


def _in_state(invoices: QuerySet[Invoice], _name: str, state: str) -> QuerySet[Invoice]:
    owed, late = Q(payment=None, total__gt=0), Q(due_on__lt=clock.today())
    conditions = {
        InvoiceState.OPEN: owed & ~late,
        InvoiceState.OVERDUE: owed & late,
        InvoiceState.CREDIT: Q(payment=None, total__lt=0),
        InvoiceState.SETTLED: Q(payment__isnull=False) | Q(total=0),
    }
    return invoices.filter(conditions[InvoiceState(state)])


class InvoiceSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("full_number", "title", "organisation__name")
    state = django_filters.ChoiceFilter(
        label=_("Status"), choices=InvoiceState.choices, empty_label=_("All"), method=_in_state
    )
    since = DayFilter("issued_on", "gte", label=_("From"))
    until = DayFilter("issued_on", "lte", label=_("To"))

    def filter_queryset(self, queryset: QuerySet[Invoice]) -> QuerySet[Invoice]:
        number = Concat("serial", Value("/"), "year", output_field=CharField())
        found: QuerySet[Invoice] = super().filter_queryset(queryset.alias(full_number=number))
        return found
