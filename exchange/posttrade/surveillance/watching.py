"""Runs the watcher over the journal, in a background job that the worker knows nothing of.

All that a step finds is stored in the transaction that moves the cursor, so it is stored once.
"""

from typing import Final

from django.db import transaction
from msgspec import msgpack

from exchange.posttrade.models import WatchCursor
from exchange.posttrade.surveillance import alerts, closing, ratios, reporting
from exchange.posttrade.surveillance.memory import Memory
from exchange.posttrade.surveillance.watcher import Watcher
from exchange.trading.journal import reading
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD

_ENTRIES_A_STEP: Final = 20_000


def catch_up() -> None:
    """Read as far as the projector has come, since a close is judged from its tables."""
    until = tables.position(SHARD)
    while step(until):
        pass


def step(until: int) -> bool:
    """Reads without a lock, and keeps its result only if no other run got there first."""
    cursor, _created = WatchCursor.objects.get_or_create(shard=SHARD)
    if cursor.sequence >= until:
        return False
    watcher = Watcher(msgpack.decode(cursor.memory, type=Memory) if cursor.memory else Memory())
    reached, entries, at_ms = cursor.sequence, 0, 0
    for batch in reading.batches(SHARD, cursor.sequence, until):
        for at_ms, entry in batch.timed_entries():
            watcher.read(at_ms, entry)
            entries += 1
        reached = batch.sequence
        if entries >= _ENTRIES_A_STEP:
            break
    watcher.layers.forget_before(at_ms)
    for close in watcher.closes:
        if close.session.continuous_until_ms:
            watcher.sightings.extend(closing.examine(*close))
    memory = msgpack.encode(watcher.memory)
    with transaction.atomic():
        unchanged = WatchCursor.objects.filter(shard=SHARD, sequence=cursor.sequence)
        # A rebuild may have emptied the tables from which the closes were judged.
        if tables.position(SHARD) < reached or not unchanged.update(
            sequence=reached, memory=memory
        ):
            return False
        ratios.add(watcher.counts)
        alerts.raise_for([*watcher.sightings, *ratios.judge(watcher.closes)])
        for moment, change in watcher.interruptions:
            reporting.interruption(moment, change)
        for reason, trades in watcher.reversals:
            reporting.reversal(reason, trades)
    return True
