"""The time limits of a cancellation, which run in minutes."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Final, NamedTuple

from django.utils.translation import gettext as _

from exchange import clock
from exchange.board.time_limits import end_of
from exchange.posttrade.models import Cancellation, ContractNote
from exchange.rulebook.rules import Rules
from exchange.trading import rules
from exchange.trading.models import Instrument

_MINUTE: Final = timedelta(minutes=1)
TIME_TO_CONSENT: Final = 30 * _MINUTE
PAUSE_AFTER_DECISION: Final = 30 * _MINUTE
"""The least that a suspension outlasts the decision (Detailed Rules IV § 107(3))."""


class Deadline(NamedTuple):
    title: str
    at: datetime
    rule: str

    @property
    def has_passed(self) -> bool:
        return clock.now() > self.at


def is_on_bondspot(instrument: Instrument) -> bool:
    return instrument.market == "bondspot"


def rules_on(instrument: Instrument, day: date) -> Rules:
    return rules.current().rules(instrument.class_key, day)


def session_hours(instrument: Instrument, day: date) -> tuple[datetime, datetime]:
    schedule = rules_on(instrument, day).schedule
    return at(day, schedule[0].at), at(day, schedule[-1].at)


def at(day: date, hour: time) -> datetime:
    return datetime.combine(day, hour, clock.WARSAW)


def to_apply(first: ContractNote) -> Deadline:
    """It runs from the erroneous order's first trade."""
    title = _("The member applies")
    if is_on_bondspot(first.instrument):
        until = min(first.at + 30 * _MINUTE, _close(first) + 15 * _MINUTE)
        return Deadline(title, until, "BondSpot Rules Annex 2 § 32(1)")
    return Deadline(title, first.at + 15 * _MINUTE, "ATS Trading Rules § 85(1)")


def to_explain(case: Cancellation) -> Deadline:
    title = _("The applicant explains the error")
    if case.variant == case.Variant.BONDSPOT:
        return Deadline(title, case.note.at + 60 * _MINUTE, "BondSpot Rules Annex 2 § 32(1)")
    return Deadline(title, end_of(case.day) - timedelta(seconds=1), "ATS Trading Rules § 85(3)")


def to_announce(case: Cancellation) -> Deadline:
    """On BondSpot the other side's time runs from the application, so every minute is theirs."""
    if case.variant == case.Variant.BONDSPOT:
        until = case.applied_at + TIME_TO_CONSENT
        return Deadline(_("The chair tells the parties"), until, "BondSpot Rules Annex 2 § 33")
    until = case.applied_at + 20 * _MINUTE
    return Deadline(_("The chair announces the application"), until, "ATS Trading Rules § 86(1)")


def to_consent(case: Cancellation) -> Deadline:
    if case.variant == case.Variant.BONDSPOT:
        until, rule = case.applied_at + TIME_TO_CONSENT, "BondSpot Rules Annex 2 § 33(3)"
    else:
        until = (case.announced_at or clock.now()) + TIME_TO_CONSENT
        rule = "ATS Trading Rules § 87(1)"
    return Deadline(_("The parties give or deny consent"), case.consent_by or until, rule)


def to_decide(case: Cancellation, consented_at: datetime) -> Deadline:
    title = _("The chair decides")
    if case.variant == case.Variant.BONDSPOT:
        until = min(consented_at + 30 * _MINUTE, last_moment(case).at)
        return Deadline(title, until, "BondSpot Rules Annex 2 § 33(4)")
    return Deadline(title, consented_at + 10 * _MINUTE, "ATS Trading Rules § 88(1)")


def for_the_board(case: Cancellation) -> Deadline:
    until = case.applied_at + 60 * _MINUTE
    return Deadline(_("The Board decides"), until, "ATS Trading Rules § 88(1)")


def last_moment(case: Cancellation) -> Deadline:
    """After it nothing is cancelled, even if the delay was the exchange's."""
    title = _("Last moment to cancel")
    if case.variant == case.Variant.BONDSPOT:
        until = min(case.note.at + 180 * _MINUTE, _close(case.note) + 45 * _MINUTE)
        return Deadline(title, until, "BondSpot Rules Annex 2 § 31(2)")
    return Deadline(title, end_of(case.day), "ATS Trading Rules § 85(2)")


def running(case: Cancellation) -> Iterator[Deadline]:
    """The limits on the next steps, the main one first. Every party may know them."""
    if not case.is_pending:
        return
    if case.consented_at:
        yield to_decide(case, case.consented_at)
    else:
        yield to_consent(case) if case.announced_at else to_announce(case)
        if case.board_case and case.board_case.is_pending:
            yield for_the_board(case)
    if case.variant == case.Variant.BONDSPOT:
        yield last_moment(case)


def _close(note: ContractNote) -> datetime:
    return session_hours(note.instrument, note.day)[1]
