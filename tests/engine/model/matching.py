"""What becomes of an order once it is accepted."""

from datetime import timedelta

from tests.engine.model.book import OPPOSITE, keener, keenest
from tests.engine.model.session import Session

HOLD = timedelta(seconds=30)


class Matching(Session):
    def place(self, order, confirms=None):
        book = self.book
        if order.stop:
            order.place = "waiting"
        elif order.validity in ("vfa", "vfc") and not self.call_is_open(order.validity):
            order.place = "parked"
        elif order.type == "peg":
            order.pegged = self.peg_price(order)
            book.rest(order)
        elif self.phase in ("continuous", "trading_at_last"):
            order.place = "incoming"
            self.match(order, confirms)
        else:
            book.rest(order)

    def fills(self, order):
        """The trades that an incoming order would make, and the breach that would stop it."""
        other, fills, left = OPPOSITE[order.side], [], order.open
        for resting, qty in self.book.parts(other):
            if self.phase == "trading_at_last":
                price = self.last_price  # § 12(4)
            elif resting.limit:
                price = resting.limit  # § 35(4)
            else:  # § 35(6)
                price = keenest(other, [self.last_price, self.book.best_limit(other), order.limit])
            if not (left and order.accepts(price) and resting.accepts(price)):
                break
            if order.type == "market_to_limit" and fills and price != fills[0][2]:
                break  # § 17(3)
            if self.phase == "continuous" and self.breach(price):
                return fills, self.breach(price)
            fills.append((resting, min(qty, left), price))
            left -= min(qty, left)
        return fills, None

    def execute(self, order, fills):
        for resting, qty, price in fills:
            self.book.trade(order, resting, qty, price)
        self.book.tidy()
        self.arm([price for _, _, price in fills])

    def match(self, order, confirms):
        book = self.book
        fills, breach = self.fills(order)
        least = order.open if order.validity == "fok" else order.min_qty or 0
        order.min_qty = None  # § 29(4)
        if sum(qty for _, qty, _ in fills) < least:
            book.remove(order)
            return
        self.execute(order, fills)
        if breach and breach == confirms and breach[0] == "dynamic":  # § 69(3)
            self.shift(breach)
            fills, breach = self.fills(order)
            self.execute(order, fills)

        immediate = order.validity in ("fak", "fok")
        if fills and (immediate or not breach):
            self.set_reference("dynamic", book.last)  # § 41
        if immediate or not order.open:
            book.remove(order)
        elif breach:
            self.stop_at_collar(order, breach)
        else:
            if order.type == "market_to_limit" and fills:
                order.type, order.price = "limit", book.last
            book.rest(order)

    def stop_at_collar(self, order, breach):
        """§ 60, § 66, GC § 62(2)"""
        static_method = "b" if self.rules.wats else "a"
        method = static_method if breach[0] == "static" else self.rules.dynamic_method
        if method == "b":
            self.book.rest(order)
        else:
            order.place, order.breach, order.held_until = "held", breach, self.now + HOLD
        if method != "c":
            self.halt(breach)

    def arm(self, prices):
        """Armed stops go to the end of the list, which is the order of their entry (§ 18(9))."""
        reached = [
            order
            for order in self.book.placed("waiting")
            if any(not keener(order.side, order.stop, price) for price in prices)
        ]
        reached.sort(key=lambda o: (o.side, o.stop if o.side == "buy" else -o.stop, o.accepted))
        for order in reached:
            self.book.remove(order)
            self.book.orders.append(order)
            order.place = "armed"

    def settle(self):
        self.follow_phase()
        self.move_pegs()
        while self.book.placed("armed") and self.stops_may_enter():
            order = self.book.placed("armed")[0]
            order.type, order.stop = "limit" if order.price else "market", None  # § 18(6)
            if self.rules.wats and order.type == "market":  # GC § 29(5)
                order.validity, order.until = "fak", None
            self.book.stamp(order)
            self.place(order)
            self.move_pegs()

    def stops_may_enter(self):
        """§ 18(5), GC § 29(12)"""
        if self.rules.wats:
            return self.phase == "continuous"
        return self.scheduled != "trading_at_last"

    def peg_price(self, order):
        best = self.book.best_limit(order.side, pegs=False)
        return best and keenest(OPPOSITE[order.side], [best, order.price])

    def move_pegs(self):
        """§ 19(1)-(7)"""
        pegs = [order for order in self.book.orders if order.type == "peg"]
        for order in sorted(pegs, key=lambda o: o.accepted):
            price = self.peg_price(order)
            if price is None:
                self.book.remove(order)
            elif price != order.pegged:
                order.pegged = price
                self.book.stamp(order)
