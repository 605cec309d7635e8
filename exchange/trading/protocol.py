"""What the web processes and the matching worker say to each other through Redis.

None of it is stored, so it may change between releases.
"""

from collections.abc import Iterable, Iterator
from typing import Final, Literal

from msgspec import Struct, msgpack

from exchange import bus
from exchange.engine.commands import Cancel, CancelAll, Cross, Modify, NewOrder
from exchange.engine.events import Event, Time
from exchange.engine.views import Oversight, Quote
from exchange.trading.gate.permissions import Disconnect
from exchange.trading.shards import SHARD

MAX_WAIT_MS: Final = 5_000
"""A request that the worker reaches later than this is refused, not run."""
MAX_QUEUED: Final = 2_000
"""Requests in the stream beyond which the gateway refuses more."""
MAX_REQUEST_COMMANDS: Final = 200
PULSE_SECONDS: Final = 1
PULSE_LIFE_SECONDS: Final = 4
"""How long after its last pulse a worker counts as down."""
CONNECTION_LIFE_SECONDS: Final = 3
"""How long a connection that cancels on disconnect counts as open after its last sign of life."""

MemberCommand = NewOrder | Cross | Modify | Cancel | CancelAll | Disconnect


class Item(Struct, array_like=True):
    command: MemberCommand
    author: str


class Request(Struct, array_like=True):
    """Commands to run in order. The worker pushes one `Reply` onto the list `reply_to`."""

    reply_to: str
    token: int
    deadline_ms: int
    """In real time, which the demo's clock does not move."""
    items: list[Item]


class Answer(Struct, array_like=True):
    """What became of a command.

    Only "done" has events. After "unknown" the command may or may not have run, and after the
    others it has not.
    """

    outcome: Literal["done", "too_late", "unavailable", "overloaded", "unknown"]
    sequence: int = 0
    """The journal's batch that holds it."""
    at_ms: int = 0
    events: list[Event] = []


class Reply(Struct, array_like=True):
    token: int
    answers: list[Answer]


class Update(Struct, array_like=True):
    """What the worker broadcasts after each commit, and once a second."""

    follows: int
    """The `sequence` of the update before, by which a listener notices a gap."""
    sequence: int
    at_ms: int
    events: list[Event] = []
    """A `Time` event comes before those of each instant."""
    quotes: list[Quote] = []
    """The public views that have changed."""
    pulse: bool = False
    """True about once a second, whatever the load."""


class Views(Struct, array_like=True):
    """An instrument as of the journal's batch `sequence`."""

    sequence: int
    quote: Quote
    oversight: Oversight


class _Keys:
    """Resolved on use, since the prefix is a setting."""

    @property
    def requests(self) -> str:
        return bus.key("requests", SHARD)

    @property
    def pulse(self) -> str:
        return bus.key("pulse", SHARD)

    @property
    def views(self) -> str:
        return bus.key("views", SHARD)

    @property
    def updates(self) -> str:
        return bus.key("updates", SHARD)

    @property
    def access(self) -> str:
        return bus.key("access")

    @property
    def values_today(self) -> str:
        return bus.key("values-today", SHARD)

    def connection(self, name: str) -> str:
        return bus.key("connections", name)


keys: Final = _Keys()
encode: Final = msgpack.Encoder().encode
decode_request: Final = msgpack.Decoder(Request).decode
decode_reply: Final = msgpack.Decoder(Reply).decode
decode_update: Final = msgpack.Decoder(Update).decode
decode_views: Final = msgpack.Decoder(Views).decode

REQUEST_FIELD: Final = b"request"
WAKE_FIELD: Final = b"wake"


def wake_worker() -> None:
    """Have the worker look at the outbox and the clock now."""
    bus.connection().xadd(keys.requests, {WAKE_FIELD: b""})


def timed(events: Iterable[Event], at_ms: int) -> Iterator[tuple[int, Event]]:
    """Each event with its time, which is `at_ms` until a `Time` event says otherwise."""
    for event in events:
        if isinstance(event, Time):
            at_ms = event.at_ms
        else:
            yield at_ms, event
