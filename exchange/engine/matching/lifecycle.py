"""The steps of an order's life: acceptance, resting, new terms, and its end."""

from collections.abc import Iterable

from exchange.engine.commands import NewOrder
from exchange.engine.events import Accepted, Modified, ModifyCause, Removed, RemoveReason
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import Order, rank_of


def accept(instrument: Instrument, command: NewOrder) -> Order:
    """Give a checked order its number and id. It is not yet in any place."""
    venue, symbol, terms = instrument.venue, instrument.symbol, command.terms
    member, number = venue.member(command.member), venue.next_in_sequence()
    name, order_id, origin = member.name, command.id, member.share(command.origin)
    qty, rank = terms.qty, rank_of(terms)
    order = Order(
        symbol, number, name, order_id, terms, origin, venue.today, qty, rank, number, number
    )
    member.orders[order_id] = order
    member.ids_today.add(order_id)
    venue.events.append(Accepted(symbol, number, name, order_id, terms, origin))
    return order


def rest(instrument: Instrument, order: Order) -> None:
    instrument.book[order.terms.side].add(order)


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
    """Forget an order that is over and in no place."""
    del instrument.venue.members[order.member].orders[order.id]
    if instrument.pegs:
        instrument.pegs.pop(order.number, None)
