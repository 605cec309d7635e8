"""Seeded commands that look at the model's state, so that most of them mean something."""

from datetime import datetime, time, timedelta
from decimal import Decimal
from random import Random

from tests.engine.model.classes import DEBT_TICKS

TYPES = ["limit"] * 10 + ["market", "market_to_limit", "stop_limit", "stop_loss", "peg"] * 2
VALIDITIES = ["day"] * 8 + ["gtc", "gtc", "gtd", "gtt", "vfa", "vfc", "fak", "fak", "fok"]
LANDMARKS = ["08:30", "09:00", "09:05", "11:00", "11:30", "15:00", "16:50", "17:00", "17:05"]


class Flow:
    """Yields the name of a command and its fields."""

    def __init__(self, seed, model, ticks):
        self.random, self.model, self.ticks = Random(seed), model, ticks
        self.count = 0
        self.spread = self.random.choice([2, 4, 8])

    def __iter__(self):
        while True:
            weights = {self.order: 55, self.modify: 14, self.cancel: 6, self.clock: 9}
            weights |= {self.cross: 2, self.chair: 1}
            if self.model.book.placed("held"):
                weights[self.confirmation] = 50
            if self.model.phase in ("halted", "suspended"):
                weights |= {self.resume: 14, self.clock: 14, self.chair: 3}
            if self.model.phase == "closed":
                weights[self.clock] = 300
            yield self.random.choices(list(weights), list(weights.values()))[0]()

    def chance(self, share):
        return self.random.random() < share

    def price(self, spread=None):
        last = self.model.book.last or self.model.reference
        if self.model.phase == "trading_at_last" and self.chance(0.8):
            return last
        spread = spread or self.random.choice([1, self.spread, self.spread, 4 * self.spread])
        index = self.ticks.index(min(max(last, 38), 62)) + self.random.randint(-spread, spread)
        return self.ticks[index] + (Decimal("0.003") if self.chance(0.01) else 0)

    def qty(self):
        return self.random.choice([100, 100, 200, 300, 500, 1_100, 1_500, 2_600, 9_900, 50])

    def terms(self):
        random, now = self.random, self.model.now
        kind, validity = random.choice(TYPES), random.choice(VALIDITIES)
        terms = {"type": kind, "validity": validity, "qty": self.qty()}
        if kind in ("limit", "stop_limit") or (kind == "peg" and self.chance(0.5)):
            terms["price"] = self.price()
        if kind.startswith("stop"):
            terms["stop"] = (
                terms["price"] if "price" in terms and self.chance(0.5) else self.price()
            )
        if validity == "gtd":
            terms["until"] = now.date() + timedelta(days=random.choice([-1, 0, 1, 2, 365, 366]))
        if validity == "gtt":
            terms["until"] = now + timedelta(seconds=random.choice([0, 30, 300, 7_200, 86_400]))
        if self.chance(0.3 if kind == "limit" else 0.02):
            terms |= {"display": random.choice([9, 50, 100, 400]), "qty": terms["qty"] + 900}
        if self.chance(0.06):
            terms["min_qty"] = random.choice([50, 100, 400])
        return terms | {"confirm": self.chance(0.9)}

    def new_id(self):
        self.count += 1
        return f"o{self.count}"

    def known_id(self):
        orders = self.model.book.orders
        if orders and self.chance(0.95):
            return self.random.choice(orders).id
        return f"o{self.random.randint(0, self.count)}"

    def order(self):
        member, side = self.random.choice(["M1", "M2", "M3"]), self.random.choice(["buy", "sell"])
        order_id = self.known_id() if self.chance(0.01) else self.new_id()
        return "order", {"id": order_id, "member": member, "side": side, **self.terms()}

    def confirmation(self):
        held = self.random.choice(self.model.book.placed("held"))
        names = ("member", "side", "type", "validity", "price", "until", "display")
        terms = {name: getattr(held, name) for name in names}
        return "order", {"id": self.new_id(), "qty": held.open, "confirm": True, **terms}

    def modify(self):
        changes = self.random.choice(
            [
                self.terms(),
                {name: value for name, value in self.terms().items() if self.chance(0.4)},
                {"qty": self.qty()},
                {"price": self.price()},
                {"display": self.random.choice([None, 20, 50, 100, 400])},
                {"validity": self.random.choice(VALIDITIES)},
            ]
        )
        return "modify", {"id": self.known_id(), "confirm": True, **changes}

    def cancel(self):
        return "cancel", {"id": self.known_id()}

    def cross(self):
        return "cross", {"id": self.new_id(), "price": self.price(), "qty": self.qty()}

    def clock(self):
        now = self.model.now
        if self.model.phase != "closed" and self.chance(0.5):
            return "clock", {"at": now + timedelta(seconds=self.random.choice([1, 29, 30, 300]))}
        days = [now.date(), now.date() + timedelta(days=1)]
        marks = [datetime.combine(day, time.fromisoformat(at)) for day in days for at in LANDMARKS]
        return "clock", {"at": next(mark for mark in marks if mark > now)}

    def collars(self):
        low, high = sorted([self.price(20), self.price(20)])
        pair = self.random.choice([(low, high), (Decimal(30), Decimal(75))])
        pair = tuple(price if price in self.ticks else Decimal(50) for price in pair)
        return {self.random.choice(["static", "dynamic"]): tuple(sorted(pair))}

    def chair(self):
        collars = ("set_collars", self.collars())
        return self.random.choice([collars, collars, ("suspend", {}), ("end_trading", {})])

    def resume(self):
        both = {"static": (Decimal(30), Decimal(75)), "dynamic": (Decimal(30), Decimal(75))}
        return "resume", self.random.choice([{}, {"shift_reference": True}, self.collars(), both])


class BondSpotFlow(Flow):
    def __init__(self, seed, model):
        super().__init__(seed, model, DEBT_TICKS)

    def terms(self):
        return {
            "qty": self.random.choice([99, 100, 150, 250, 400, 500, 500, 730, 1_001, 2_501]),
            "price": self.price(),
            "validity": self.random.choice(["day"] * 12 + ["fak", "fak", "fok", "gtc"]),
            "all_or_none": self.chance(0.2),
            "confirm": self.chance(0.8),
        }

    def modify(self):
        return "modify", {"id": self.known_id(), "qty": 100}

    def chair(self):
        return self.random.choice([("suspend", {}), ("end_trading", {})])

    def resume(self):
        return "resume", {}
