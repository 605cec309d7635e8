"""Cross orders: one member's buy and sell, traded outside the book (Detailed Rules IV § 36)."""

from exchange.engine.commands import Cross, NewOrder
from exchange.engine.matching import fills, stops
from exchange.engine.matching.lifecycle import accept, retire
from exchange.engine.matching.placing import settle
from exchange.engine.messages import refusal
from exchange.engine.orders import checks
from exchange.engine.orders.shape import check_count, check_figure
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import UNPRICED
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Bounds, Origin, Terms
from exchange.rulebook import money
from exchange.rulebook.vocabulary import Side


def cross(venue: Venue, command: Cross) -> None:
    instrument, member = venue.instrument(command.symbol), venue.member(command.member)
    price, qty = command.price, command.qty
    sides = _side(command, "buy", command.buy_origin), _side(command, "sell", command.sell_origin)
    for order_id in (command.id, *(each.id for each in sides)):
        if venue.id_taken(member.name, order_id):
            raise refusal("duplicate_id", id=order_id)
    _check(instrument, command)

    member.ids_today.add(command.id)
    buy, sell = (accept(instrument, each) for each in sides)
    fills.trade(instrument, buy, sell, price, qty, "cross")
    retire(instrument, buy)
    retire(instrument, sell)
    instrument.collars.set_dynamic_reference(price)
    stops.arm(instrument, price, price)
    settle(instrument)


def _side(command: Cross, side: Side, origin: Origin) -> NewOrder:
    terms = Terms(side, command.qty, command.price)
    return NewOrder(command.symbol, command.member, f"{command.id}.{side}", terms, origin)


def _check(instrument: Instrument, command: Cross) -> None:
    check_figure("price", command.price)
    check_count("qty", command.qty)
    for origin in (command.buy_origin, command.sell_origin):
        checks.check_sender(instrument, command.member, origin)
    checks.check_open(instrument)
    if instrument.phase not in instrument.rules.cross_phases:
        raise instrument.refusal("cross_not_allowed", phase=instrument.phase)
    checks.check_tick(instrument, command.price)
    checks.check_unit(instrument, command.qty)
    checks.check_at_last_price(instrument, command.price)
    if instrument.phase == "continuous":
        low, high = _price_range(instrument)
        if not low <= command.price <= high:
            raise instrument.refusal(
                "cross_price", low=money.to_text(low), high=money.to_text(high)
            )

    limits, currency = instrument.limits, instrument.listing.currency
    value = limits.value(command.price, command.qty)
    if value < limits.least_cross_value:
        least = money.to_text(limits.least_cross_value)
        raise instrument.refusal("min_cross_value", least=least, currency=currency)
    if value > money.MAX_VALUE:
        most = money.to_text(money.MAX_VALUE)
        raise refusal("value_limit", value=money.to_text(value), currency=currency, most=most)


def _price_range(instrument: Instrument) -> Bounds:
    """Inside the collars and the spread. A resting market order counts at the market's price."""
    rules, collars = instrument.rules, instrument.collars
    low, high = collars.tradable if rules.cross_within == "collars" else collars.allowed
    market = collars.dynamic_reference if rules.dynamic_collars else instrument.last_price()
    edges = []
    for side, bound in zip(instrument.book.values(), (low, high), strict=True):
        rank = side.sign * bound
        if UNPRICED in side.levels:
            rank = max(rank, side.sign * market)
        edges.append(abs(max(rank, side.best_limit() or rank)))
    return edges[0], edges[1]
