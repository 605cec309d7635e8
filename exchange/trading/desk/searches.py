"""The filters of the log, which its page and the API share."""

import django_filters
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.accounts.searches import TextSearch

_OUTCOMES = {
    "applied": (
        _("Carried out"),
        Q(decision__applied_ms__isnull=False, decision__encoded_refusal=None),
    ),
    "refused": (_("Refused"), Q(decision__encoded_refusal__isnull=False)),
    "pending": (_("Waiting for the engine"), Q(decision__applied_ms=None)),
}


class RulingSearch(django_filters.FilterSet):  # type: ignore[misc]
    search = TextSearch("title", "decision__reason", "decision__author__name")
    symbol = django_filters.CharFilter(
        "decision__symbol", "iexact", label=_("Symbol"), max_length=64
    )
    outcome = django_filters.ChoiceFilter(
        label=_("Outcome"),
        choices=[(outcome, label) for outcome, (label, _rows) in _OUTCOMES.items()],
        empty_label=_("All"),
        method=lambda rows, _name, outcome: rows.filter(_OUTCOMES[outcome][1]),
    )
