"""The order book: two sides of price levels, each a queue in time priority."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from typing import Final

from exchange.engine.state.order import UNPRICED, Order, Place, by_queue_time

_FEW_GAPS: Final = 64


class Level:
    """The orders of one rank, in queue order by number, and the sums of their quantities."""

    __slots__ = ("gaps", "hidden", "open", "orders", "rank")

    def __init__(self, rank: int) -> None:
        self.rank = rank
        self.orders: dict[int, Order] = {}
        self.open = 0
        self.hidden = 0
        self.gaps = 0
        """How many orders have left since `orders` was built."""

    def first(self) -> Order:
        # A dict is smaller and faster than an OrderedDict, but finds its first item by stepping
        # over deleted ones. Rebuilding it now and then keeps that walk short.
        if self.gaps > _FEW_GAPS and self.gaps > len(self.orders) // _FEW_GAPS:
            self.orders, self.gaps = dict(self.orders), 0
        return self.orders[next(iter(self.orders))]


class BookSide:
    """One side's levels. `ranks` rises, so the best level is last and the cheapest to drop."""

    __slots__ = ("levels", "opposite", "pegged_to", "place", "ranks", "sign")

    def __init__(self, place: Place, sign: int) -> None:
        self.place = place
        self.sign = sign
        self.opposite = self
        self.levels: dict[int, Level] = {}
        self.ranks: list[int] = []
        self.pegged_to: int | None = None
        """The rank that this side's pegs last followed."""

    def add(self, order: Order) -> None:
        """Put an order at the back of its level, an iceberg with a whole disclosed part."""
        level = self.levels.get(order.rank)
        if level is None:
            level = self.levels[order.rank] = Level(order.rank)
            insort(self.ranks, order.rank)
        level.orders[order.number] = order
        level.open += order.open
        order.rank = level.rank  # equal already, but one int object then serves the whole level
        order.place = self.place
        display = order.terms.display
        if display is not None:
            order.hidden = max(0, order.open - display)
            level.hidden += order.hidden

    def remove(self, order: Order) -> None:
        level = self.levels[order.rank]
        del level.orders[order.number]
        if not level.orders:
            del self.levels[order.rank]
            del self.ranks[bisect_left(self.ranks, order.rank)]
            return
        level.gaps += 1
        level.open -= order.open
        if order.hidden:
            level.hidden -= order.hidden

    def resize(self, order: Order, open_qty: int, hidden: int) -> None:
        """Change an order's quantities without moving it."""
        level = self.levels[order.rank]
        level.open += open_qty - order.open
        level.hidden += hidden - order.hidden
        order.open, order.hidden = open_qty, hidden

    def requeue(self, rank: int) -> None:
        """Restore time priority in a level that older orders have joined."""
        level = self.levels[rank]
        level.orders = {o.number: o for o in sorted(level.orders.values(), key=by_queue_time)}

    def best_limit(self) -> int | None:
        """The rank of the best level that has a price."""
        return next((rank for rank in reversed(self.ranks) if rank != UNPRICED), None)

    def unpriced(self) -> list[Order]:
        level = self.levels.get(UNPRICED)
        return list(level.orders.values()) if level else []

    def orders(self) -> Iterator[Order]:
        """Every order, in priority."""
        for rank in reversed(self.ranks):
            yield from self.levels[rank].orders.values()


Book = dict[str, BookSide]
"""The two sides, under "buy" and "sell"."""


def new_book(place: Place) -> Book:
    buy, sell = BookSide(place, 1), BookSide(place, -1)
    buy.opposite, sell.opposite = sell, buy
    return {"buy": buy, "sell": sell}


def orders_in(book: Book) -> list[Order]:
    return [order for side in book.values() for order in side.orders()]


def requeue(book: Book, joined: Iterable[Order]) -> None:
    """Move orders that have just joined the book to the places that their time gives them."""
    for side, rank in {(order.terms.side, order.rank) for order in joined}:
        book[side].requeue(rank)
