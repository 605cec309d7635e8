"""An incoming order's way through the opposite side, within the collars that it found."""

from exchange.engine.events import TradeKind
from exchange.engine.matching import fills, stops
from exchange.engine.matching.lifecycle import remove
from exchange.engine.state.book import BookSide
from exchange.engine.state.collars import ANY_PRICE, Breach
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import UNPRICED, Order
from exchange.engine.terms import Bounds


def price_with(instrument: Instrument, order: Order, side: BookSide, rank: int) -> int | None:
    """The price at which an order would trade with the opposite level of this rank, if any."""
    if rank + order.rank < 0:
        return None
    if instrument.phase == "trading_at_last":
        price = instrument.last_price()
        return price if rank >= side.sign * price >= -order.rank else None
    if rank != UNPRICED:
        return abs(rank)
    # With a resting market order, the best of three for the newcomer (Detailed Rules IV § 35(6)).
    last = side.sign * instrument.last_price()
    return abs(max(last, side.best_limit() or last, -order.rank))


def can_fill(instrument: Instrument, order: Order, side: BookSide, qty: int) -> bool:
    """Whether `qty` can trade at once inside the collars, hidden volume included."""
    low, high = _tradable(instrument)
    for rank in reversed(side.ranks):
        price = price_with(instrument, order, side, rank)
        if price is None or not low <= price <= high:
            return False
        qty -= side.levels[rank].open
        if qty <= 0:
            return True
    return False


def sweep(instrument: Instrument, order: Order, side: BookSide) -> Breach | None:
    """Trade level by level, arm the stops reached, and return the breach that ended it, if any."""
    low, high = _tradable(instrument)
    kind: TradeKind = "continuous" if instrument.phase == "continuous" else "at_last"
    least = fills.least_trade(instrument, order) if instrument.limits.drops_remainders else 1
    ranks = side.ranks
    first = last = 0
    breach = None
    while ranks and order.open >= least:
        price = price_with(instrument, order, side, ranks[-1])
        if price is None:
            break
        if not low <= price <= high:
            breach = instrument.collars.breach(price, in_auction=False)
            break
        before = order.open
        fills.take_best_level(instrument, order, side, price, kind, least)
        if order.open < before:
            first, last = first or price, price
    if first and (instrument.stops["buy"].ranks or instrument.stops["sell"].ranks):
        stops.arm(instrument, first, last)
    return breach


def fill_whole(instrument: Instrument, order: Order, side: BookSide) -> None:
    """Fill an all-or-none order in one trade, with the first order that is large enough.

    It is an exception to priority (BondSpot Rules Annex 2 § 5(3), § 9(3)).
    """
    low, high = _tradable(instrument)
    for rank in side.ranks[::-1]:
        price = price_with(instrument, order, side, rank)
        if price is None or not low <= price <= high:
            return
        for resting in list(side.levels[rank].orders.values()):
            if resting.terms.all_or_none and resting.open > order.open:
                remove(instrument, resting, "all_or_none")
            elif resting.open >= order.open:
                fills.trade(instrument, order, resting, price, order.open, "continuous")
                fills.reduce(instrument, resting, order.open)
                fills.drop_if_small(instrument, resting)
                order.open = 0
                stops.arm(instrument, price, price)
                return


def _tradable(instrument: Instrument) -> Bounds:
    """Trading at last has one price, so collars do not bind it (Detailed Rules IV § 63(1))."""
    return instrument.collars.tradable if instrument.phase == "continuous" else ANY_PRICE
