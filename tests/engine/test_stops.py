"""Detailed Rules IV § 18."""

import pytest

from tests.engine.market import TUESDAY, Market


@pytest.fixture
def market():
    return Market()


def activated(result):
    return [event["id"] for event in result.of("modified") if event["cause"] == "stop_activated"]


def test_a_stop_lies_beyond_the_last_trade_and_its_limit_beyond_the_stop(market):
    market.trade("61")
    assert market.tries.sell("t", 1, type="stop_loss", stop="61").reason == "stop_reached"
    refusal = market.tries.sell("t", 1, "60.51", type="stop_limit", stop="60.50")
    assert refusal.reason == "limit_before_stop"
    market.sell("t", 1, "60.50", type="stop_limit", stop="60.50")
    assert market.tries.modify("t", stop="61.50").reason == "stop_reached"


def test_a_waiting_stop_is_hidden_and_can_be_cancelled(market):
    market.buy("t", 10, type="stop_loss", stop="61")
    assert market["bids", "orders"] == ([], {"t": 10})
    assert market.cancel("t").removed == {"t": "cancelled"}
    assert activated(market.trade("61")) == []


def test_a_filled_stop_is_not_left_behind(market):
    market.buy("b1", 10, "58")
    market.sell("t", 10, type="stop_loss", stop="59")
    assert market.trade("59").trades[-1] == ("b1", "t", 10, "58.00")
    assert market.tries.cancel("t").reason == "unknown_order"
    assert activated(market.trade("58")) == []
    assert market["orders"] == {}


def test_any_trade_of_a_sweep_arms_stops_and_buys_enter_before_sells(market):
    for id, stop in (("low", "59.50"), ("high", "59.80")):
        market.sell(id, 1, "59.40", type="stop_limit", stop=stop)
    for id, stop in (("far", "60.50"), ("near", "60.10"), ("later", "60.10"), ("not", "60.51")):
        market.buy(id, 1, "61", type="stop_limit", stop=stop)
    market.sell("s1", 1, "59.50")
    market.sell("s2", 1, "60.50")
    assert activated(market.buy("b1", 2, "60.50"))[:5] == ["near", "later", "far", "high", "low"]


def test_an_activated_stop_takes_its_priority_from_its_activation(market):
    market.buy("t", 10, "60.50", type="stop_limit", stop="60.50")
    market.sell("s1", 5, "60.50")
    market.buy("b1", 10, "60.50")
    assert market.sell("s2", 6, "60.50").trades == [
        ("b1", "s2", 5, "60.50"),
        ("t", "s2", 1, "60.50"),
    ]


def test_stops_stay_out_of_the_opening_auction_and_enter_after_it():
    market = Market(at="08:30")
    market.buy("t", 10, type="stop_loss", stop="61")
    market.sell("s1", 15, "61")
    market.buy("b1", 5, "61")
    assert market["tov"] == 5
    assert market.at("09:00").trades == [("b1", "s1", 5, "61.00"), ("t", "s1", 10, "61.00")]


def test_a_stop_armed_by_the_close_enters_the_book_after_trading_at_last(market):
    market.buy("t", 10, "61", type="stop_limit", stop="61", validity="gtc")
    market.buy("gone", 10, "61", type="stop_limit", stop="61", validity="gtc")
    market.at("16:50")
    market.trade("61")
    market.at("17:00")
    assert market.sell("s1", 10, "61").trades == []
    market.cancel("gone")
    market.at("08:30", TUESDAY)
    assert market["bids"] == [["61.00", 10]]


def test_stops_armed_by_the_order_that_halts_trading_join_the_halting(market):
    market.buy("t", 10, type="stop_loss", stop="61")
    market.sell("s1", 10, "61")
    market.sell("s2", 50, "64")
    market.buy("b1", 20, "64")
    assert market["phase", "bids"] == ("halted", [[None, 10], ["64.00", 10]])


def test_a_chain_of_ten_thousand_stops_runs_without_recursion():
    market = Market(restarts=False, tick="0.01", collars=False)
    prices = [f"{60.01 + number / 100:.2f}" for number in range(10_001)]
    for number, price in enumerate(prices):
        market.sell(f"s{number}", 1, price)
    for number, price in enumerate(prices[:-1]):
        market.buy(f"t{number}", 1, type="stop_loss", stop=price)
    assert [price for *_, price in market.buy("b1", 1, "60.01").trades] == prices
    assert market["orders"] == {}
