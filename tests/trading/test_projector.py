from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.engine import commands
from exchange.rulebook import money, times
from exchange.trading import history, outbox
from exchange.trading.models import Candle, Order, Trade
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from tests.trading.rig import order

pytestmark = pytest.mark.django_db(databases="__all__")


def statuses():
    return {row.order_id: (row.status, row.filled, row.open_qty) for row in Order.objects.all()}


def trade(rig, id, qty, price):
    rig.send(order(f"{id}-sell", "sell", qty, price, member="B"), order(id, "buy", qty, price))


def figures(candle):
    prices = (candle.open, candle.high, candle.low, candle.close, candle.turnover)
    return (*map(money.to_text, prices), candle.volume)


def test_orders_follow_fills_changes_cancellations_and_expiry(rig, set_clock):
    rig.send(order("part"), order("gone", price="59.00"), order("grown", price="58.00"))
    rig.project()
    rig.send(order("hit", "sell", 4, member="B"), commands.Cancel("A", "gone"))
    rig.send(commands.Modify("A", "grown", qty=30))
    rig.project()

    assert statuses() == {
        "part": ("open", 4, 6),
        "hit": ("filled", 4, 0),
        "gone": ("cancelled", 0, 0),
        "grown": ("open", 0, 30),
    }

    set_clock("2026-12-21T18:00")
    rig.turn()
    rig.project()
    assert statuses()["part"] == ("expired", 4, 0)


def test_an_auctions_trade_has_the_time_of_the_auction(rig, set_clock):
    set_clock("2026-12-22T08:45")
    trade(rig, "a", 10, "60.00")
    set_clock("2026-12-22T12:00")
    rig.turn()
    rig.project()

    assert times.to_text(Trade.objects.get().at_ms) == "2026-12-22T09:00:00+01:00"


def test_candles_add_up_across_steps_and_minutes(rig, set_clock):
    for minute, prices in (("10:05", ["60.00", "61.00", "59.50"]), ("10:06", ["60.50"])):
        for price in prices:
            set_clock(f"2026-12-21T{minute}:01")
            trade(rig, price, 10, price)
            rig.project()

    assert [figures(candle) for candle in history.candles("DEMO", "1m", 10)] == [
        ("60.00", "61.00", "59.50", "59.50", "1805.00", 30),
        ("60.50", "60.50", "60.50", "60.50", "605.00", 10),
    ]
    [day] = history.candles("DEMO", "1d", 10)
    assert figures(day) == ("60.00", "61.00", "59.50", "60.50", "2410.00", 40)


def test_a_rebuild_gives_the_same_tables_and_keeps_imported_history(rig):
    def contents():
        candles = [figures(each) for each in Candle.objects.order_by("interval", "start_ms")]
        return list(Order.objects.values()), list(Trade.objects.values()), candles

    history.record_days([history.Day("DEMO", date(2026, 12, 18), *[590_000] * 4, 5, 2_950_000)])
    for number, price in enumerate(["60.00", "60.10", "59.90"]):
        trade(rig, str(number), 10, price)
        rig.project()
    before = contents()

    tables.clear(SHARD)
    assert not Order.objects.exists()
    rig.project()

    assert contents() == before
    assert Candle.objects.filter(imported=True).count() == 1


def test_a_reader_learns_that_the_tables_are_behind(rig):
    rig.send(order("a"))
    assert not tables.wait_for(SHARD, seconds=0)
    rig.project()
    assert tables.wait_for(SHARD, seconds=0)


def test_a_failing_receiver_of_a_decision_is_logged_and_holds_up_no_order(rig, caplog):
    def fail(**signal):
        Order.objects.all().delete()
        raise ValueError("A fault in another app")

    outbox.decision_applied.connect(fail)
    try:
        rig.send(order("kept"))
        rig.project()
    finally:
        outbox.decision_applied.disconnect(fail)

    assert statuses() == {"kept": ("open", 0, 10)}
    assert "A fault in another app" in caplog.text


@pytest.mark.parametrize("number", ["-1e9999", "1e30"])
def test_the_tape_refuses_a_trade_number_that_no_column_holds(rig, client, number):
    rig.project()
    answer = client.get(f"/api/v1/instruments/DEMO/trades/?after={number}")
    assert (answer.status_code, list(answer.json()["fields"])) == (400, ["after"])


def test_the_outbox_is_locked_before_an_instrument_as_in_every_decision(rig, set_clock):
    rig.project()
    set_clock("2026-12-22T10:00")
    rig.turn()
    with CaptureQueriesContext(connection) as queries:
        rig.project()

    sql = " ".join(query["sql"] for query in queries)
    assert sql.index('FROM "trading_outbox"') < sql.index('UPDATE "trading_instrument"')


def test_the_outbox_is_locked_before_a_decisions_receivers_change_anything(rig):
    rig.project()
    outbox.decide(commands.Suspend("DEMO"))
    rig.turn()
    with CaptureQueriesContext(connection) as queries:
        rig.project()

    sql = " ".join(query["sql"] for query in queries)
    assert sql.index('FROM "trading_outbox"') < sql.index('UPDATE "trading_decision"')
