"""Marks: dated codes such as "bd" beside an instrument's quotes, each with its explanation."""

from collections import defaultdict
from datetime import date, timedelta

from django.db.models import Prefetch, QuerySet
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.trading.models import Instrument, Mark


def put(
    instrument: Instrument,
    key: str,
    code: str,
    explanation: StrOrPromise,
    *,
    first_day: date,
    last_day: date | None = None,
    source: str = "",
) -> Mark:
    """Show a mark from one day to another, inclusive. It replaces the one with the same key."""
    fields = {
        "code": code,
        "explanation": str(explanation),
        "source": source,
        "first_day": first_day,
        "last_day": last_day,
    }
    return Mark.objects.update_or_create(instrument=instrument, key=key, defaults=fields)[0]


def end(instrument: Instrument, key: str, last_day: date | None = None) -> None:
    """Stop showing a mark after a day, or at once. Earlier days keep it."""
    last_day = last_day or clock.today() - timedelta(days=1)
    placed = Mark.objects.filter(instrument=instrument, key=key)
    placed.filter(first_day__gt=last_day).delete()
    placed.exclude(last_day__lte=last_day).update(last_day=last_day)


def by_symbol(day: date | None = None) -> dict[str, list[Mark]]:
    """Every marked instrument's marks on a day, in one query."""
    found = defaultdict(list)
    for mark in Mark.objects.on(day or clock.today()).select_related("instrument"):
        found[mark.instrument.symbol].append(mark)
    return dict(found)


def attach(instruments: QuerySet[Instrument], day: date | None = None) -> QuerySet[Instrument]:
    """Fetch each instrument's `shown_marks` with one more query."""
    shown = Mark.objects.on(day or clock.today())
    prefetch = Prefetch("marks", shown, to_attr="shown_marks")  # fills the cached property
    return instruments.prefetch_related(prefetch)  # type: ignore[no-redef]
