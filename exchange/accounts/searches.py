"""The filters of the lists, which pages and the API share."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Kind, Role
from exchange.web.forms import DateField

_STATES = {
    "waiting": (_("Awaiting verification"), Q(is_active=True, verified=False)),
    "active": (_("Verified"), Q(is_active=True, verified=True)),
    "closed": (_("Deactivated or declined"), Q(is_active=False)),
}


class TextSearch(django_filters.CharFilter):  # type: ignore[misc]
    """Finds a text in any of several columns."""

    def __init__(self, *columns: str) -> None:
        super().__init__(label=_("Search"), max_length=200)
        self.columns = columns

    def filter(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        found = Q()
        for column in self.columns:
            found |= Q(**{f"{column}__icontains": text})
        return rows.filter(found) if text else rows


class DayFilter(django_filters.DateFilter):  # type: ignore[misc]
    field_class = DateField


class OrganisationSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("name", "lei")
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=Kind.choices, empty_label=_("All"))
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[(state, label) for state, (label, _rows) in _STATES.items()],
        empty_label=_("All"),
        method=lambda rows, _name, state: rows.filter(_STATES[state][1]),
    )


class PeopleSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("name", "email", "organisation__name")
    role = django_filters.ChoiceFilter(
        "grants__role", label=_("Role"), choices=Role.choices, empty_label=_("All")
    )


class AuditSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("summary", "action", "actor__name", "actor__email", "organisation__name")
    since = DayFilter("at", "date__gte", label=_("From"))
    until = DayFilter("at", "date__lte", label=_("To"))
