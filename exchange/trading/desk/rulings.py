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
from exchange.engine.views import Quote
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook.rules import Rules
from exchange.rulebook.ticks import Ticks
from exchange.trading import outbox, rules
from exchange.trading.desk import citations, watch, wording
from exchange.trading.desk.models import Ruling
from exchange.trading.models import Instrument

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
def rule(command: TradingAction, *, by: User, reason: str, statement: str = "") -> Ruling:
    """`reason` stays inside the exchange. `statement` is added to the public notice."""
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
    command = _made_exact(command, watched.quote)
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
