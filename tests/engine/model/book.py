"""One list of orders, sorted afresh whenever a question is asked of it."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from itertools import count, groupby

OPPOSITE = {"buy": "sell", "sell": "buy"}


@dataclass(eq=False)
class Order:
    id: str
    member: str
    side: str
    qty: int
    type: str = "limit"
    validity: str = "day"
    price: Decimal | None = None
    stop: Decimal | None = None
    until: date | datetime | None = None
    min_qty: int | None = None
    display: int | None = None
    all_or_none: bool = False

    filled: int = 0
    shown: int = 0
    pegged: Decimal | None = None
    place: str = "incoming"
    entered: date | None = None
    accepted: int = 0
    disclosed: int = 0
    breach: tuple | None = None
    held_until: datetime | None = None

    @property
    def open(self):
        return self.qty - self.filled

    @property
    def limit(self):
        return self.pegged if self.type == "peg" else self.price

    def accepts(self, price):
        return self.limit is None or not keener(self.side, price, self.limit)

    def to_repeat(self):
        """What a confirmation has to repeat (§ 61(2))."""
        terms = self.type, self.validity, self.price, self.stop, self.until, self.display
        return self.member, self.side, self.open, *terms


def keener(side, price, other):
    """Whether `price` is the better offer on this side."""
    return price > other if side == "buy" else price < other


def keenest(side, prices):
    return (max if side == "buy" else min)((p for p in prices if p is not None), default=None)


class Book:
    def __init__(self):
        self.orders = []
        self.trades = []
        self.open = self.last = None
        self._stamps = count(1)

    def find(self, order_id):
        return next((order for order in self.orders if order.id == order_id), None)

    def placed(self, place):
        return [order for order in self.orders if order.place == place]

    def drop(self, condition):
        self.orders = [order for order in self.orders if not condition(order)]

    def remove(self, order):
        self.drop(lambda each: each is order)

    def stamp(self, order):
        order.accepted = order.disclosed = next(self._stamps)

    def rest(self, order):
        order.place, order.shown = "book", min(order.display or order.open, order.open)

    def refill(self, order):
        """§ 30(2), (5)"""
        order.disclosed = next(self._stamps)
        self.rest(order)

    def levels(self, side):
        """Orders without a limit, then each price from the best, each in time order (§ 32)."""

        def priority(order):
            if order.limit is None:
                return 0, 0, order.disclosed
            return 1, -order.limit if side == "buy" else order.limit, order.disclosed

        queue = sorted((o for o in self.placed("book") if o.side == side), key=priority)
        return [(price, list(level)) for price, level in groupby(queue, lambda o: o.limit)]

    def parts(self, side):
        """What an incoming order meets: at each price, disclosed parts and then hidden ones."""
        for _, level in self.levels(side):
            yield from [(order, order.shown) for order in level]
            icebergs = sorted((o for o in level if o.open > o.shown), key=lambda o: o.accepted)
            yield from [(order, order.open - order.shown) for order in icebergs]

    def best_limit(self, side, pegs=True):
        orders = [o for o in self.placed("book") if o.side == side and (pegs or o.type != "peg")]
        return keenest(side, [order.limit for order in orders])

    def depth(self, side):
        return [[price, sum(o.shown for o in level)] for price, level in self.levels(side)]

    def record(self, buy_id, sell_id, qty, price):
        self.trades.append((buy_id, sell_id, qty, price))
        self.open, self.last = self.open or price, price

    def trade(self, one, other, qty, price):
        buy, sell = (one, other) if one.side == "buy" else (other, one)
        self.record(buy.id, sell.id, qty, price)
        for order in (buy, sell):
            order.filled += qty
            order.shown = max(0, order.shown - qty)

    def tidy(self):
        """Forget filled orders, and disclose the next parts in order of acceptance (§ 30(4))."""
        self.drop(lambda order: not order.open)
        for order in sorted(self.placed("book"), key=lambda o: o.accepted):
            if not order.shown:
                self.refill(order)

    def clearing(self, ticks, reference):
        """The auction's price and volume, from a trial of every tick (ATS § 57, GC § 60)."""
        book = self.placed("book")
        bids = tuple((o.limit, o.open) for o in book if o.side == "buy")
        asks = tuple((o.limit, o.open) for o in book if o.side == "sell")
        return _clearing(bids, asks, ticks, reference)

    def willing(self, side, price):
        """In an auction an iceberg keeps the time of its acceptance (§ 33-34)."""
        levels = [sorted(level, key=lambda o: o.accepted) for _, level in self.levels(side)]
        return [order for level in levels for order in level if order.accepts(price)]

    def uncross(self, price):
        buys, sells = self.willing("buy", price), self.willing("sell", price)
        for buy in buys:
            for sell in sells:
                if qty := min(buy.open, sell.open):
                    self.trade(buy, sell, qty, price)
        self.tidy()


@lru_cache(maxsize=1)
def _clearing(bids, asks, ticks, reference):
    def offered(price):
        demand = [(limit, qty) for limit, qty in bids if limit is None or limit >= price]
        supply = [(limit, qty) for limit, qty in asks if limit is None or limit <= price]
        return demand, supply

    def volume_and_balance(price):
        bought, sold = (sum([qty for _, qty in side]) for side in offered(price))
        return min(bought, sold), -abs(bought - sold)

    def fills_better_limits(price):
        for side in offered(price):
            ahead = [(limit, qty) for limit, qty in side if limit != price]
            if any(limit for limit, _ in ahead) and sum(qty for _, qty in ahead) > best[0]:
                return False
        return True

    merits = {price: volume_and_balance(price) for price in ticks if bids and asks}
    best = max(merits.values(), default=(0, 0))
    if not best[0]:
        return None, 0
    prices = [price for price in ticks if merits[price] == best]
    prices = [price for price in prices if fills_better_limits(price)] or prices
    return min(prices, key=lambda price: abs(price - reference)), best[0]
