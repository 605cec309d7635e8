"""Telling the web processes what has been committed."""

from collections.abc import Iterable
from typing import Final

from redis.client import Pipeline

from exchange import bus, clock
from exchange.engine.events import Event, Rejected, Time
from exchange.engine.views import Oversight, Quote
from exchange.trading import protocol
from exchange.trading.journal.codec import Entry
from exchange.trading.journal.state import State
from exchange.trading.protocol import keys

DEPTH: Final = 20
"""Price levels on each side of a published book."""
_REPLY_LIFE_SECONDS: Final = 30
_NO_SEQUENCE: Final = -1


class Announcer:
    """Keeps Redis's copy of every view current, and starts over whenever Redis may have lost it."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._shown: dict[str, tuple[Quote, Oversight]] = {}
        self._announced = _NO_SEQUENCE
        self._pulsed_ms = 0

    def announce(
        self,
        entries: list[tuple[int, Entry]],
        replies: Iterable[tuple[str, protocol.Reply]] = (),
    ) -> None:
        """Publish a commit, and only then answer, so that a client finds its order in the book."""
        follows, self._announced = self._announced, _NO_SEQUENCE
        steps = bus.connection().pipeline()
        pulse_due = abs(self._pulsed_ms - clock.real_ms()) >= 1000 * protocol.PULSE_SECONDS
        if pulse_due and not bus.connection().exists(keys.pulse):
            follows = _NO_SEQUENCE
        if entries or pulse_due or follows == _NO_SEQUENCE:
            self._broadcast(steps, follows, _events(entries), pulse_due)
        for reply_to, reply in replies:
            steps.rpush(reply_to, protocol.encode(reply))
            steps.expire(reply_to, _REPLY_LIFE_SECONDS)
        steps.execute()
        self._announced = self._state.sequence
        if pulse_due:
            self._pulsed_ms = clock.real_ms()

    def start_over(self) -> None:
        self._announced = _NO_SEQUENCE

    def sign_off(self) -> None:
        bus.connection().delete(keys.pulse)

    def _broadcast(self, steps: Pipeline, follows: int, events: list[Event], pulse: bool) -> None:
        if follows == _NO_SEQUENCE:
            self._shown = {}
            steps.delete(keys.views)
            symbols = set(self._state.engine.symbols())
        else:
            symbols = {symbol for event in events if (symbol := getattr(event, "symbol", None))}
        quotes = [quote for symbol in symbols if (quote := self._refresh(steps, symbol))]
        sequence = self._state.sequence
        update = protocol.Update(follows, sequence, clock.now_ms(), events, quotes, pulse)
        if pulse:
            steps.set(keys.values_today, protocol.encode(self._state.gate.values_today()))
        steps.set(keys.pulse, sequence, ex=protocol.PULSE_LIFE_SECONDS)
        steps.publish(keys.updates, protocol.encode(update))

    def _refresh(self, steps: Pipeline, symbol: str) -> Quote | None:
        """Store an instrument's views, and return its quote if that has changed.

        An unchanged quote is not sent, since its timing alone would betray a waiting stop.
        """
        engine, before = self._state.engine, self._shown.pop(symbol, None)
        try:
            views = engine.quote(symbol, DEPTH), engine.oversight(symbol)
        except KeyError:
            steps.hdel(keys.views, symbol)
            return None
        self._shown[symbol] = views
        if views != before:
            stored = protocol.encode(protocol.Views(self._state.sequence, *views))
            steps.hset(keys.views, symbol, stored)
        return None if before and before[0] == views[0] else views[0]


def _events(entries: list[tuple[int, Entry]]) -> list[Event]:
    """A batch's events with their times. Refusals are for the sender alone."""
    events: list[Event] = []
    last_ms = None
    for at_ms, entry in entries:
        if at_ms != last_ms:
            events.append(Time(at_ms))
            last_ms = at_ms
        events.extend(event for event in entry.events if not isinstance(event, Rejected))
    return events
