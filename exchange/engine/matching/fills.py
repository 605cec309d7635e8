"""Trades, and how one incoming order shares out its volume within a price level."""

from typing import Final

from exchange.engine.events import Trade, TradeKind
from exchange.engine.matching.lifecycle import remove, rest, retire, withdraw
from exchange.engine.state.book import BookSide
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import Order, by_acceptance

_MAX_TURNOVER: Final = 2**63 - 1


def trade(
    instrument: Instrument, taker: Order, maker: Order, price: int, qty: int, kind: TradeKind
) -> None:
    """Report a trade and add it to the day's figures. The orders' quantities are the caller's."""
    venue, day, side = instrument.venue, instrument.day, taker.terms.side
    buy, sell = (taker, maker) if side == "buy" else (maker, taker)
    value = instrument.limits.value(price, qty)
    venue.trades += 1
    venue.events.append(
        Trade(
            instrument.symbol,
            venue.trades,
            price,
            qty,
            value,
            kind,
            None if kind == "auction" or kind == "cross" else side,
            buy.number,
            buy.member,
            buy.id,
            sell.number,
            sell.member,
            sell.id,
        )
    )
    if day.open is None:
        day.open = day.high = day.low = price
    elif price > day.high:
        day.high = price
    elif price < day.low:
        day.low = price
    day.last = price
    day.trades += 1
    day.volume += qty
    day.turnover += value
    if day.turnover > _MAX_TURNOVER:
        day.turnover = _MAX_TURNOVER


def take_best_level(
    instrument: Instrument, order: Order, side: BookSide, price: int, kind: TradeKind, least: int
) -> None:
    """Trade with disclosed parts in queue order, then hidden ones (Detailed Rules IV § 30(3)).

    The order stops once less than `least` of it is left.
    """
    level = side.levels[side.ranks[-1]]
    spent: list[Order] = []
    while level.orders and order.open >= least:
        resting = level.first()
        qty = resting.open - resting.hidden
        if qty > order.open:
            if resting.terms.all_or_none:
                remove(instrument, resting, "all_or_none")  # BondSpot Rules Annex 2 § 9(6)
                continue
            qty = order.open
        trade(instrument, order, resting, price, qty, kind)
        order.open -= qty
        resting.open -= qty
        level.open -= qty
        if not resting.open:
            side.remove(resting)
            retire(instrument, resting)
        elif resting.open == resting.hidden:
            withdraw(instrument, resting)
            spent.append(resting)
        elif instrument.limits.drops_remainders:
            drop_if_small(instrument, resting)
    if spent:
        _take_hidden(instrument, order, spent, price, kind)


def _take_hidden(
    instrument: Instrument, order: Order, icebergs: list[Order], price: int, kind: TradeKind
) -> None:
    """Icebergs give their hidden volume, and then refill, in order of acceptance."""
    for iceberg in sorted(icebergs, key=by_acceptance):
        if qty := min(order.open, iceberg.open):
            trade(instrument, order, iceberg, price, qty, kind)
            order.open -= qty
            iceberg.open -= qty
        refill(instrument, iceberg)


def reduce(instrument: Instrument, order: Order, qty: int) -> None:
    """Take a fill out of a resting order, from its disclosed part first."""
    if qty < order.open - order.hidden:
        instrument.book[order.terms.side].resize(order, order.open - qty, order.hidden)
        return
    withdraw(instrument, order)
    order.open -= qty
    refill(instrument, order)


def refill(instrument: Instrument, order: Order) -> None:
    """Disclose a withdrawn order's next part behind those already disclosed, if it has one."""
    if order.open:
        order.queued = instrument.venue.next_in_sequence()
        rest(instrument, order)
    else:
        retire(instrument, order)


def least_remainder(instrument: Instrument, order: Order) -> int:
    """The smallest part of an order that may stay (BondSpot Rules Annex 2 § 12(3))."""
    least, obligatory = instrument.limits.least_qty, instrument.listing.obligatory_unit
    if obligatory and instrument.is_market_making(order.member, order.origin):
        least = max(least, obligatory)
    return least if order.terms.qty >= least else 1


def least_trade(instrument: Instrument, order: Order) -> int:
    """The obligatory unit bounds what stays, not what trades (BondSpot Rules Annex 2 § 4(1))."""
    return min(instrument.limits.least_qty, least_remainder(instrument, order))


def drop_if_small(instrument: Instrument, order: Order) -> bool:
    small = 0 < order.open < least_remainder(instrument, order)
    if small:
        remove(instrument, order, "small_remainder")
    return small
