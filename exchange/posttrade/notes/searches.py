"""The filters that the pages and the API share."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.accounts.searches import DayFilter, TextSearch
from exchange.posttrade.models import ContractNote
from exchange.web.forms import DateField


def _by_state(notes: QuerySet[Any], _name: str, state: str) -> QuerySet[Any]:
    return notes.filter(cancelled_ms__isnull=state == "standing")


class NoteSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("instrument__symbol", "isin", "order_id")
    since = DayFilter("day", "gte", label=_("Traded from"))
    until = DayFilter("day", "lte", label=_("To"))
    settles_on = DayFilter(label=_("Settles on"))
    side = django_filters.ChoiceFilter(
        label=_("Side"), choices=ContractNote.Side.choices, empty_label=_("Both")
    )
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[("standing", _("Standing")), ("cancelled", _("Cancelled"))],
        empty_label=_("All"),
        method=_by_state,
    )


class DayChoice(forms.Form):
    day = DateField(label=_("Trading day"), required=False)


class SinceChoice(forms.Form):
    since = DateField(label=_("Settling from"), required=False)
