"""BondSpot, whose paragraphs here are those of its Annex 2. The bond has a par of PLN 1,000."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from tests.engine.model.book import OPPOSITE, Book, Order
from tests.engine.model.session import require

MARKET_MAKER = "M3"
OBLIGATORY_UNIT = 500
ISSUED = 5_000
MIN_QTY = 100
"""PLN 100,000 of nominal value (§ 4(1))."""


class BondSpot:
    def __init__(self, now, reference):
        self.now, self.reference, self.book = now, reference, Book()
        self.ids, self.refusals = set(), 0
        self.scheduled, self.halted_until, self.suspended = "closed", None, False

    @property
    def phase(self):
        if self.scheduled == "closed":
            return "closed"
        return "suspended" if self.suspended else "halted" if self.halted_until else self.scheduled

    def clock(self, at):
        while True:
            today = self.now.date()
            hours = [datetime.combine(today, each) for each in (time(8, 30), time(9), time(17))]
            timers = [*hours, datetime.combine(today + timedelta(days=1), time())]
            due = min(t for t in [*timers, self.halted_until] if t and t > self.now)
            if due > at:
                break
            self.now = due
            if due == self.halted_until:
                self.halted_until = None
            if due.time() == time():
                self.ids, self.refusals, self.book.open, self.book.last = set(), 0, None, None
            elif due in hours and due.isoweekday() <= 5:  # § 34
                self.scheduled = ["market_maker_call", "continuous", "closed"][hours.index(due)]
            if self.scheduled == "closed":  # § 12(1), § 15(2)
                self.book.orders, self.halted_until = [], None
                self.reference = self.book.last or self.reference
            self.open_market()
        self.now = at

    def open_market(self):
        """Orders that did not bind before the opening now meet in the order of their arrival."""
        if self.phase == "continuous":
            waiting, self.book.orders = self.book.orders, []
            for order in waiting:
                self.match(order)

    def order(self, confirm=False, **terms):
        order, phase = Order(**terms), self.phase
        making = order.member == MARKET_MAKER
        require(order.id not in self.ids)
        require(phase == "continuous" or (phase == "market_maker_call" and making))
        require(order.validity == "day" or (order.validity == "fak" and phase == "continuous"))
        require(order.type == "limit" and not order.price % Decimal("0.01"))
        require(not (order.display or order.min_qty) and order.qty >= self.least(order))
        require(not order.all_or_none or order.qty <= OBLIGATORY_UNIT)  # § 9(5)
        distance = abs(order.price - self.reference)
        self.refusals += distance > 10
        if self.refusals == 3:  # § 18
            self.refusals, self.halted_until = 0, self.now + timedelta(minutes=60)
        require(distance <= 10 and order.qty <= ISSUED / 2)  # § 15-16
        require(confirm or (distance <= Decimal("2.5") and order.qty <= ISSUED / 5))
        self.ids.add(order.id)
        self.book.stamp(order)
        self.match(order)

    def least(self, order):
        """§ 12(3), § 50"""
        return OBLIGATORY_UNIT if order.member == MARKET_MAKER else MIN_QTY

    def match(self, order):
        book, passed_over = self.book, False
        for resting, _ in book.parts(OPPOSITE[order.side]) if self.phase == "continuous" else ():
            if order.open < MIN_QTY or not order.accepts(resting.price):
                break
            if resting.all_or_none and resting.open > order.open:
                book.remove(resting)  # § 9(6)
            elif order.all_or_none and resting.open < order.open:
                passed_over = True
            else:
                book.trade(order, resting, min(order.open, resting.open), resting.price)
        if order.validity == "day" and not passed_over:
            book.orders.append(order)
            book.rest(order)
        book.drop(lambda each: each.open < self.least(each))

    def cancel(self, id):
        require(self.book.find(id))
        self.book.remove(self.book.find(id))

    def modify(self, **_):
        require(False)

    cross = end_trading = modify

    def suspend(self):
        """§ 13(2)"""
        self.suspended, self.halted_until, self.book.orders = True, None, []

    def resume(self):
        require(self.suspended or self.halted_until)
        self.suspended, self.halted_until = False, None
        self.open_market()

    def state(self):
        return {
            "phase": self.phase,
            "bids": self.book.depth("buy"),
            "asks": self.book.depth("sell"),
            "orders": {order.id: order.open for order in self.book.orders},
            "reference": self.reference,
            "last": self.book.last,
            "top": None,
        }
