"""Members' commands and their checks."""

from dataclasses import replace
from datetime import timedelta

from tests.engine import combination_tables
from tests.engine.model.book import OPPOSITE, Order, keener
from tests.engine.model.matching import Matching
from tests.engine.model.session import require

MIN_ICEBERG_VALUE = 50_000


class Model(Matching):
    def order(self, confirm=False, **terms):
        order = Order(**terms, entered=self.now.date())
        require(order.id not in self.ids and not self.book.find(order.id))
        held = [o for o in self.book.placed("held") if o.to_repeat() == order.to_repeat()]
        remainder = min(held, key=lambda o: o.accepted, default=None)
        self.check(order)
        self.check_stop(order)
        self.check_size(order, confirm)
        require(remainder or self.is_worth_hiding(order, order.qty))
        if remainder:
            self.book.remove(remainder)
            breach = remainder.breach
            if self.halting and self.halting.breach == breach and breach[0] == "dynamic":
                self.shift(breach)  # § 67(3)
        self.ids.add(order.id)
        self.book.stamp(order)
        self.book.orders.append(order)
        self.place(order, remainder and remainder.breach)
        self.settle()

    def cancel(self, id):
        require(self.book.find(id))
        self.book.remove(self.book.find(id))
        self.settle()

    def modify(self, id, confirm=False, **changes):
        old = self.book.find(id)
        require(old and old.place != "held" and "min_qty" not in changes)
        new = _changed(old, changes)
        require(new.open > 0 and (new.type == "peg") == (old.type == "peg"))  # § 37(8)
        if self.rules.wats:  # GC § 51(8)-(9)
            require((new.type, new.validity) == (old.type, old.validity))
            require(new.until == old.until or new.validity == "gtd")
        loses = self.loses_priority(old, new)
        if loses:
            new.entered = self.now.date()
            self.check_stop(new)
        self.check(new)
        if new.qty > old.qty or (new.type, new.price, new.stop) != (old.type, old.price, old.stop):
            self.check_size(new, confirm)
        whole = self.rules.wats or (new.qty, new.price) == (old.qty, old.price)  # § 30(12)
        require(self.is_worth_hiding(new, new.qty if whole else new.open))

        self.book.orders[self.book.orders.index(old)] = new
        waits = new.validity in ("vfa", "vfc") and not self.call_is_open(new.validity)
        if loses:
            self.book.stamp(new)
        if loses or new.validity in ("fak", "fok") or waits != (old.place == "parked"):
            self.place(new)
        else:
            new.shown = min(new.shown, new.display or new.open, new.open)
        self.settle()

    def loses_priority(self, old, new):
        """§ 37(3), GC § 51(3)"""
        if new.type == "peg":
            best = self.book.best_limit(new.side, pegs=False)
            binds = any(cap and keener(new.side, best, cap) for cap in (old.price, new.price))
            repriced = binds and new.price != old.price  # § 19(8)-(9)
        else:
            repriced = new.price != old.price
        if new.display == old.display:
            shows_more = False
        elif self.rules.wats or not new.display:
            shows_more = True
        else:
            peak = old.shown if old.filled and old.place == "book" else old.display
            shows_more = bool(old.display) and new.display > peak
        return (
            repriced
            or shows_more
            or new.stop != old.stop
            or (new.qty > old.qty and not old.display)
            or (old.validity in ("vfa", "vfc") and new.validity != old.validity)
        )

    def cross(self, id, price, qty):
        """§ 36, GC § 46"""
        require(self.phase in ("continuous", "trading_at_last") and price in self.rules.ticks)
        require(self.rules.value(qty, price) >= self.rules.min_cross)
        if self.phase == "trading_at_last":
            require(price == self.last_price)
        else:
            wats_limit = 2 * self.references["static"]
            require(price <= wats_limit if self.rules.wats else not self.breach(price))
            unpriced = self.reference if self.rules.dynamic else self.last_price
            for order in self.book.placed("book"):
                require(not keener(order.side, order.limit or unpriced, price))
        self.book.record(f"{id}.buy", f"{id}.sell", qty, price)
        self.set_reference("dynamic", price)
        self.arm([price])
        self.settle()

    def check(self, order):
        phase, today, rules = self.phase, self.now.date(), self.rules
        require(phase != "closed" and not (self.suspended and rules.wats))
        require(order.type == "peg" or bool(order.price) == (order.type in ("limit", "stop_limit")))
        require(bool(order.stop) == order.type.startswith("stop"))
        require(all(price in rules.ticks for price in (order.price, order.stop) if price))
        require((order.min_qty or 0) <= order.qty)
        require(not order.display or order.display >= (1 if rules.wats else 10))
        conditions = [name for name in ("min_qty", "display") if getattr(order, name)]
        column = "continuous" if phase in ("continuous", "trading_at_last") else "call"
        table = combination_tables.GLOBALCONNECT if rules.wats else combination_tables.ENTRY
        for condition in conditions or [None]:
            require(table.get((order.type, order.validity, condition, column)))

        if order.validity == "gtd":
            require(type(order.until) is type(today))
            require(today <= order.until <= order.entered + timedelta(days=365))
        elif order.validity == "gtt":
            require(type(order.until) is type(self.now))
            require(self.now < order.until and order.until.date() == today)
        else:
            require(order.until is None)

        if phase == "trading_at_last":  # § 12(2)
            require(order.type == "limit" and order.price == self.last_price)
        if order.type == "peg":  # § 19(6)(a)
            require(self.peg_price(order))
        if order.type == "market_to_limit" and phase == "continuous" and not rules.wats:
            waits = order.validity in ("vfa", "vfc")
            require(waits or self.book.levels(OPPOSITE[order.side]))  # § 17(7)

    def check_stop(self, order):
        """§ 18(7)-(8)"""
        if order.stop:
            require(keener(order.side, order.stop, self.book.last or self.previous_close))
            require(order.price is None or not keener(order.side, order.stop, order.price))

    def check_size(self, order, confirm):
        """§ 14, GC § 24"""
        rules, (low, high) = self.rules, self.collars("static")
        followed = self.peg_price(order) if order.type == "peg" else None
        value = rules.value(order.qty, order.price or order.stop or followed or high)
        if rules.wats:
            low, high = 0, 2 * self.references["static"]
        usual = value <= rules.max_value and order.qty <= rules.max_volume
        usual = usual and low <= (order.price or low) <= high
        require(usual or (confirm and not rules.wats))

    def is_worth_hiding(self, order, qty):
        """§ 30(10)"""
        return not order.display or self.rules.value(qty, order.price) >= MIN_ICEBERG_VALUE


def _changed(old, changes):
    """A new type or validity leaves behind the terms that only the old one used."""
    new = replace(old, **changes)
    if "price" not in changes and new.type in ("market", "market_to_limit", "stop_loss"):
        new.price = None
    if "stop" not in changes and not new.type.startswith("stop"):
        new.stop = None
    if "until" not in changes and new.validity != old.validity:
        new.until = None
    return new
