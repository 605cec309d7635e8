"""What the public may know: published reports, and the days announced for coming ones."""

import re
from typing import Any, Final

import django_filters
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.searches import DayFilter
from exchange.tables.words import fold
from exchange.trading.models import Instrument
from issuers.models import Duty, Report
from issuers.reports import current, periodic
from issuers.reports.catalogue import KINDS

MAX_WORDS: Final = 10
_NUMBER: Final = re.compile(r"([0-9]{1,6})/([0-9]{4})")
_FAMILIES: Final = {
    "current": [kind.key for kind in current.KINDS],
    "periodic": [kind.key for kind in periodic.KINDS],
}


def latest() -> QuerySet[Report]:
    """Every published report, newest first."""
    return Report.objects.select_related("issuer").defer("search_text", "typed")


def of_instrument(instrument: Instrument) -> QuerySet[Report]:
    """The reports of an instrument's issuer, newest first."""
    return latest().filter(issuer=instrument.issuer_id) if instrument.issuer_id else latest().none()


def coming(instrument: Instrument | None = None) -> QuerySet[Duty]:
    """The periodic reports announced for today or later, soonest first. See `announced_for`."""
    announced = Duty.objects.open().filter(announced_for__gte=clock.today())
    if instrument:
        announced = announced.filter(issuer__instruments=instrument)
    return announced.select_related("issuer").order_by("announced_for", "pk")


def index(report: Report) -> str:
    """A report's words without case or accents, as a search compares them."""
    parts = [report.issuer.name, report.title, str(report.kind.title), report.text]
    parts += [line["text"] for line in report.lines]
    return " ".join({fold(word): None for part in parts for word in part.split()})


def search(reports: QuerySet[Report], words: str) -> QuerySet[Report]:
    """Each word must be in the report, or be its number, or its issuer's symbol or ISIN."""
    for word in words.split()[:MAX_WORDS]:
        named = Instrument.objects.filter(Q(symbol=word.upper()) | Q(isin=word.upper()))
        found = Q(search_text__contains=fold(word)) | Q(issuer__in=named.values("issuer"))
        if number := _NUMBER.fullmatch(word):
            found |= Q(serial=number[1], year=number[2])
        reports = reports.filter(found)
    return reports


class ReportSearch(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(
        label=_("Issuer, symbol or words"),
        max_length=200,
        method=lambda reports, _name, words: search(reports, words),
    )
    kind = django_filters.ChoiceFilter(
        label=_("Kind"),
        empty_label=_("All"),
        choices=[
            ("current", _("All current reports")),
            ("periodic", _("All periodic reports")),
            *((key, kind.title) for key, kind in KINDS.items()),
        ],
        method="of_kind",
    )
    since = DayFilter("published_at", "date__gte", label=_("From"))
    until = DayFilter("published_at", "date__lte", label=_("To"))

    def of_kind(self, reports: QuerySet[Any], name: str, key: str) -> QuerySet[Any]:
        return reports.filter(kind_key__in=_FAMILIES.get(key, [key]))
