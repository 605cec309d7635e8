"""What all instruments share: the time, the calendar, order ids, timers and the events so far."""

from datetime import date
from heapq import heappush
from typing import TYPE_CHECKING, Final

from exchange.engine.events import Event
from exchange.engine.messages import refusal
from exchange.engine.state.order import Order
from exchange.engine.terms import Origin
from exchange.rulebook.calendars import Calendar

if TYPE_CHECKING:
    from exchange.engine.state.instrument import Instrument

NEVER: Final = 2**62


class Member:
    """A member's live orders. An id stays taken while its order lives, and for its first day."""

    __slots__ = ("ids_today", "name", "orders", "origin", "origins", "stopped")

    def __init__(self, name: str) -> None:
        self.name = name
        self.orders: dict[str, Order] = {}
        self.ids_today: set[str] = set()
        self.stopped: set[str | None] = set()
        """The clients whose orders the chair has stopped, or None for all of the member's."""
        self.origins: dict[Origin, Origin] = {}
        self.origin: Origin | None = None
        """The one used last."""

    def share(self, origin: Origin) -> Origin:
        """Today's first origin that equals this one, so that orders hold a single copy."""
        self.origin = self.origins.setdefault(origin, origin)
        return self.origin


class Venue:
    def __init__(self) -> None:
        self.now_ms = 0
        self.today = date.min
        self.midnight_ms = NEVER
        self.calendar = Calendar()
        self.seed = 0
        self.sequence = 0
        """The last order number or time priority given out."""
        self.trades = 0
        self.instruments: dict[str, Instrument] = {}
        self.members: dict[str, Member] = {}
        self.timers: list[tuple[int, str]] = []
        """A heap of instants and symbols. An entry counts while it equals its `wake_ms`."""
        self.events: list[Event] = []
        """Those of the command in hand."""

    def instrument(self, symbol: str) -> "Instrument":
        instrument = self.instruments.get(symbol)
        if instrument is None:
            raise refusal("unknown_instrument", symbol=symbol)
        return instrument

    def member(self, name: str) -> Member:
        """The engine takes any name: who may trade is its caller's business."""
        if name not in self.members:
            self.members[name] = Member(name)
        return self.members[name]

    def find(self, name: str, order_id: str) -> Order | None:
        """A live order."""
        member = self.members.get(name)
        return None if member is None else member.orders.get(order_id)

    def order(self, name: str, order_id: str) -> Order:
        order = self.find(name, order_id)
        if order is None:
            raise refusal("unknown_order", id=order_id)
        return order

    def id_taken(self, name: str, order_id: str) -> bool:
        member = self.members.get(name)
        return member is not None and (order_id in member.ids_today or order_id in member.orders)

    def stopped(self) -> list[tuple[str, str | None]]:
        pairs = [(name, client) for name, each in self.members.items() for client in each.stopped]
        return sorted(pairs, key=lambda pair: (pair[0], pair[1] is not None, pair[1]))

    def next_in_sequence(self) -> int:
        self.sequence += 1
        return self.sequence

    def wake(self, instrument: "Instrument", at_ms: int) -> None:
        """See that an instrument's timers are looked at no later than `at_ms`."""
        if at_ms < instrument.wake_ms:
            instrument.wake_ms = at_ms
            heappush(self.timers, (at_ms, instrument.symbol))
