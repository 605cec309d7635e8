"""Saving a shard's state, and recovering it from the last snapshot and the batches since."""

import hashlib
from collections.abc import Callable
from typing import Final

from msgspec import Struct, msgpack

from exchange.engine.core import BEHAVIOUR, Engine
from exchange.trading.gate.core import Gate
from exchange.trading.journal import codec, reading
from exchange.trading.journal.lease import Tenure
from exchange.trading.journal.models import JournalError, Snapshot
from exchange.trading.journal.state import State

KEPT: Final = 2
"""For each engine behaviour. An earlier behaviour's last one is where a full replay starts."""


class _Saved(Struct, array_like=True):
    engine: bytes
    decision: int
    accepted_in: list[tuple[str, str, int]]
    gate: bytes = b""


def encode(state: State) -> bytes:
    accepted_in = [(*key, sequence) for key, sequence in state.accepted_in.items()]
    saved = _Saved(state.engine.snapshot(), state.decision, accepted_in, state.gate.snapshot())
    return codec.encode(saved)


def take(state: State, tenure: Tenure) -> None:
    if not state.unsnapshotted:
        return
    data = encode(state)
    with tenure.writing():
        Snapshot.objects.create(
            shard=state.shard,
            sequence=state.sequence,
            format=codec.FORMAT,
            behaviour=BEHAVIOUR,
            batch_hash=state.hash,
            state=data,
            checksum=hashlib.sha256(data).hexdigest(),
        )
        own = Snapshot.objects.filter(shard=state.shard, behaviour=BEHAVIOUR)
        kept = list(own.order_by("-sequence").values_list("pk", flat=True)[:KEPT])
        own.exclude(pk__in=kept).delete()
    state.unsnapshotted = 0


def restore(snapshot: Snapshot) -> State:
    if snapshot.format > codec.FORMAT or snapshot.behaviour > BEHAVIOUR:
        raise JournalError(f"{snapshot} needs a newer release.")
    if hashlib.sha256(snapshot.state).hexdigest() != snapshot.checksum:
        raise JournalError(f"{snapshot} is damaged. Delete it to replay the journal instead.")
    if snapshot.batch_hash != reading.hash_at(snapshot.shard, snapshot.sequence):
        raise JournalError(f"{snapshot} was taken from another journal.")
    try:
        saved = msgpack.decode(snapshot.state, type=_Saved)
        gate = Gate.restore(Engine.restore(saved.engine), saved.gate)
    except ValueError as error:
        raise JournalError(f"{snapshot} cannot be read: {error}.") from None
    return State(
        shard=snapshot.shard,
        gate=gate,
        sequence=snapshot.sequence,
        hash=snapshot.batch_hash,
        decision=saved.decision,
        accepted_in={(member, key): sequence for member, key, sequence in saved.accepted_in},
    )


def recover(shard: int, after_each_batch: Callable[[], None] = lambda: None) -> State:
    """The state after the journal's last batch. Raises JournalError if anything differs."""
    snapshot = Snapshot.objects.filter(shard=shard).order_by("sequence").last()
    state = restore(snapshot) if snapshot else State(shard)
    for batch in reading.batches(shard, after=state.sequence):
        state.replay(batch)
        after_each_batch()
    return state
