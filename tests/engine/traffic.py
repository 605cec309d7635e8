"""Seeded scenario commands of every kind, many of them wrong, around a price of 60."""

from datetime import datetime, timedelta
from random import Random

TYPES = ["limit"] * 9 + ["market", "market_to_limit", "stop_limit", "stop_loss", "peg"]
VALIDITIES = ["day"] * 6 + ["gtc", "gtd", "gtt", "vfa", "vfc", "fak", "fok"]
CHAIR = ["resume"] * 8 + ["collars", "reference", "suspend", "end_trading", "extend_halting"]


class Traffic:
    def __init__(self, seed, class_key):
        self.random = Random(seed)
        self.class_key = class_key
        self.now = datetime.fromisoformat("2027-02-01T08:30")
        self.orders = 0

    def lines(self, count):
        yield {"op": "clock", "at": self.now.isoformat()}
        yield {
            "op": "instrument",
            "symbol": "ABC",
            "class": self.class_key,
            "reference": "60",
            "par": 1000,
            "market_maker": "M3",
        }
        kinds = [self.order, self.modify, self.cancel, self.clock, self.chair, self.other]
        for _ in range(count):
            yield self.random.choices(kinds, [50, 14, 12, 10, 6, 4])[0]()

    def price(self):
        spread = self.random.choice([2, 2, 2, 2, 8, 30])
        return str(60 + self.random.randint(-spread, spread) / 2)

    def soon(self):
        return (self.now + timedelta(seconds=self.random.randint(0, 3000))).isoformat()

    def recent_id(self):
        return f"o{self.orders - self.random.randint(0, 8)}"

    def terms(self):
        random = self.random
        kind, validity = random.choice(TYPES), random.choice(VALIDITIES)
        terms = {"type": kind, "validity": validity, "qty": random.choice([1, 100, 150, 900, 2000])}
        if kind in ("limit", "stop_limit") or (kind == "peg" and random.random() < 0.5):
            terms["price"] = self.price()
        if kind.startswith("stop"):
            terms["stop"] = terms.get("price") or self.price()
        if validity in ("gtd", "gtt"):
            terms["until"] = self.soon() if validity == "gtt" else self.soon()[:10]
        if kind == "limit" and random.random() < 0.3:
            terms["display"] = random.choice([10, 50, 300])
        return terms | {"confirm": random.random() < 0.9}

    def order(self):
        random = self.random
        self.orders += 1
        extra = random.choices([{}, {"min_qty": 100}, {"all_or_none": True}], [12, 1, 1])[0]
        return {
            "op": "order",
            "id": f"o{self.orders}" if random.random() < 0.98 else self.recent_id(),
            "member": random.choice(["M1", "M2", "M3"]),
            "side": random.choice(["buy", "sell"]),
            **self.terms(),
            **extra,
        }

    def modify(self):
        keep = self.random.choice([0.3, 1])
        changes = {k: v for k, v in self.terms().items() if self.random.random() < keep}
        return {"op": "modify", "id": self.recent_id(), **changes}

    def cancel(self):
        return {"op": "cancel", "id": self.recent_id()}

    def clock(self):
        self.now += timedelta(seconds=self.random.choice([1, 20, 200, 300, 600, 1800, 7200]))
        if (self.now.hour, self.now.minute) > (17, 6):
            days = 3 if self.now.isoweekday() == 5 else 1
            self.now = (self.now + timedelta(days=days)).replace(hour=8, minute=30)
        elif self.now.hour == 15:
            self.now = self.now.replace(hour=16, minute=self.random.choice([45, 50, 59]))
        return {"op": "clock", "at": self.now.isoformat()}

    def chair(self):
        action = self.random.choice(CHAIR)
        options = {
            "resume": [{}, {"shift_reference": True}, {"static": ["40", "80"]}],
            "collars": [{"static": ["59", "61"]}, {"dynamic": ["40", "80"]}],
            "reference": [{"price": self.price()}],
            "suspend": [{"until": self.soon()}, {"until": self.soon(), "entry": "closed"}, {}],
            "end_trading": [{}],
            "extend_halting": [{"until": self.soon()}],
        }
        return {"op": action, **self.random.choice(options[action])}

    def other(self):
        self.orders += 1
        return self.random.choices(
            [
                {"op": "cross", "id": f"o{self.orders}", "price": self.price(), "qty": 900},
                {"op": "cancel_all", "member": "M2"},
                {"op": "stop_member", "member": "M1"},
                {"op": "release_member", "member": "M1"},
                {"op": "postpone", "until": self.soon()},
                {"op": "assign", "from": self.soon()[:10], "band": self.random.choice([5, 6])},
            ],
            [10, 2, 1, 6, 2, 1],
        )[0]
