"""What follows once trades are cancelled, whoever decided it."""

import pytest

from exchange.engine.events import TradeCancelled
from exchange.posttrade.models import ContractNote
from exchange.rulebook.money import parse
from exchange.trading import entry, reversals
from exchange.trading.journal import reading
from exchange.trading.models import Candle, Order, Trade
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")


def cancel(*numbers, **options):
    return reversals.cancel(Trade.objects.filter(number__in=numbers), by=None, reason="", **options)


def figures(each):
    last = each.close if isinstance(each, Candle) else each.last
    return [
        price and price / 10_000 for price in (each.open, each.high, each.low, last)
    ], each.volume


def test_the_days_figures_candles_and_tape_follow_also_after_a_restart_and_a_rebuild(market):
    market.trade("A", "B", 10, "60.00")
    market.trade("A", "B", 5, "59.00")
    market.at("10:05")
    market.trade("A", "B", 100, "62.00")
    cancel(3)
    market.settle()

    for _again in range(2):
        quote = market.quote()
        assert figures(quote) == ([60, 60, 59, 59], 15)
        assert (quote.trades, quote.turnover) == (2, parse(895))
        assert quote.dynamic_reference == parse(59)
        assert [figures(each) for each in Candle.objects.all()] == [figures(quote)] * 2
        tape = people.api(market.chair).get("/api/v1/instruments/DEMO/trades/").json()["results"]
        assert [bool(trade["cancelled_at"]) for trade in tape] == [True, False, False]
        assert ContractNote.objects.standing().count() == 4
        market.rig.restart()
        tables.clear(SHARD)
        market.settle()


def test_the_unfilled_part_of_an_order_lives_on(market):
    offer = market.enter("B", "sell", 100, "60.00")
    bid = market.enter("A", "buy", 30, "60.00")
    cancel(1)
    market.settle()
    rows = {row.order_id: (row.status, row.filled, row.open_qty) for row in Order.objects.all()}
    assert rows == {offer: ("open", 0, 70), bid: ("cancelled", 0, 0)}
    assert (market.quote().last, market.quote().asks) == (None, [(parse(60), 70, 1)])
    market.enter("A", "buy", 70, "60.00")
    assert Order.objects.get(order_id=offer).status == "filled"


def test_trades_that_overtake_a_reversal_keep_their_place_in_the_figures(market):
    market.trade("A", "B", 10, "63.00")
    for price in ("61.00", "62.00", "60.00", "60.50"):
        market.trade("C", "D", 1, price, project=False)
    cancel(1)
    market.settle()
    market.settle()
    assert figures(market.quote()) == ([61, 62, 60, 60.5], 4)


def test_a_trade_is_reversed_once_however_often_it_is_asked(market):
    market.trade("A", "B", 10, "60.00")
    market.trade("A", "B", 5, "61.00")
    market.trade("A", "B", 1, "62.00")
    cancel(3)
    cancel(2, 3)
    market.settle()
    assert cancel(2, 3) == []
    assert figures(market.quote()) == ([60, 60, 60, 60], 10)


def test_a_cancelled_opening_price_is_no_longer_the_reference(market):
    market.at("2026-12-22T08:45")
    market.trade("A", "B", 10, "63.00")
    market.at("2026-12-22T09:05")
    assert market.quote().reference == parse(63)
    cancel(1)
    market.settle()
    assert (market.quote().reference, market.quote().dynamic_reference) == (parse(60), parse(60))


def test_a_reversal_after_the_close_changes_the_next_days_reference(market):
    market.trade("A", "B", 10, "61.00")
    market.trade("A", "B", 10, "63.00")
    market.at("17:10")
    cancel(2)
    market.at("2026-12-22T08:45")
    assert market.quote().reference == parse(61)


def test_each_party_hears_of_its_own_side_only(market):
    market.trade("A", "B", 10, "60.00")
    cancel(1)
    market.settle()
    events = [
        e for batch in reading.batches(SHARD) for each in batch.entries() for e in each.events
    ]
    cancelled = [event for event in events if isinstance(event, TradeCancelled)]
    [(_member, heard)] = entry.private_events(cancelled, 0, "AA".__eq__)
    assert (heard["event"], heard["side"], heard["id"]) == ("trade_cancelled", "buy", "order-2")
    assert "BB" not in str(heard)
