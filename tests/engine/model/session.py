"""Phases, auctions, haltings and the chair."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from decimal import Decimal

from tests.engine.model.book import Book

HALTING = timedelta(seconds=300)
NO_COUNTERPART = ("no_counterpart", 0)


class RefusedError(Exception):
    pass


def require(condition):
    if not condition:
        raise RefusedError


@dataclass
class Halting:
    breach: tuple
    ends: datetime | None
    earlier_reference: Decimal
    earlier_collars: tuple


class Session:
    """A breach is the kind of collar, and 0 for the lower one or 1 for the upper."""

    def __init__(self, rules, now, reference):
        self.rules, self.now, self.book = rules, now, Book()
        self.references = {"static": reference, "dynamic": reference}
        self.chosen = {}
        self.scheduled, self.due_auction = "closed", None
        self.halting, self.suspended = None, False
        self.start_day()

    @property
    def phase(self):
        if self.scheduled == "closed":
            return "closed"
        return "suspended" if self.suspended else "halted" if self.halting else self.scheduled

    @property
    def reference(self):
        return self.references["dynamic" if self.rules.dynamic else "static"]

    @property
    def last_price(self):
        return self.book.last or self.reference

    def set_reference(self, kind, price):
        self.references[kind] = self.rules.nearest_tick(price)
        self.chosen.pop(kind, None)

    def collars(self, kind, expanded=False):
        rules = self.rules
        if kind == "dynamic" and not rules.dynamic:
            return None
        width = getattr(rules, kind) * (rules.expansion if expanded and kind == "dynamic" else 1)
        return self.chosen.get(kind) or rules.around(self.references[kind], width)

    def breach(self, price, expanded=False):
        """§ 57(3)"""
        for kind in ("static", "dynamic"):
            low, high = self.collars(kind, expanded) or (price, price)
            if not low <= price <= high:
                return kind, int(price > high)
        return None

    def shift(self, breach):
        kind, edge = breach
        self.set_reference(kind, self.collars(kind)[edge])

    def start_day(self):
        self.book.open = self.book.last = None
        self.ids, self.net_shifts, self.chair_only = set(), 0, False
        self.previous_close = self.references["static"]
        self.agenda = [
            (datetime.combine(self.now.date(), time.fromisoformat(at)), phase, auction)
            for at, phase, auction in self.rules.schedule
            if self.now.isoweekday() <= 5
        ]
        self.expire(self.now.date())

    def clock(self, at):
        while True:
            midnight = datetime.combine(self.now.date() + timedelta(days=1), time())
            timers = [midnight, *(each[0] for each in self.agenda), *self.deadlines().values()]
            if self.halting and self.halting.ends:
                timers.append(self.halting.ends)
            if min(timers) > at:
                break
            self.now = min(timers)
            if self.now == midnight:
                self.start_day()
            self.book.drop(lambda order: self.deadlines().get(order.id) == self.now)
            self.settle()
            if self.halting and self.halting.ends == self.now:
                self.end_timed_halting()
            if self.agenda and self.agenda[0][0] == self.now:
                self.next_phase(*self.agenda.pop(0)[1:])
        self.now = at

    def deadlines(self):
        times = [(o.id, o.until) for o in self.book.orders if o.validity == "gtt"]
        times += [(o.id, o.held_until) for o in self.book.placed("held")]
        return dict(sorted(times, key=lambda pair: pair[1], reverse=True))

    def expire(self, day):
        """Keep only the orders that are valid on `day` (§ 21-23)."""

        def last_day(order):
            if order.place == "held" or order.validity not in ("gtc", "gtd"):
                return order.entered if order.validity in ("gtc", "gtd") else day.min
            return order.until or order.entered + timedelta(days=365)

        self.book.drop(lambda order: last_day(order) < day)

    def next_phase(self, phase, auction):
        if phase == "closed":
            self.close()
            return
        self.scheduled = phase
        if auction:
            self.due_auction = auction
            if not self.suspended:
                self.halt(self.obstacle()) if self.obstacle() else self.reopen()
        elif not (self.halting and self.due_auction == "single"):  # § 56(4)
            self.halting = self.due_auction = None
        self.settle()

    def close(self):
        self.end_halting(None)
        self.agenda, self.scheduled, self.due_auction = [], "closed", None
        self.expire(self.now.date() + timedelta(days=1))
        self.settle()
        self.roll_references()

    def roll_references(self):
        """§ 39"""
        for kind in self.references:
            self.set_reference(kind, self.book.last or self.previous_close)

    def clearing(self):
        return self.book.clearing(self.rules.ticks, self.reference)

    def auction_is_due(self):
        return self.due_auction or self.scheduled in ("continuous", "trading_at_last")

    def obstacle(self):
        """§ 58(4)-(7)"""
        if not self.auction_is_due():
            return None
        price, _ = self.clearing()
        if price:
            return self.breach(price, expanded=True)
        stranded = any(order.type == "market_to_limit" for order in self.book.placed("book"))
        return NO_COUNTERPART if stranded and not self.rules.wats else None

    def halt(self, breach):
        reference, collars = self.references["static"], self.collars("static")
        self.halting = Halting(breach, self.now + HALTING, reference, collars)
        if self.due_auction == "single":
            self.halting.ends = None
        elif self.rules.wats:  # GC § 62(8), (13)-(15)
            share = 1 if self.due_auction else Decimal("0.5")
            self.set_reference("static", reference + (collars[breach[1]] - reference) * share)
            if self.chair_only or abs(self.net_shifts) == 2:
                self.halting.ends = None
            else:
                self.net_shifts += 1 if breach[1] else -1
        elif self.due_auction == "opening" and breach[0] == "dynamic":
            self.shift(breach)  # § 42
        self.follow_phase()

    def end_timed_halting(self):
        if self.obstacle():
            self.halting.ends, self.chair_only = None, True
        else:
            self.reopen()
            self.settle()

    def end_halting(self, price):
        """GC § 62(10)-(11)"""
        halting, self.halting = self.halting, None
        if not (halting and self.rules.wats):
            return
        low, high = halting.earlier_collars
        if price and not low <= price <= high:
            self.set_reference("static", self.references["static"])
            return
        self.set_reference("static", halting.earlier_reference)
        if halting.ends:
            self.net_shifts -= 1 if halting.breach[1] else -1

    def reopen(self):
        if self.auction_is_due():
            self.hold_auction()
        self.halting = self.due_auction = None

    def hold_auction(self):
        price, _ = self.clearing()
        if price:
            self.book.uncross(price)
            self.set_reference("dynamic", price)
            self.arm([price])
        if self.halting and self.rules.wats:
            self.end_halting(price)
        elif price and self.due_auction in ("opening", "single"):
            self.set_reference("static", price)  # § 38, § 40
        elif self.due_auction == "closing" and self.scheduled == "opening_call":
            self.roll_references()
        for order in self.book.placed("book"):
            if order.validity in ("vfa", "vfc"):
                self.book.remove(order)
            elif order.type == "market_to_limit":  # § 17(10)
                order.type, order.price = "limit", price

    def call_is_open(self, validity):
        """§ 25-26"""
        if validity == "vfc":
            return self.scheduled == "closing_call" or self.due_auction == "closing"
        return bool(self.scheduled.endswith("call") or self.due_auction or self.halting)

    def follow_phase(self):
        if self.phase != "continuous":
            self.book.drop(lambda order: order.type == "peg")  # § 19(6)
        for order in self.book.placed("parked"):
            if self.call_is_open(order.validity):
                self.book.rest(order)

    def set_collars(self, **collars):
        require(self.rules.dynamic or "dynamic" not in collars)
        self.chosen |= collars

    def suspend(self):
        self.end_halting(None)
        self.suspended = True
        if self.rules.wats:  # GC § 21(12)
            self.book.orders = []
        self.follow_phase()

    def resume(self, shift_reference=False, **collars):
        require(self.halting or self.suspended)
        before = dict(self.references), dict(self.chosen)
        try:
            if shift_reference:  # § 61(4)(a), § 67(4)(a)
                require(self.halting and not self.due_auction and not self.rules.wats)
                breach = self.obstacle() or self.halting.breach
                require(breach != NO_COUNTERPART)
                self.shift(breach)
            self.set_collars(**collars)
            require(not self.obstacle())
        except RefusedError:
            self.references, self.chosen = before
            raise
        self.suspended = False
        self.reopen()
        self.settle()

    def end_trading(self):
        """§ 56(7)(b), § 59(4)(b)-(c)"""
        require(self.halting and self.due_auction)
        self.close()

    def state(self):
        phase, book = self.phase, self.book
        collects = phase not in ("continuous", "trading_at_last", "closed")
        top, tov = self.clearing() if collects else (None, 0)
        if top and not self.rules.wats:  # § 30(8)
            tov = min(sum(o.shown for o in book.willing(side, top)) for side in ("buy", "sell"))
        dynamic = self.collars("dynamic", expanded=phase != "continuous")
        return {
            "phase": phase,
            "bids": book.depth("buy"),
            "asks": book.depth("sell"),
            "orders": {order.id: order.open for order in book.orders if order.place != "held"},
            "reference": self.references["static"],
            "static": list(self.collars("static")),
            "dynamic": None if phase in ("closed", "trading_at_last") else dynamic and [*dynamic],
            "open": book.open,
            "last": book.last,
            "top": top,
            "tov": tov,
        }
