"""The auction's price and fills (ATS Trading Rules § 46-47, § 57)."""

from collections.abc import Iterator

from msgspec import Struct

from exchange.engine.matching import fills, stops
from exchange.engine.state.book import BookSide
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import UNPRICED, Order, by_acceptance
from exchange.rulebook import money
from exchange.rulebook.ticks import Ticks


class Clearing(Struct, frozen=True):
    price: int
    volume: int


def find_clearing(instrument: Instrument) -> Clearing | None:
    """The price that an auction would have now, or None if the book does not cross.

    It has the largest volume, then the smallest surplus, then fills every better-priced limit
    order, and then lies nearest to the reference.
    """
    buy, sell = instrument.book["buy"], instrument.book["sell"]
    if not (buy.ranks and sell.ranks) or buy.ranks[-1] + sell.ranks[-1] < 0:
        return None
    reference = instrument.auction_reference()
    limits = {abs(rank) for side in (buy, sell) for rank in _crossing(side) if rank != UNPRICED}
    prices = _candidates(sorted(limits), reference, instrument.limits.ticks)
    demand, supply = _offered(buy, prices[::-1]), _offered(sell, prices)

    def merit(price: int) -> tuple[int, int, bool, int]:
        (bought, better_bids), (sold, better_asks) = demand[price], supply[price]
        volume = min(bought, sold)
        fills_better = max(better_bids, better_asks) <= volume
        return volume, -abs(bought - sold), fills_better, -abs(price - reference)

    price = max(prices, key=merit)
    return Clearing(price, merit(price)[0])


def disclosed_volume(instrument: Instrument, price: int) -> int:
    """The volume that would trade at a price without hidden parts (Detailed Rules IV § 30(8))."""
    return min(
        sum(side.levels[rank].open - side.levels[rank].hidden for rank in _within(side, price))
        for side in instrument.book.values()
    )


def execute(instrument: Instrument, clearing: Clearing) -> None:
    """Make the auction's trades."""
    buys, sells = (_allocate(side, clearing) for side in instrument.book.values())
    sellers = iter(sells)
    seller, unsold = next(sellers)
    for buyer, wanted in buys:
        while wanted:
            if not unsold:
                seller, unsold = next(sellers)
            qty = min(wanted, unsold)
            fills.trade(instrument, buyer, seller, clearing.price, qty, "auction")
            wanted, unsold = wanted - qty, unsold - qty
    for order, qty in buys + sells:
        fills.reduce(instrument, order, qty)
    instrument.collars.set_dynamic_reference(clearing.price)
    stops.arm(instrument, clearing.price, clearing.price)


def _ranks_from(side: BookSide, least: int) -> Iterator[int]:
    for rank in reversed(side.ranks):
        if rank < least:
            return
        yield rank


def _crossing(side: BookSide) -> Iterator[int]:
    return _ranks_from(side, -side.opposite.ranks[-1])


def _within(side: BookSide, price: int) -> Iterator[int]:
    return _ranks_from(side, side.sign * price)


def _candidates(limits: list[int], reference: int, ticks: Ticks) -> list[int]:
    """Each limit, and the tick nearest to the reference in each gap around them, rising.

    Volume and surplus are the same throughout a gap, so no other tick can win.
    """
    prices = set(limits)
    for below, above in zip([0, *limits], [*limits, money.MAX_PRICE + 1], strict=True):
        low, high = ticks.up(below + 1), ticks.down(above - 1)
        if low <= high:
            prices.add(min(max(reference, low), high))
    return sorted(prices)


def _offered(side: BookSide, prices: list[int]) -> dict[int, tuple[int, int]]:
    """For each price, best first: the side's volume, and the volume that must trade for every
    better-priced limit order to fill."""
    offered = {}
    index = len(side.ranks) - 1
    total = through_limits = 0
    for price in prices:
        rank = side.sign * price
        while index >= 0 and side.ranks[index] > rank:
            total += side.levels[side.ranks[index]].open
            through_limits = 0 if side.ranks[index] == UNPRICED else total
            index -= 1
        level = side.levels.get(rank)
        offered[price] = (total + (level.open if level else 0), through_limits)
    return offered


def _allocate(side: BookSide, clearing: Clearing) -> list[tuple[Order, int]]:
    """Share the volume by rank, then time of acceptance. An iceberg counts whole."""
    shares = []
    left = clearing.volume
    for rank in _within(side, clearing.price):
        for order in sorted(side.levels[rank].orders.values(), key=by_acceptance):
            qty = min(left, order.open)
            shares.append((order, qty))
            left -= qty
            if not left:
                return shares
    return shares
