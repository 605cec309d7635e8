"""A shard's state: the engine, its gate, and what the worker must remember beside it.

Running and replaying go through the same code, so recovery cannot drift from live trading.
"""

from dataclasses import dataclass, field

from exchange.engine.commands import Clock, Cross, NewOrder
from exchange.engine.core import BEHAVIOUR, Engine
from exchange.engine.events import DayStarted, Event, Rejected
from exchange.trading.gate.core import Gate
from exchange.trading.journal import codec
from exchange.trading.journal.models import Batch, JournalError

OrderKey = tuple[str, str]
"""A member and its order id."""


@dataclass
class State:
    shard: int
    gate: Gate = field(default_factory=lambda: Gate(Engine()))
    sequence: int = 0
    hash: str = codec.NO_HASH
    decision: int = 0
    """The outbox position of the last decision that was applied."""
    accepted_in: dict[OrderKey, int] = field(default_factory=dict)
    """For each order id that is taken, the batch that holds its first answer."""
    unsnapshotted: int = 0
    """Commands since the last snapshot."""

    @property
    def engine(self) -> Engine:
        return self.gate.engine

    def apply(self, command: codec.AnyCommand, decision: int = 0, author: str = "") -> list[Event]:
        """Run a command as part of the batch after `sequence`."""
        events = self.gate.apply(command, author)
        self.unsnapshotted += 1
        self.decision = decision or self.decision
        if isinstance(command, NewOrder | Cross):
            if events and not isinstance(events[0], Rejected):
                self.accepted_in[command.member, command.id] = self.sequence + 1
        elif isinstance(command, Clock) and any(isinstance(e, DayStarted) for e in events):
            self.accepted_in = {k: v for k, v in self.accepted_in.items() if self.id_taken(*k)}
        return events

    def id_taken(self, member: str, order_id: str) -> bool:
        """Whether the engine holds this id, as an order's or as a cross order's."""
        taken = self.engine.id_taken
        return taken(member, order_id) or taken(member, f"{order_id}.buy")

    def replay(self, batch: Batch) -> None:
        """Run a stored batch again. Raises JournalError unless it gives the same events."""
        for number, entry in enumerate(batch.entries(), start=1):
            events = self.apply(entry.command, entry.decision, entry.author)
            if events != entry.events:
                raise JournalError(_difference(batch, number, entry, events))
        self.sequence, self.hash = batch.sequence, batch.hash


def _difference(batch: Batch, number: int, entry: codec.Entry, events: list[Event]) -> str:
    text = (
        f"{batch} replays differently at command {number}, {entry.command!r:.300}. "
        f"The journal has {entry.events!r:.600}, and the engine gives {events!r:.600}."
    )
    if batch.behaviour != BEHAVIOUR:
        text += (
            " Another release wrote this batch. Start that release and stop it cleanly, "
            "which takes a snapshot, and then upgrade."
        )
    return text
