import pytest
from django.db import OperationalError, transaction

from exchange import bus
from exchange.engine import commands
from exchange.engine.events import Trade
from exchange.trading import market_state, outbox, protocol
from exchange.trading.journal import lease, reading
from exchange.trading.journal.models import Batch
from exchange.trading.shards import SHARD
from tests import people
from tests.trading.rig import order

pytestmark = pytest.mark.django_db(databases="__all__")


def journalled(kind):
    entries = [entry for batch in reading.batches(SHARD) for entry in batch.entries()]
    return [entry for entry in entries if isinstance(entry.command, kind)]


def test_an_answer_names_the_batch_that_holds_its_command_and_author(rig):
    [answer] = rig.send(order("a"))

    entry = Batch.objects.get(sequence=answer.sequence).entries()[-1]
    assert (entry.command, entry.events, entry.author) == (order("a"), answer.events, "7")


def test_nobody_hears_of_an_order_whose_batch_was_not_committed(rig, monkeypatch):
    def disk_is_full(*args, **kwargs):
        raise OperationalError("database or disk is full")

    reply_to = rig.post(order("a"))
    with monkeypatch.context() as patch:
        patch.setattr(Batch, "save", disk_is_full)
        with pytest.raises(OperationalError):
            rig.worker.turn()

    assert bus.connection().llen(reply_to) == 0
    assert market_state.views("DEMO").quote.bids == []
    rig.restart()
    assert rig.engine.open_orders("DEMO") == []


@pytest.mark.parametrize("between", ["nothing", "crash", "clean stop"])
def test_a_resend_gets_the_first_answer_and_no_second_order(rig, between):
    rig.send(order("ask", "sell", 4, member="B"))
    [first] = rig.send(order("a"))
    if between == "clean stop":
        rig.worker.finish()
    if between != "nothing":
        rig.restart()

    assert rig.send(order("a")) == [first]
    assert rig.engine.open_orders("DEMO") == [("A", "a", 6)]


def test_a_resend_in_the_same_batch_gets_the_first_answer(rig):
    first, again = rig.send(order("a"), order("a", confirm=True))

    assert first == again
    assert len(journalled(commands.NewOrder)) == 1


def test_a_resent_cross_trades_once(rig):
    cross = commands.Cross("DEMO", "A", "x", 600_000, 1_000)
    [first] = rig.send(cross)

    assert [event.qty for event in first.events if isinstance(event, Trade)] == [1_000]
    assert rig.send(cross) == [first]
    assert rig.engine.quote("DEMO").volume == 1_000


def test_the_same_id_with_other_terms_is_a_duplicate(rig):
    _, other_terms, other_member = rig.send(order("a"), order("a", qty=11), order("a", member="B"))

    assert other_terms.events[0].reason == "duplicate_id"
    assert other_member.events[0].member == "B"


def test_a_refused_order_leaves_its_id_free(rig):
    refused, accepted = rig.send(order("a", price="70.00"), order("a", price="70.00", confirm=True))

    assert refused.events[0].reason == "confirmation_required"
    assert accepted.events[0].id == "a"
    assert rig.engine.open_orders("DEMO") == [("A", "a", 10)]


def test_the_next_day_an_id_is_free_unless_its_order_lives(rig, set_clock):
    day, lasting = rig.send(order("day"), order("gtc", validity="gtc"))
    set_clock("2026-12-22T10:00")

    day_again, lasting_again = rig.send(order("day"), order("gtc", validity="gtc"))

    assert day_again.events[0].number != day.events[0].number
    assert lasting_again == lasting


def test_a_command_that_waited_too_long_is_refused_and_not_run(rig):
    [answer] = rig.send(order("a"), patience_ms=-1)

    assert answer.outcome == "too_late"
    assert journalled(commands.NewOrder) == []


def test_a_new_worker_does_not_run_an_old_request_again(rig):
    rig.send(commands.CancelAll("A"))
    rig.restart()

    assert len(journalled(commands.CancelAll)) == 1


def test_a_second_worker_waits_for_the_lease(rig):
    with rig.worker.writer.tenure.writing():
        pass
    assert lease.acquire(SHARD) is None
    rig.worker.finish()
    assert lease.acquire(SHARD).epoch == 2


def test_a_stalled_worker_cannot_write_after_its_successor(rig):
    stalled = rig.worker
    rig.restart()
    reply_to = rig.post(order("late"))

    with pytest.raises(lease.LeaseLostError):
        stalled.turn()

    assert journalled(commands.NewOrder) == []
    assert bus.connection().llen(reply_to) == 0


def test_a_decision_applies_once_with_its_author_and_reason(rig):
    chair = people.user("chair")
    decision = outbox.decide(commands.Suspend("DEMO"), chair, "Inside information is due.")
    rig.turn()
    rig.restart()
    rig.project()

    [entry] = journalled(commands.Suspend)
    assert (entry.author, entry.reason) == (str(chair.pk), "Inside information is due.")
    assert outbox.await_outcome(decision, seconds=0)
    assert decision.refusal is None


def test_a_decision_that_was_rolled_back_never_reaches_the_engine(rig):
    with transaction.atomic():
        outbox.decide(commands.Suspend("DEMO"))
        transaction.set_rollback(True)
    rig.turn()

    assert rig.engine.quote("DEMO").phase == "continuous"


def test_a_decision_keeps_the_engines_refusal(rig):
    decision = outbox.decide(commands.Resume("DEMO"))
    rig.turn()
    rig.project()

    assert outbox.await_outcome(decision, seconds=0)
    assert decision.refusal.reason == "not_interrupted"


def test_the_clock_alone_opens_the_next_session_even_after_a_long_stop(rig, set_clock):
    rig.send(order("kept", validity="gtc"), order("lapses"))
    set_clock("2027-01-11T08:45")
    rig.restart()

    assert market_state.views("DEMO").quote.phase == "opening_call"
    assert rig.engine.open_orders("DEMO") == [("A", "kept", 10)]


def test_the_views_come_back_after_redis_is_emptied(rig):
    rig.send(order("a"))
    keys = protocol.keys
    bus.connection().delete(keys.requests, keys.pulse, keys.views)
    rig.worker.announcer._pulsed_ms = 0
    rig.turn()

    assert market_state.views("DEMO").quote.bids == [(600_000, 10, 1)]
