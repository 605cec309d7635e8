"""The order book: two sides of price levels, each a queue in time priority."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterable, Iterator

from msgspec import Struct

from exchange.engine.state.order import UNPRICED, Order, by_queue_time


class Level(Struct, gc=False):
    """The orders of one rank, by number, with their open and hidden quantities summed."""

    orders: OrderedDict[int, Order]
    open: int = 0
    hidden: int = 0


class BookSide:
    """One side's levels. `ranks` rises, so the best level is last and the cheapest to drop."""

    __slots__ = ("levels", "opposite", "pegged_to", "ranks", "sign")

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.opposite = self
        self.levels: dict[int, Level] = {}
        self.ranks: list[int] = []
        self.pegged_to: int | None = None
        """The rank that this side's pegs last followed."""

    def add(self, order: Order) -> None:
        """Put an order at the back of its level."""
        level = self.levels.get(order.rank)
        if level is None:
            level = self.levels[order.rank] = Level(OrderedDict())
            insort(self.ranks, order.rank)
        level.orders[order.number] = order
        level.open += order.open
        if order.hidden:
            level.hidden += order.hidden

    def remove(self, order: Order) -> None:
        level = self.levels[order.rank]
        del level.orders[order.number]
        if not level.orders:
            del self.levels[order.rank]
            del self.ranks[bisect_left(self.ranks, order.rank)]
            return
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
        queue = self.levels[rank].orders
        for order in sorted(queue.values(), key=by_queue_time):
            queue.move_to_end(order.number)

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


def new_book() -> Book:
    buy, sell = BookSide(1), BookSide(-1)
    buy.opposite, sell.opposite = sell, buy
    return {"buy": buy, "sell": sell}


def orders_in(book: Book) -> list[Order]:
    return [order for side in book.values() for order in side.orders()]


def requeue(book: Book, joined: Iterable[Order]) -> None:
    """Move orders that have just joined the book to the places that their time gives them."""
    for side, rank in {(order.terms.side, order.rank) for order in joined}:
        book[side].requeue(rank)
