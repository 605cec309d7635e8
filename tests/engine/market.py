"""One instrument, driven in the scenario language.

The engine is saved and restored after every command, so each test also shows that a restart at any
of its steps changes nothing.
"""

from exchange.engine import Engine, RefusalError, wire
from exchange.scenario.runner import Runner

MONDAY = "2026-12-21"
TUESDAY = "2026-12-22"
WEDNESDAY = "2026-12-23"
DEBT = {"reference": "99.00", "par": 1000, "issued": 1_000_000}


class Result:
    """The events of one command."""

    def __init__(self, events):
        self.events = events
        self.trades = [(e["buy"], e["sell"], e["qty"], e["price"]) for e in self.of("trade")]
        self.removed = {e["id"]: e["reason"] for e in self.of("removed")}
        self.held = {e["id"]: e["qty"] for e in self.of("held")}
        self.refusal = next(iter(self.of("rejected")), None)
        self.reason = self.refusal and self.refusal["reason"]

    def of(self, kind):
        return [event for event in self.events if event["event"] == kind]


class Market:
    """Listed at 08:30 on Monday. A command that is refused fails the test, except under `tries`."""

    def __init__(self, class_key="main.shares", at="10:00", restarts=True, **listing):
        self.runner = Runner()
        self.restarts = restarts
        self.strict = True
        self.day = MONDAY
        self.at("08:30")
        self.do("instrument", **{"symbol": "ABC", "class": class_key, "reference": "60", **listing})
        self.at(at)

    @property
    def engine(self):
        return self.runner.engine

    @property
    def tries(self):
        self.strict = False
        return self

    def do(self, op, **fields):
        strict, self.strict = self.strict, True
        try:
            result = Result(self.runner.perform({"op": op, **fields}))
        except RefusalError as error:
            result = Result([wire.event_to_json(error.rejected)])
        assert not (strict and result.refusal), result.refusal
        if self.restarts:
            self.runner.engine = Engine.restore(self.engine.snapshot())
        return result

    def apply(self, command):
        return Result([wire.event_to_json(event) for event in self.engine.apply(command)])

    def at(self, time, day=None):
        self.day = day or self.day
        return self.do("clock", at=f"{self.day}T{time}")

    def buy(self, id, qty, price=None, member="M1", **terms):
        return self.do("order", id=id, side="buy", qty=qty, price=price, member=member, **terms)

    def sell(self, id, qty, price=None, member="M2", **terms):
        return self.do("order", id=id, side="sell", qty=qty, price=price, member=member, **terms)

    def modify(self, id, **terms):
        return self.do("modify", id=id, **terms)

    def cancel(self, id):
        return self.do("cancel", id=id)

    def trade(self, price):
        """Make a trade of one unit, or cross the book by one unit in a call."""
        id = f"x{len(self.runner._owners)}"
        self.sell(f"{id}s", 1, price, confirm=True)
        return self.buy(f"{id}b", 1, price, confirm=True)

    def __getitem__(self, names):
        """Fields of the public state: `market["phase"]`, or `market["top", "tov"]`."""
        (state,) = self.runner.perform({"op": "state"})
        return state[names] if isinstance(names, str) else tuple(state[name] for name in names)

    def oversight(self):
        return wire.oversight_to_json(self.engine.oversight("ABC"))
