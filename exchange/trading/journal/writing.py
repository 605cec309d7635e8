"""Running commands and committing them, with their events, as the journal's next batch."""

from functools import lru_cache

import msgspec

from exchange.engine.commands import Cross, NewOrder
from exchange.engine.core import BEHAVIOUR
from exchange.engine.events import Event, Rejected
from exchange.engine.terms import Origin
from exchange.trading.journal import codec
from exchange.trading.journal.codec import Entry
from exchange.trading.journal.lease import Tenure
from exchange.trading.journal.models import Batch
from exchange.trading.journal.state import OrderKey, State

_Acceptances = dict[OrderKey, tuple[int, Entry]]


class Writer:
    """Nobody may hear of what `run` returns until `commit` has returned.

    If `commit` raises, the state is ahead of the journal and must be thrown away.
    """

    def __init__(self, state: State, tenure: Tenure) -> None:
        self.state = state
        self.tenure = tenure
        self.pending: list[tuple[int, Entry]] = []
        """Uncommitted entries, each with the engine's time once it had run."""
        self._start_ms = state.engine.now_ms
        self._committed_acceptances = lru_cache(maxsize=32)(self._read_acceptances)

    def run(
        self, command: codec.AnyCommand, author: str = "", reason: str = "", decision: int = 0
    ) -> list[Event]:
        events = self.state.apply(command, decision, author)
        entry = Entry(command, events, author, reason, decision)
        self.pending.append((self.state.engine.now_ms, entry))
        return events

    def first_answer(self, command: NewOrder | Cross) -> tuple[int, int, list[Event]] | None:
        """The batch, time and events with which this very order was accepted, if it is a resend."""
        key = (command.member, command.id)
        sequence = self.state.accepted_in.get(key)
        if sequence is None or not self.state.id_taken(*key):
            return None
        committed = sequence <= self.state.sequence
        found = self._committed_acceptances(sequence) if committed else _acceptances(self.pending)
        at_ms, first = found[key]
        return (sequence, at_ms, first.events) if _same_order(first.command, command) else None

    def commit(self) -> list[tuple[int, Entry]]:
        """Make the pending entries durable, and return them."""
        state, entries = self.state, self.pending
        if not entries:
            return []
        batch = Batch(
            shard=state.shard,
            sequence=state.sequence + 1,
            format=codec.FORMAT,
            behaviour=BEHAVIOUR,
            start_ms=self._start_ms,
            payload=codec.encode([entry for _, entry in entries]),
            previous_hash=state.hash,
        )
        batch.hash = batch.computed_hash()
        with self.tenure.writing(sequence=batch.sequence):
            batch.save(force_insert=True)
        state.sequence, state.hash = batch.sequence, batch.hash
        self.pending, self._start_ms = [], state.engine.now_ms
        return entries

    def _read_acceptances(self, sequence: int) -> _Acceptances:
        batch = Batch.objects.get(shard=self.state.shard, sequence=sequence)
        return _acceptances(list(batch.timed_entries()))


def _acceptances(entries: list[tuple[int, Entry]]) -> _Acceptances:
    return {
        (entry.command.member, entry.command.id): (at_ms, entry)
        for at_ms, entry in entries
        if isinstance(entry.command, NewOrder | Cross) and not isinstance(entry.events[0], Rejected)
    }


def _same_order(first: codec.AnyCommand, again: NewOrder | Cross) -> bool:
    """Whether two commands have the same terms. Who sends them, and `confirm`, are not terms."""
    return isinstance(first, NewOrder | Cross) and _terms(first) == _terms(again)


def _terms(command: NewOrder | Cross) -> tuple[object, ...]:
    if isinstance(command, NewOrder):
        return command.symbol, command.terms, _unsigned(command.origin)
    origins = _unsigned(command.buy_origin), _unsigned(command.sell_origin)
    return command.symbol, command.price, command.qty, origins


def _unsigned(origin: Origin) -> Origin:
    return msgspec.structs.replace(origin, trader="", connection="")
