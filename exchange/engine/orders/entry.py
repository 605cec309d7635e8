"""Entering and cancelling orders."""

from collections.abc import Iterable
from heapq import heappush

from exchange.engine.commands import Cancel, CancelAll, NewOrder, Void
from exchange.engine.events import RemoveReason
from exchange.engine.matching import halting, holds
from exchange.engine.matching.lifecycle import accept, remove
from exchange.engine.matching.placing import place, settle
from exchange.engine.messages import RefusalError, refusal
from exchange.engine.orders import checks
from exchange.engine.orders.sizes import check_size
from exchange.engine.state.instrument import Hold, Instrument
from exchange.engine.state.order import Order, by_number
from exchange.engine.state.venue import Venue


def enter(venue: Venue, command: NewOrder) -> None:
    instrument, terms = venue.instrument(command.symbol), command.terms
    if venue.id_taken(command.member, command.id):
        raise refusal("duplicate_id", id=command.id)
    hold = holds.confirmed_by(instrument, command)
    _check(instrument, command, hold)

    if hold is not None:
        _confirm(instrument, hold)
    order = accept(instrument, command)
    if terms.until_ms is not None:
        expire_at(instrument, order, terms.until_ms)
    place(instrument, order, None if hold is None else hold.breach)
    settle(instrument)


def cancel(venue: Venue, command: Cancel) -> None:
    order = venue.order(command.member, command.id)
    instrument = venue.instruments[order.symbol]
    if not instrument.takes_cancellations():
        raise instrument.refusal("entry_suspended")
    remove(instrument, order, "cancelled")
    settle(instrument)


def cancel_all(venue: Venue, command: CancelAll) -> None:
    """Orders that a suspension has frozen stay."""
    if command.symbol is not None and not venue.instrument(command.symbol).takes_cancellations():
        raise venue.instrument(command.symbol).refusal("entry_suspended")
    chosen = [
        order
        for order in orders_of(venue, command.member, command.client)
        if command.symbol in (None, order.symbol)
        and command.trader in (None, order.origin.trader)
        and venue.instruments[order.symbol].takes_cancellations()
    ]
    remove_together(venue, chosen, "cancelled")


def void(venue: Venue, command: Void) -> None:
    found = (venue.find(command.member, order_id) for order_id in dict.fromkeys(command.ids))
    remove_together(venue, [order for order in found if order], command.reason)


def orders_of(venue: Venue, member: str, client: str | None) -> list[Order]:
    """A member's live orders, or those of one of its clients, oldest first."""
    orders = venue.member(member).orders.values()
    return sorted((o for o in orders if client in (None, o.origin.client)), key=by_number)


def remove_together(venue: Venue, orders: Iterable[Order], reason: RemoveReason) -> None:
    """Remove orders of any instruments, and only then move the pegs that followed them."""
    touched = {}
    for order in orders:
        touched[order.symbol] = venue.instruments[order.symbol]
        remove(touched[order.symbol], order, reason)
    for instrument in touched.values():
        settle(instrument)


def expire_at(instrument: Instrument, order: Order, until_ms: int) -> None:
    heappush(instrument.expiries, (until_ms, order.member, order.id))
    instrument.venue.wake(instrument, until_ms)


def _check(instrument: Instrument, command: NewOrder, hold: Hold | None) -> None:
    terms = command.terms
    checks.check_sender(instrument, command.member, command.origin)
    checks.check_terms(instrument, command.member, terms, command.origin)
    checks.check_stop(instrument, terms)
    checks.check_expiry(instrument, terms, instrument.venue.today)
    if hold is None:  # a remainder may be worth less (Detailed Rules IV § 30(11))
        checks.check_iceberg_value(instrument, terms, terms.qty)
    try:
        check_size(instrument, terms, command.confirm)
    except RefusalError as error:
        if error.rejected.reason == "price_limit":
            halting.count_refused_price(instrument)
        raise


def _confirm(instrument: Instrument, hold: Hold) -> None:
    remove(instrument, hold.order, "confirmed")
    halted_by_it = instrument.halting is not None and instrument.halting.breach == hold.breach
    if halted_by_it and hold.breach.cause == "dynamic_breach":
        instrument.collars.shift(hold.breach)  # Detailed Rules IV § 67(3)
