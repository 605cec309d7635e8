"""A short cut for the two commands that make up nearly all of a market's traffic.

A plain limit order that passes every check, and the cancellation of a resting order, are each
carried out here in one function. Anything else goes to `entry`, which alone decides refusals and
gives the same events for these two as well. A test holds the two paths to that.
"""

from exchange.engine.commands import Cancel, NewOrder
from exchange.engine.events import Accepted, Removed
from exchange.engine.matching.placing import match, settle
from exchange.engine.orders import entry
from exchange.engine.state.order import IMMEDIATE, Order
from exchange.engine.state.venue import Venue


def enter(venue: Venue, command: NewOrder) -> None:
    terms, order_id = command.terms, command.id
    price, qty = terms.price, terms.qty
    try:
        instrument, member = venue.instruments[command.symbol], venue.members[command.member]
        side = instrument.book[terms.side]
    except KeyError:
        return entry.enter(venue, command)
    limits = instrument.limits
    low, high = instrument.collars.usual
    if (
        price is None
        or terms.type != "limit"
        or terms.validity not in instrument.routine_validities
        or terms.stop is not None
        or terms.until_date is not None
        or terms.until_ms is not None
        or terms.min_qty is not None
        or terms.display is not None
        or terms.all_or_none
        or price < low
        or price > high
        or price % limits.ticks.at(price)
        or qty < limits.least_qty
        or qty > limits.usual_qty
        or qty % limits.unit
        or price * qty > limits.usual_product
        or order_id in member.ids_today
        or order_id in member.orders
        or member.stopped
        or instrument.holds
    ):
        return entry.enter(venue, command)

    symbol, name, origin = instrument.symbol, member.name, command.origin
    if origin is not member.origin:
        origin = member.share(origin)
    number = venue.sequence = venue.sequence + 1
    rank = side.sign * price
    order = Order(
        symbol, number, name, order_id, terms, origin, venue.today, qty, rank, number, number
    )
    member.orders[order_id] = order
    member.ids_today.add(order_id)
    venue.events.append(Accepted(symbol, number, name, order_id, terms, origin))

    ranks = side.opposite.ranks
    if (ranks and ranks[-1] + rank >= 0 and instrument.matching) or terms.validity in IMMEDIATE:
        match(instrument, order, side.opposite, None)
    else:
        side.add(order)
    if instrument.pegs or instrument.armed:
        settle(instrument)
    return None


def cancel(venue: Venue, command: Cancel) -> None:
    try:
        orders = venue.members[command.member].orders
        order = orders[command.id]
    except KeyError:
        return entry.cancel(venue, command)
    instrument = venue.instruments[order.symbol]
    if order.place != "book" or instrument.pegs or instrument.suspension is not None:
        return entry.cancel(venue, command)
    del orders[order.id]
    instrument.book[order.terms.side].remove(order)
    venue.events.append(
        Removed(order.symbol, order.number, order.member, order.id, "cancelled", order.open)
    )
    return None
