"""The real worker and projector, with the situations that a chair meets."""

from itertools import count

from exchange import bus
from exchange.engine import events
from exchange.rulebook import money
from exchange.trading import protocol
from tests.trading.rig import Rig, order

_ids = count()


class Session(Rig):
    def __init__(self, set_clock):
        self._set_clock, self.is_running = set_clock, True
        super().__init__()

    def turn(self):
        super().turn()
        # On a busy machine the pulse could run out between two turns.
        bus.connection().set(protocol.keys.pulse, 0)

    def settle(self):
        self.turn()
        self.project()

    def move_clock(self, time):
        self._set_clock(time if "T" in time else f"2026-12-21T{time}")
        self.settle()

    def enter(self, side, price, symbol="DEMO", qty=10, member=None):
        member = member or side.upper()
        [answer] = self.send(
            order(f"o{next(_ids)}", side, qty, price, member, symbol, confirm=True)
        )
        assert not isinstance(answer.events[0], events.Rejected), answer

    def cross(self, price, symbol="DEMO"):
        self.enter("sell", price, symbol)
        self.enter("buy", price, symbol)
        self.settle()

    def halt(self, symbol="DEMO", price="70.00"):
        """A static breach, whose held remainder the buyer confirms."""
        self.cross(price, symbol)
        self.enter("buy", price, symbol)
        self.settle()
        assert self.phase(symbol) == "halted"

    def phase(self, symbol="DEMO"):
        return self.engine.quote(symbol).phase

    def figures(self, *names, symbol="DEMO"):
        quote = self.engine.quote(symbol)
        return tuple(_text(getattr(quote, name)) for name in names)


def _text(value):
    if isinstance(value, tuple):
        return tuple(map(_text, value))
    return None if value is None else money.to_text(value)


def act(client, key, symbol="DEMO", **fields):
    fields = {"reason": "For an orderly market.", **fields}
    return client.post(f"/desk/instruments/{symbol}/{key}/", fields, follow=True)


def offered(client, symbol="DEMO"):
    return [each["key"] for each in client.get(f"/desk/instruments/{symbol}/").context["actions"]]


def decide(api, action, **fields):
    body = {"action": action, "reason": "For an orderly market.", **fields}
    return api.post("/api/v1/desk/decisions/", body, format="json")
