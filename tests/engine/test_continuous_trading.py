"""Detailed Rules IV § 15-17, § 27-29, § 32 and § 35."""

import pytest

from tests.engine.market import Market


@pytest.fixture
def market():
    return Market()


def test_orders_trade_by_price_then_time_at_the_resting_price(market):
    market.buy("b1", 10, "59.90")
    market.buy("b2", 10, "60")
    market.buy("b3", 10, "60")
    assert market.sell("s1", 35, "59").trades == [
        ("b2", "s1", 10, "60.00"),
        ("b3", "s1", 10, "60.00"),
        ("b1", "s1", 10, "59.90"),
    ]
    assert market["bids", "asks"] == ([], [["59.00", 5]])


def test_the_days_figures_follow_its_trades(market):
    for price in ("60", "61", "59", "60.50"):
        market.trade(price)
    assert market["open", "high", "low", "last"] == ("60.00", "61.00", "59.00", "60.50")
    assert market["volume", "turnover", "trades", "close"] == (4, "240.50", 4, None)


def test_a_member_may_trade_with_itself(market):
    market.sell("s1", 5, "60", member="M1")
    assert market.buy("b1", 5, "60").trades == [("b1", "s1", 5, "60.00")]


def test_a_long_queue_is_served_in_order_despite_cancellations():
    market = Market(restarts=False)
    for number in range(600):
        market.sell(f"s{number}", 1, "60")
    for number in range(0, 600, 2):
        market.cancel(f"s{number}")
    sellers = [sell for _, sell, _, _ in market.buy("b1", 300, "60").trades]
    assert sellers == [f"s{number}" for number in range(1, 600, 2)]


def test_a_market_order_sweeps_and_its_remainder_rests_ahead_of_every_limit(market):
    market.buy("limit", 10, "59")
    market.sell("s1", 10, "60")
    market.sell("s2", 10, "61")
    assert [price for *_, price in market.buy("b1", 25, type="market").trades] == ["60.00", "61.00"]
    assert market["bids"] == [[None, 5], ["59.00", 10]]


@pytest.mark.parametrize(
    ("best_ask", "limit", "price"),
    [
        (None, "61", "60.00"),
        ("59.50", "61", "59.50"),
        ("59.50", "59", "59.00"),
        ("62", None, "60.00"),
    ],
)
def test_a_resting_market_order_trades_at_the_best_of_three_prices(market, best_ask, limit, price):
    market.sell("resting", 10, type="market")
    if best_ask:
        market.sell("s2", 10, best_ask)
    result = market.buy("b1", 10, limit, type="limit" if limit else "market")
    assert result.trades == [("b1", "resting", 10, price)]


def test_two_market_orders_trade_at_the_last_price(market):
    market.trade("61")
    market.buy("b1", 10, type="market")
    assert market.sell("s1", 10, type="market").trades == [("b1", "s1", 10, "61.00")]


def test_a_market_to_limit_order_takes_one_price_and_rests_there(market):
    market.buy("b1", 10, "60")
    market.buy("b2", 10, "59")
    result = market.sell("s1", 15, type="market_to_limit")
    assert result.trades == [("b1", "s1", 10, "60.00")]
    assert [(e["cause"], e["type"], e["price"]) for e in result.of("modified")] == [
        ("converted", "limit", "60.00")
    ]
    assert market["asks"] == [["60.00", 5]]


def test_a_market_to_limit_order_meets_a_lone_market_order_at_the_reference(market):
    market.sell("s1", 10, type="market")
    assert market.buy("b1", 15, type="market_to_limit").trades == [("b1", "s1", 10, "60.00")]
    assert market["bids"] == [["60.00", 5]]


def test_a_market_to_limit_order_needs_an_opposite_order(market):
    refusal = market.tries.buy("b1", 10, type="market_to_limit").refusal
    assert (refusal["reason"], refusal["rule"]) == (
        "no_opposite_order",
        "Detailed Rules IV § 17(7)",
    )


def test_fill_and_kill_never_rests(market):
    assert market.buy("b1", 10, "60", validity="fak").removed == {"b1": "not_filled"}
    market.sell("s1", 4, "60")
    result = market.buy("b2", 10, "60", validity="fak")
    assert (result.trades, result.removed) == ([("b2", "s1", 4, "60.00")], {"b2": "not_filled"})


def test_fill_or_kill_never_fills_in_part(market):
    market.sell("s1", 10, "60")
    market.sell("s2", 10, "60.10")
    market.sell("s3", 10, "60.20")
    assert market.buy("b1", 21, "60.10", validity="fok").trades == []
    assert len(market.buy("b2", 20, "60.10", validity="fok").trades) == 2
    assert market["orders"] == {"s3": 10}


@pytest.mark.parametrize("terms", [{"validity": "fok"}, {"min_qty": 20}])
def test_volume_outside_the_collars_does_not_count_and_halts_nothing(market, terms):
    market.sell("s1", 10, "63.60")
    market.sell("s2", 10, "63.61")
    result = market.buy("b1", 20, "64", **terms)
    assert (result.trades, result.removed) == ([], {"b1": "not_filled"})
    assert market["phase"] == "continuous"


def test_fill_and_kill_stops_at_the_collar_without_a_halting(market):
    market.sell("s1", 10, "63.60")
    market.sell("s2", 10, "63.61")
    assert market.buy("b1", 20, type="market", validity="fak").trades == [("b1", "s1", 10, "63.60")]
    assert market["phase", "dynamic_reference", "orders"] == ("continuous", "63.60", {"s2": 10})


def test_a_minimum_quantity_binds_only_on_entry(market):
    assert market.buy("b0", 50, "60", min_qty=1).removed == {"b0": "not_filled"}
    market.sell("s1", 30, "60")
    market.buy("b1", 50, "60", min_qty=30)
    market.modify("b1", price="60.01")
    assert market.sell("s2", 1, "60").trades == [("b1", "s2", 1, "60.01")]


def test_a_minimum_quantity_of_market_to_limit_counts_one_price(market):
    market.sell("s1", 10, "60")
    market.sell("s2", 10, "60.01")
    assert market.buy("b1", 20, type="market_to_limit", min_qty=11).removed == {"b1": "not_filled"}
