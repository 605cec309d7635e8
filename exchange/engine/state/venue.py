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


class Venue:
    def __init__(self) -> None:
        self.now_ms = 0
        self.today = date.min
        self.midnight_ms = NEVER
        self.calendar = Calendar()
        self.seed = 0
        self.sequence = 0
        """The last order number or time priority given out."""
        self.sequence_at_midnight = 0
        self.trades = 0
        self.instruments: dict[str, Instrument] = {}
        self.ids: dict[str, dict[str, Order | None]] = {}
        """By member and id: a live order, or None for one that was accepted today and is over."""
        self.stopped: set[tuple[str, str | None]] = set()
        self.origins: dict[Origin, Origin] = {}
        """Today's origins, so that orders with equal ones hold a single copy."""
        self.timers: list[tuple[int, str]] = []
        """A heap of instants and symbols. An entry counts while it equals its `wake_ms`."""
        self.events: list[Event] = []
        """Those of the command in hand."""

    def instrument(self, symbol: str) -> "Instrument":
        instrument = self.instruments.get(symbol)
        if instrument is None:
            raise refusal("unknown_instrument", symbol=symbol)
        return instrument

    def order(self, member: str, order_id: str) -> Order:
        ids = self.ids.get(member)
        order = None if ids is None else ids.get(order_id)
        if order is None:
            raise refusal("unknown_order", id=order_id)
        return order

    def id_taken(self, member: str, order_id: str) -> bool:
        return order_id in self.ids.get(member, ())

    def next_in_sequence(self) -> int:
        self.sequence += 1
        return self.sequence

    def wake(self, instrument: "Instrument", at_ms: int) -> None:
        """See that an instrument's timers are looked at no later than `at_ms`."""
        if at_ms < instrument.wake_ms:
            instrument.wake_ms = at_ms
            heappush(self.timers, (at_ms, instrument.symbol))
