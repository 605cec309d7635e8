"""The journal's format: what a row holds, and how it is chained to the one before."""

import hashlib
from typing import Final

from msgspec import Struct, msgpack

from exchange.engine.commands import Command
from exchange.engine.events import Event, Rejected
from exchange.trading.gate.permissions import GateCommand

FORMAT: Final = 1
"""MessagePack, with structs as arrays. A new field at the end, with a default, keeps the format."""
NO_HASH: Final = "0" * 64

AnyCommand = Command | GateCommand
Bytes = bytes | bytearray | memoryview


class Entry(Struct, array_like=True):
    """A command and all that came of it."""

    command: AnyCommand
    events: list[Event]
    author: str = ""
    """The id of the user behind it. Empty for the exchange's own, such as the clock's."""
    reason: str = ""
    decision: int = 0
    """Its position in the outbox, if it came from there."""


class Header(Struct, array_like=True):
    """The columns of a row that its hash covers, besides the payload."""

    shard: int
    sequence: int
    format: int
    behaviour: int
    start_ms: int
    previous_hash: str


encode: Final = msgpack.Encoder().encode
_entries: Final = msgpack.Decoder(list[Entry])
_command: Final = msgpack.Decoder(AnyCommand)
_refusal: Final = msgpack.Decoder(Rejected)


def decode_entries(payload: Bytes) -> list[Entry]:
    return _entries.decode(payload)


def decode_command(data: Bytes) -> AnyCommand:
    command: AnyCommand = _command.decode(data)
    return command


def decode_refusal(data: Bytes) -> Rejected:
    return _refusal.decode(data)


def chain_hash(header: Header, payload: Bytes) -> str:
    digest = hashlib.sha256(encode(header))
    digest.update(payload)
    return digest.hexdigest()
