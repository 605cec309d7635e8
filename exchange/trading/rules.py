"""The rulebook and calendar in force: the packaged ones, with the Board's changes on top."""

import hashlib
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Any

import msgspec
from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock, rulebook
from exchange.accounts.models import User
from exchange.engine.commands import SetCalendar, SetTimeline
from exchange.refusal import Refusal
from exchange.trading import outbox
from exchange.trading.journal import codec
from exchange.trading.models import CalendarChange, Instrument, RuleAmendment


def current() -> rulebook.Rulebook:
    """The rulebook with every amendment, including those whose day has yet to come."""
    return _load(msgspec.json.encode(amendments()))


def amendments() -> list[rulebook.Amendment]:
    return [row.amendment() for row in RuleAmendment.objects.all()]


def calendar() -> rulebook.Calendar:
    """The trading days."""
    changed = dict(CalendarChange.objects.values_list("day", "open"))
    return rulebook.trading_calendar().amended(
        closed=[day for day, is_open in changed.items() if not is_open],
        opened=[day for day, is_open in changed.items() if is_open],
    )


def with_amendment(amendment: rulebook.Amendment) -> rulebook.Rulebook:
    """The rulebook as it would be with one more amendment. Refuses one that is invalid."""
    try:
        return rulebook.load([*amendments(), amendment])
    except rulebook.RulebookError as error:
        raise invalid_rules(error) from None


def invalid_rules(error: rulebook.RulebookError) -> Refusal:
    return Refusal("invalid_rules", _("The rulebook refuses this: %(cause)s.") % {"cause": error})


@transaction.atomic
def amend(
    class_key: str,
    parameter: str,
    value: Any,
    effective: date,
    source: str,
    author: User | None = None,
) -> RuleAmendment:
    """Change a parameter from a date. Call it when decided: the engine waits for the date."""
    outbox.locked()
    row = RuleAmendment(
        class_key=class_key, parameter=parameter, value=value, effective=effective, source=source
    )
    with_amendment(row.amendment())
    row.save()
    send_timelines(Instrument.objects.listed().prefetch_related("class_changes"), author, source)
    return row


@transaction.atomic
def amend_calendar(
    day: date, *, is_open: bool, source: str, author: User | None = None
) -> CalendarChange:
    """Make a day to come a trading day, or a day without a session."""
    if day <= clock.today():
        raise Refusal("past_day", _("Only a day that has not begun can be opened or closed."))
    outbox.locked()
    change = CalendarChange.objects.create(day=day, open=is_open, source=source)
    send_calendar(author, source)
    return change


@transaction.atomic
def synchronise() -> None:
    """Tell the engine of whatever a new release has changed in the rulebook or the holidays."""
    send_calendar()
    send_timelines(Instrument.objects.listed().prefetch_related("class_changes"))


def send_calendar(author: User | None = None, reason: str = "") -> None:
    """Send the calendar, unless the engine has it."""
    box, days = outbox.locked(), calendar()
    command = SetCalendar(tuple(sorted(days.closed)), tuple(sorted(days.opened)))
    if box.calendar_digest != digest(command):
        box.calendar_digest = digest(command)
        box.save(update_fields=["calendar_digest"])
        outbox.decide(command, author, reason)


def send_timelines(
    instruments: Iterable[Instrument], author: User | None = None, reason: str = ""
) -> None:
    """Send each instrument's rules over time, unless the engine has them."""
    book = current()
    for instrument in instruments:
        timeline = book.timeline(instrument.history())
        if instrument.timeline_digest != digest(timeline):
            instrument.timeline_digest = digest(timeline)
            instrument.save(update_fields=["timeline_digest"])
            outbox.decide(SetTimeline(instrument.symbol, timeline), author, reason)


def digest(value: object) -> str:
    return hashlib.sha256(codec.encode(value)).hexdigest()


@lru_cache(maxsize=2)
def _load(encoded_amendments: bytes) -> rulebook.Rulebook:
    return rulebook.load(msgspec.json.decode(encoded_amendments, type=list[rulebook.Amendment]))
