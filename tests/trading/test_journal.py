import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connections, transaction

from exchange import append_only
from exchange.engine.events import Trade
from exchange.trading.journal import codec, reading, snapshots, verification
from exchange.trading.journal.models import Batch, JournalError, Snapshot
from exchange.trading.shards import SHARD
from tests.trading.rig import order

pytestmark = pytest.mark.django_db(databases="__all__")


def execute(statement, *values):
    with connections[settings.JOURNAL_DATABASE].cursor() as cursor:
        cursor.execute(statement, values)


def tamper(statement, *values):
    append_only.remove_triggers(settings.JOURNAL_DATABASE)
    execute(statement, *values)


def forge(batch, entries):
    """Rewrites a batch together with its own hash."""
    batch.payload = codec.encode(entries)
    tamper(
        "UPDATE journal_batch SET payload = %s, hash = %s WHERE id = %s",
        *(batch.payload, batch.computed_hash(), batch.pk),
    )


@pytest.fixture
def traded(rig):
    """The batch in which 4 traded, between two others."""
    rig.send(order("a"))
    [answer] = rig.send(order("b", "sell", 4, member="B"))
    rig.send(order("c"))
    return Batch.objects.get(sequence=answer.sequence)


@pytest.mark.parametrize("snapshot_after", [None, 0, 1, 2])
def test_recovery_keeps_each_order_in_its_place_in_the_queue(rig, snapshot_after):
    for position, id in enumerate("abc"):
        rig.send(order(id))
        if position == snapshot_after:
            snapshots.take(rig.worker.state, rig.worker.writer.tenure)
    rig.restart()

    [answer] = rig.send(order("sweep", "sell", 25, member="B"))

    fills = [(event.buy_id, event.qty) for event in answer.events if isinstance(event, Trade)]
    assert fills == [("a", 10), ("b", 10), ("c", 5)]


def test_a_clean_stop_leaves_nothing_to_replay(rig, traded):
    rig.worker.finish()

    assert Snapshot.objects.get().sequence == reading.head(SHARD)
    assert snapshots.recover(SHARD).unsnapshotted == 0


def test_only_the_latest_snapshots_are_kept(rig):
    for id in "abcd":
        rig.send(order(id))
        snapshots.take(rig.worker.state, rig.worker.writer.tenure)

    head = reading.head(SHARD)
    assert sorted(Snapshot.objects.values_list("sequence", flat=True)) == [head - 1, head]


def test_a_sound_journal_verifies_with_its_snapshot(rig, traded):
    rig.worker.finish()

    result = verification.verify(SHARD)

    assert (result.batches, result.snapshots) == (Batch.objects.count(), 1)
    assert result.replayed == sum(len(batch.entries()) for batch in Batch.objects.all())


def test_the_database_refuses_to_change_a_batch(traded):
    with pytest.raises(IntegrityError), transaction.atomic(settings.JOURNAL_DATABASE):
        execute("UPDATE journal_batch SET start_ms = 0")


def test_an_altered_batch_is_named(traded):
    tamper("UPDATE journal_batch SET start_ms = 0 WHERE id = %s", traded.pk)

    for check in (verification.verify, snapshots.recover):
        with pytest.raises(JournalError, match=f"Batch {traded.sequence} .* has been altered"):
            check(SHARD)


@pytest.mark.parametrize("offset", [0, 1], ids=["in the middle", "at the end"])
def test_a_missing_batch_is_named(traded, offset):
    tamper("DELETE FROM journal_batch WHERE sequence = %s", traded.sequence + offset)

    with pytest.raises(JournalError, match=f"Batch {traded.sequence + offset} .* is missing"):
        verification.verify(SHARD)


def test_a_batch_rewritten_with_its_hash_breaks_the_chain(traded):
    entries = traded.entries()
    entries[-1].author = "somebody else"
    forge(traded, entries)

    with pytest.raises(JournalError, match=f"Batch {traded.sequence + 1} .* does not follow"):
        verification.verify(SHARD)


def test_events_that_the_engine_would_not_give_stop_recovery(traded):
    entries = traded.entries()
    entries[-1].events.pop()
    forge(traded, entries)

    with pytest.raises(JournalError, match=f"Batch {traded.sequence} .* replays differently"):
        snapshots.recover(SHARD)


def test_a_damaged_snapshot_is_named_and_not_skipped(rig, traded):
    rig.worker.finish()
    Snapshot.objects.update(state=b"noise")

    with pytest.raises(JournalError, match=r"snapshot at batch \d+ .* is damaged"):
        snapshots.recover(SHARD)


def test_the_command_does_not_call_a_mistyped_directory_sound(set_clock, monkeypatch):
    monkeypatch.delenv("DATABASE_URL", raising=False)

    with pytest.raises(CommandError, match="There is no exchange in"):
        call_command("verify_journal")
