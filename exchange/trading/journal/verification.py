"""An audit of a shard's journal: the hash chain, a replay, and the snapshots."""

from dataclasses import dataclass

from django.db.models import Max

from exchange.engine.core import BEHAVIOUR
from exchange.trading.journal import reading, snapshots
from exchange.trading.journal.models import Batch, JournalError, Snapshot
from exchange.trading.journal.state import State


@dataclass
class Verified:
    batches: int = 0
    replayed: int = 0
    """Commands. Those of an earlier engine behaviour are checked by their hashes alone."""
    snapshots: int = 0
    last_hash: str = ""


def verify(shard: int) -> Verified:
    """Raises JournalError at the first fault. It is safe while the worker runs."""
    saved = {snapshot.sequence: snapshot for snapshot in Snapshot.objects.filter(shard=shard)}
    last = Batch.objects.filter(shard=shard).aggregate(last=Max("sequence"))["last"] or 0
    earlier = [sequence for sequence, each in saved.items() if each.behaviour != BEHAVIOUR]
    state = snapshots.restore(saved[max(earlier)]) if earlier else State(shard)
    result = Verified()
    for batch in reading.batches(shard, until=max(last, reading.head(shard), *saved)):
        result.batches, result.last_hash = batch.sequence, batch.hash
        if batch.sequence <= state.sequence:
            continue
        state.replay(batch)
        if snapshot := saved.get(batch.sequence):
            if snapshots.encode(snapshots.restore(snapshot)) != snapshots.encode(state):
                raise JournalError(f"{snapshot} differs from the replayed state.")
            result.snapshots += 1
    result.replayed = state.unsnapshotted
    return result
