"""Remainders held for confirmation after a breach (Detailed Rules IV § 61, § 67, § 69)."""

from msgspec.structs import replace

from exchange.engine.commands import NewOrder
from exchange.engine.events import Held
from exchange.engine.matching.lifecycle import remove
from exchange.engine.state.collars import Breach
from exchange.engine.state.instrument import Hold, Instrument
from exchange.engine.state.order import Order
from exchange.engine.terms import Terms
from exchange.rulebook.times import SECOND_MS


def hold(instrument: Instrument, order: Order, breach: Breach) -> None:
    venue, rules = instrument.venue, instrument.rules
    if not rules.hold_seconds:
        remove(instrument, order, "not_filled")
        return
    deadline = venue.now_ms + rules.hold_seconds * SECOND_MS
    order.place = "held"
    instrument.holds[order.number] = Hold(order, breach, deadline)
    venue.wake(instrument, deadline)
    terms, rule = _to_repeat(order), rules.citations.get(breach.cause)
    venue.events.append(
        Held(order.symbol, order.number, order.member, order.id, terms, deadline, rule)
    )


def confirmed_by(instrument: Instrument, command: NewOrder) -> Hold | None:
    """The member's oldest held remainder that a new order repeats, for the same client."""
    sender, terms = (command.member, command.origin.client), replace(command.terms, min_qty=None)
    for each in instrument.holds.values():
        if (each.order.member, each.order.origin.client) == sender and _to_repeat(
            each.order
        ) == terms:
            return each
    return None


def _to_repeat(order: Order) -> Terms:
    """A remainder has no minimum quantity (Detailed Rules IV § 29(4))."""
    return replace(order.terms, qty=order.open, min_qty=None)
