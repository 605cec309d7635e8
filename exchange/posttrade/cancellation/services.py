"""The steps after an application. Each guards, changes, audits and tells in one transaction."""

from contextlib import suppress
from datetime import timedelta
from typing import Any, Final

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board.services.transitions import written
from exchange.engine import commands
from exchange.posttrade.cancellation import access, announcements, conditions, deadlines
from exchange.posttrade.models import Cancellation, Party
from exchange.refusal import Refusal
from exchange.sweeping import by_itself
from exchange.trading import outbox, reversals
from exchange.trading.desk import citations, rulings, watch
from exchange.trading.models import Order, Trade

MAX_EXTENSION_MINUTES: Final = 120
_State: Final = Cancellation.State


@transaction.atomic
def announce(case: Cancellation, by: User, later_trades: bool = False) -> None:
    """Fix the trades affected and ask their parties. `later_trades` is BondSpot's choice."""
    _guard(case, by, "announce")
    _fix_trades(case, later_trades=later_trades)
    case.state, case.announced_at = _State.ANNOUNCED, clock.now()
    case.consent_by = deadlines.to_consent(case).at
    _record(case, by, "announced", _("Asked the parties' consent"))
    announcements.application(case, by)
    _count(case)


@transaction.atomic
def answer(case: Cancellation, by: User, consents: bool, remarks: str = "") -> None:
    _guard(case, by, "answer")
    party = case.parties.get(member=access.member_code(by))
    party.consents, party.remarks = consents, written(remarks, "remarks")
    party.answered_at = clock.now()
    party.save()
    _record(case, by, "answered", _("Consented") if consents else _("Denied consent"))
    _count(case)


@transaction.atomic
def extend(case: Cancellation, by: User, minutes: int, grounds: str) -> None:
    _guard(case, by, "extend")
    grounds = written(grounds, "grounds", _("Say why the parties need more time."))
    until = deadlines.to_consent(case).at + timedelta(minutes=minutes)
    if not 0 < minutes <= MAX_EXTENSION_MINUTES or until >= deadlines.last_moment(case).at:
        message = _("Give up to %s minutes, within the day.") % MAX_EXTENSION_MINUTES
        raise Refusal("invalid", message, field="minutes")
    case.consent_by = until
    _record(case, by, "extended", _("Gave more time to consent"), grounds=grounds)
    announcements.extension(case, by)


@transaction.atomic
def suspend(case: Cancellation, by: User) -> None:
    """Orders stay and can be entered, where the market allows it (Detailed Rules IV § 107(3))."""
    _guard(case, by, "suspend")
    if _is_suspended(case):
        raise Refusal("conflict", _("%s is already suspended.") % case.symbol)
    rulings.rule(
        _suspension(case), by=by, reason=str(case), statement=_("Trades are under review.")
    )
    case.suspended_by = by
    _record(case, by, "suspended", _("Suspended trading"))


@transaction.atomic
def ask(case: Cancellation, by: User, text: str) -> None:
    _guard(case, by, "ask")
    case.question = written(text, "text", _("Say what the applicant is to explain."))
    _record(case, by, "asked", _("Asked for an explanation"), question=case.question)
    title = _("The chair has a question about your application in %s") % case.symbol
    announcements.to_members(case, [case.note.member], title, case.question)


@transaction.atomic
def explain(case: Cancellation, by: User, text: str) -> None:
    """An explanation is owed whatever became of the application (ATS § 85(3))."""
    _guard(case, by, "explain")
    text = written(text, "text", _("Explain how the error came about."))
    asked = _("Asked: %s") % case.question if case.question else ""
    case.explanation = "\n\n".join(filter(None, (case.explanation, asked, text)))
    case.question = ""
    _record(case, by, "explained", _("Explained the error"))
    announcements.to_chair(case, _("Explanation received: %s") % case, text)
    announcements.to_regulator(case, by)


@transaction.atomic
def withdraw(case: Cancellation, by: User) -> None:
    _guard(case, by, "withdraw")
    _close(case, by, _State.WITHDRAWN, "")
    announcements.to_chair(case, _("Withdrawn: %s") % case)


@transaction.atomic
def refuse(case: Cancellation, by: User, grounds: str) -> None:
    """The chair can refuse even when every condition is met (ATS § 84(4))."""
    _guard(case, by, "refuse")
    _close(case, by, _State.REFUSED, written(grounds, "grounds", _("Give the reasons.")))


@transaction.atomic
def cancel(case: Cancellation, by: User) -> None:
    _guard(case, by, "cancel")
    _reverse(case, by, _("Enough of the parties consented."))


@transaction.atomic
def cancel_for_the_board(case: Cancellation, grounds: str) -> None:
    """Without the parties' consent (ATS § 84(5))."""
    _lock(case)
    if not case.is_pending:
        raise Refusal("conflict", _("The application has already been decided or withdrawn."))
    if not case.announced_at:
        _fix_trades(case)
    _reverse(case, None, grounds)


def sweep() -> None:
    """Refuse what can no longer succeed (ATS § 88(2))."""
    for case in Cancellation.objects.pending().select_related("note__instrument"):
        if _lapse(case):
            with by_itself(case):
                _lock(case)
                if case.is_pending and (grounds := _lapse(case)):
                    _close(case, None, _State.REFUSED, grounds)


def _lapse(case: Cancellation) -> str:
    if deadlines.last_moment(case).has_passed:
        return _("The time to cancel ran out.")
    with_board = case.board_case and case.board_case.is_pending
    if case.consented_at or (with_board and not deadlines.for_the_board(case).has_passed):
        return ""
    expired = deadlines.to_consent(case).has_passed
    return _("Not enough of the parties consented in time.") if expired else ""


def _lock(case: Cancellation) -> None:
    outbox.locked()
    case.refresh_from_db()


def _guard(case: Cancellation, by: User, step: str) -> None:
    _lock(case)
    if step not in access.steps(by, case):
        message = _("This step is not open to you now. The application may have moved on.")
        raise Refusal("step_not_open", message, status=409)


def _fix_trades(case: Cancellation, *, later_trades: bool = False) -> None:
    order = Order.objects.get(number=case.note.order_number)
    own = list(conditions.trades_of(order))
    if not own:
        raise Refusal("conflict", _("The order's trades have already been cancelled."))
    is_book = case.variant == case.Variant.BOOK
    sweeps = is_book or (later_trades and not own[0].is_special)
    trades = list(conditions.trades_since(order, own[0])) if sweeps else own
    case.trades = [trade.number for trade in trades]
    parties = conditions.parties_to(trades, with_veto=() if is_book else own)
    for party in parties:
        party.cancellation = case
        if party.member == case.note.member:  # ATS § 87(2)
            party.consents, party.answered_at = True, case.applied_at
    Party.objects.bulk_create(parties)


def _count(case: Cancellation) -> None:
    if not case.consented_at and conditions.tally(case.parties.all()).is_met:
        case.consented_at = clock.now()
        case.save()
        announcements.to_chair(case, _("Enough parties consent: %s") % case)


def _reverse(case: Cancellation, by: User | None, grounds: str) -> None:
    trades = Trade.objects.in_bulk(case.trades).values()
    if len(trades) < len(case.trades):
        message = _("The trade tables are being rebuilt. Try again shortly.")
        raise Refusal("catching_up", message, status=503)
    reversals.cancel(trades, by=by, reason=f"{case}: {grounds}")
    _close(case, by, _State.CANCELLED, grounds)


def _close(case: Cancellation, by: User | None, state: Cancellation.State, grounds: str) -> None:
    case.state, case.decided_at, case.grounds = state, clock.now(), grounds
    _record(case, by, state.value, str(state.label), grounds=grounds)
    announcements.outcome(case, by)
    if case.suspended_by:
        # If this fails, the suspension stays on the chair's desk to be ended by hand.
        with suppress(Refusal):
            _schedule_resumption(case, case.suspended_by)


def _schedule_resumption(case: Cancellation, chair: User) -> None:
    others = Cancellation.objects.pending().filter(note__instrument=case.note.instrument)
    if others.update(suspended_by=chair) or not _is_suspended(case):
        return
    command: commands.Resume | commands.Suspend = commands.Resume(case.symbol)
    if case.variant != case.Variant.BONDSPOT:
        command = _suspension(case, clock.to_ms(clock.now() + deadlines.PAUSE_AFTER_DECISION))
    rulings.rule(command, by=chair, reason=str(case))


def _suspension(case: Cancellation, until_ms: int | None = None) -> commands.Suspend:
    if case.note.instrument.market in citations.ORDERS_ALWAYS_CANCELLED:
        return commands.Suspend(case.symbol, until_ms=until_ms)
    return commands.Suspend(case.symbol, cancel_orders=False, entry="open", until_ms=until_ms)


def _is_suspended(case: Cancellation) -> bool:
    return watch.one(case.note.instrument).oversight.cause == "suspension"


def _record(case: Cancellation, by: User | None, action: str, what: str, **details: Any) -> None:
    case.save()
    audit.record(by, f"cancellation.{action}", f"{what}: {case}.", subject=case, **details)
