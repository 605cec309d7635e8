"""The steps of an order's life: acceptance, resting, new terms, and its end."""

from collections.abc import Iterable
from sys import intern

from exchange.engine.events import Accepted, Modified, ModifyCause, Removed, RemoveReason
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import SIGN, UNPRICED, Order
from exchange.engine.terms import Origin, Terms


def accept(
    instrument: Instrument, member: str, order_id: str, terms: Terms, origin: Origin
) -> Order:
    """Give a checked order its number and id. It is not yet in any place."""
    venue, symbol = instrument.venue, instrument.symbol
    number = venue.sequence = venue.sequence + 1
    rank = UNPRICED if terms.price is None else SIGN[terms.side] * terms.price
    origin = venue.origins.setdefault(origin, origin)
    member = intern(member)
    order = Order(
        symbol,
        number,
        member,
        order_id,
        terms,
        origin,
        venue.today,
        terms.qty,
        rank,
        number,
        number,
    )
    ids = venue.ids.get(member)
    if ids is None:
        ids = venue.ids[member] = {}
    ids[order_id] = order
    venue.events.append(Accepted(symbol, number, member, order_id, terms, origin))
    return order


def rest(instrument: Instrument, order: Order) -> None:
    """Put an order at the back of its level, an iceberg with a whole disclosed part."""
    terms = order.terms
    if terms.display is not None:
        order.hidden = max(0, order.open - terms.display)
    order.place = "book"
    instrument.book[terms.side].add(order)


def withdraw(instrument: Instrument, order: Order) -> None:
    """Take a live order out of its place, to be ended or placed again."""
    place = order.place
    if place == "book":
        instrument.book[order.terms.side].remove(order)
    elif place == "stops":
        instrument.stops[order.terms.side].remove(order)
    elif place == "armed":
        del instrument.armed[order.number]
    elif place == "parked":
        del instrument.parked[order.number]
    elif place == "held":
        del instrument.holds[order.number]
    order.place = "incoming"
    order.hidden = 0


def renew_priority(instrument: Instrument, order: Order) -> None:
    order.accepted = order.queued = instrument.venue.next_in_sequence()


def report_change(instrument: Instrument, order: Order, cause: ModifyCause, kept: bool) -> None:
    terms = order.terms
    limit = abs(order.rank) if terms.type == "peg" else terms.price
    instrument.venue.events.append(
        Modified(
            order.symbol,
            order.number,
            order.member,
            order.id,
            cause,
            terms,
            limit,
            order.open,
            kept,
        )
    )


def remove(instrument: Instrument, order: Order, reason: RemoveReason) -> None:
    """End an order that has not filled."""
    withdraw(instrument, order)
    retire(instrument, order)
    instrument.venue.events.append(
        Removed(order.symbol, order.number, order.member, order.id, reason, order.open)
    )


def remove_all(instrument: Instrument, orders: Iterable[Order], reason: RemoveReason) -> None:
    for order in list(orders):
        remove(instrument, order, reason)


def retire(instrument: Instrument, order: Order) -> None:
    """Forget an order that is over. Its id stays taken until the day of its acceptance ends."""
    venue = instrument.venue
    if order.number > venue.sequence_at_midnight:
        venue.ids[order.member][order.id] = None
    else:
        del venue.ids[order.member][order.id]
    if instrument.pegs:
        instrument.pegs.pop(order.number, None)
