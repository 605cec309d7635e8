"""The filters that the pages and the API share."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.accounts.searches import DayFilter, TextSearch
from exchange.posttrade.models import AlertOutcome, AlertPattern


def _by_state(alerts: QuerySet[Any], _name: str, state: str) -> QuerySet[Any]:
    return alerts.filter(outcome="" if state == "open" else state)


class AlertSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("symbol", "member")
    pattern = django_filters.ChoiceFilter(
        label=_("Pattern"), choices=AlertPattern.choices, empty_label=_("All")
    )
    state = django_filters.ChoiceFilter(
        label=_("Outcome"),
        choices=[("open", _("None yet")), *AlertOutcome.choices],
        empty_label=_("All"),
        method=_by_state,
    )
    since = DayFilter("day", "gte", label=_("From"))
    until = DayFilter("day", "lte", label=_("To"))


class RatioSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("symbol", "member")
    since = DayFilter("day", "gte", label=_("From"))
    until = DayFilter("day", "lte", label=_("To"))
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[("over", _("Over a limit")), ("within", _("Within the limits"))],
        empty_label=_("All"),
        method=lambda rows, _name, state: rows.filter(exceeded=state == "over"),
    )


class NoticeSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("title", "body", "subject", "source")
    since = DayFilter("at", "date__gte", label=_("From"))
    until = DayFilter("at", "date__lte", label=_("To"))
