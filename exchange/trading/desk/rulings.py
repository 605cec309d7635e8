"""The chair's rulings on instruments and markets. Each reaches the engine through the outbox.

The engine judges whether a ruling fits the state of the book, so its refusals are journalled too.
"""

from typing import Final

from django.db import transaction
from django.utils.translation import gettext as _
from msgspec.structs import replace

from exchange import clock, rulebook
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.engine import commands
from exchange.engine.terms import Bounds
from exchange.engine.views import Oversight, Quote
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook import money
from exchange.rulebook.rules import Rules
from exchange.rulebook.ticks import Ticks
from exchange.trading import outbox, rules
from exchange.trading.desk import citations, watch, wording
from exchange.trading.desk.models import Ruling
from exchange.trading.models import Decision, Instrument

MAX_TEXT: Final = 1_000
"""Characters in a reason or a public statement."""

TradingAction = (
    commands.SetCollars
    | commands.SetReference
    | commands.Suspend
    | commands.Resume
    | commands.EndTrading
    | commands.ExtendHalting
    | commands.Postpone
)


@transaction.atomic
def rule(
    command: TradingAction, *, by: User, reason: str, statement: str = "", seen: str = ""
) -> Ruling:
    """`reason` stays inside the exchange. `statement` is added to the public notice.

    With `seen`, the `interruption` that the chair had in view, it ends or changes no other one.
    """
    require_role(by, Role.CHAIR)
    outbox.locked()  # A suspension by the Board either shows below, or follows this ruling.
    if isinstance(command, commands.Postpone) and command.market is not None:
        _check_market(command)
        words = wording.of_market(command, command.market)
        return _record(command, words, citations.TIMETABLE, by, reason, statement)
    instrument = Instrument.objects.listed().filter(symbol=command.symbol).first()
    if instrument is None:
        raise Refusal("unknown_instrument", _("Name a listed instrument."), field="symbol")
    if instrument.suspended_by_board and isinstance(command, commands.Suspend | commands.Resume):
        message = _("The Board has suspended %(symbol)s, and only the Board can change that.")
        raise Forbidden(message % {"symbol": instrument}, citations.BOARD_SUSPENSION)
    watched = watch.one(instrument)
    if isinstance(command, commands.Resume) and watched.oversight.embargo is not None:
        message = _("The rules keep %(symbol)s suspended until the cause is removed.")
        raise Forbidden(message % {"symbol": instrument}, watched.oversight.embargo)
    if seen:
        _require_seen(command, watched.oversight, seen)
    command = _made_exact(command, watched.quote)
    if isinstance(command, commands.SetCollars | commands.Resume) and command.static:
        _check_width(command.static, watched.oversight)
    words = wording.of_instrument(command, watched.quote, watched.oversight)
    citation = citations.for_command(command, watched.oversight)
    return _record(command, words, citation, by, reason, statement)


def answered(ruling: Ruling) -> Ruling:
    """Wait a moment for the engine, and raise its refusal. The ruling may still be pending."""
    if outbox.await_outcome(ruling.decision):
        ruling.refresh_from_db(fields=["notice"])
    if refusal := ruling.refusal:
        raise refusal
    return ruling


def interruption(oversight: Oversight) -> str:
    """Tells one halting or suspension of an instrument from the next, and from its new terms."""
    own = Decision.objects.filter(symbol=oversight.symbol, encoded_refusal=None)
    suspensions = own.filter(action=commands.Suspend.__struct_config__.tag)
    latest = suspensions.values_list("position", flat=True).last()
    return f"{oversight.cause}:{oversight.since_ms}:{latest}"


def rules_of(quote: Quote) -> Rules:
    return rules.current().rules(quote.class_key, clock.today())


def _record(
    command: TradingAction,
    words: wording.Words,
    citation: str,
    by: User,
    reason: str,
    statement: str,
) -> Ruling:
    reason = reason.strip()
    if not reason:
        raise Refusal("invalid", _("Give the reason for this decision."), field="reason")
    ruling = Ruling.objects.create(
        decision=outbox.decide(command, by, reason),
        title=words.title,
        terms=words.terms,
        rule=citation,
        statement=statement.strip(),
    )
    summary = _("Decided: %(title)s.") % {"title": words.title}
    action = f"desk.{ruling.decision.action}"
    audit.record(by, action, summary, subject=ruling, terms=words.terms, reason=reason)
    return ruling


def _require_seen(command: TradingAction, oversight: Oversight, seen: str) -> None:
    replaces = isinstance(command, commands.Suspend) and oversight.cause == "suspension"
    ends = isinstance(command, commands.Resume | commands.EndTrading | commands.ExtendHalting)
    if (replaces or ends) and oversight.cause and seen != interruption(oversight):
        message = _(
            "Nothing was done: %(symbol)s was halted or suspended after you opened this form. "
            "Go back to its page and look again."
        )
        raise Refusal("overtaken", message % {"symbol": oversight.symbol})


def _check_width(collars: Bounds, oversight: Oversight) -> None:
    points, citation = citations.WIDEST_COLLARS.get(oversight.market, (0, ""))
    if points and any(abs(end - oversight.reference) > points * money.SCALE for end in collars):
        message = _("On this market a collar is at most %(points)d points from the reference.")
        raise Refusal("too_wide", message % {"points": points}, citation)


def _check_market(command: commands.Postpone) -> None:
    markets = rulebook.load().markets
    if command.symbol is not None:
        raise Refusal("invalid", _("Name an instrument or a market, not both."), field="market")
    if command.market not in markets:
        message = _("The markets are: %(markets)s.") % {"markets": ", ".join(markets)}
        raise Refusal("unknown_market", message, field="market")


def _made_exact(command: TradingAction, quote: Quote) -> TradingAction:
    """Round and fill in defaults as the engine would, so that the notice says what was done."""
    ticks = Ticks(quote.ticks)

    def inward(pair: Bounds | None) -> Bounds | None:
        return (ticks.up(pair[0]), ticks.down(pair[1])) if pair else None

    match command:
        case commands.SetCollars() | commands.Resume():
            return replace(command, static=inward(command.static), dynamic=inward(command.dynamic))
        case commands.SetReference():
            return replace(command, price=ticks.nearest(command.price))
        case commands.Suspend():
            return _with_fate_of_orders(command, quote)
    return command


def _with_fate_of_orders(command: commands.Suspend, quote: Quote) -> commands.Suspend:
    usual = rules_of(quote)
    cancels = command.cancel_orders
    if cancels is False and (citation := citations.ORDERS_ALWAYS_CANCELLED.get(quote.market)):
        message = _("On this market a suspension always cancels the orders.")
        raise Refusal("orders_must_go", message, citation, field="cancel_orders")
    return replace(
        command,
        cancel_orders=usual.suspension_cancels_orders if cancels is None else cancels,
        entry=command.entry or usual.suspension_entry,
    )
