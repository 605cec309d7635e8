"""Detailed Rules IV § 36-36a; ATS Trading Rules § 49-49a."""

import pytest

from tests.engine.market import Market


def cross(market, price, qty=1000, id="x"):
    return market.tries.do("cross", id=id, price=price, qty=qty)


@pytest.mark.parametrize(
    ("price", "reason"),
    [("58.99", "cross_price"), ("59", None), ("63.60", None), ("63.61", "cross_price")],
)
def test_the_price_lies_inside_the_spread_and_the_collars(price, reason):
    market = Market()
    market.buy("b1", 10, "59")
    assert cross(market, price).reason == reason
    assert market["orders"] == {"b1": 10}


def test_a_resting_market_order_bounds_the_price_at_the_last_trade():
    market = Market()
    market.trade("61")
    market.sell("s1", 10, type="market")
    assert cross(market, "61.01").reason == "cross_price"
    assert cross(market, "61").trades == [("x.buy", "x.sell", 1000, "61.00")]


def test_a_cross_moves_the_dynamic_collars_and_arms_stops():
    market = Market()
    market.sell("s1", 10, "63")
    market.buy("t", 10, type="stop_loss", stop="62")
    assert cross(market, "62").trades[1] == ("t", "s1", 10, "63.00")
    cross(market, "62", id="y")
    assert market["dynamic"] == ["58.28", "65.72"]


@pytest.mark.parametrize(
    ("class_key", "listing", "least"),
    [
        ("main.shares", {}, 600),
        ("newconnect.shares", {}, 200),
        ("main.debt", {"par": 100, "currency": "EUR"}, 120),
        ("catalyst.debt", {"par": 100, "currency": "EUR"}, 40),
        ("main.wig20", {"min_cross_value": "1000000"}, 20_000),
    ],
)
def test_a_cross_has_a_minimum_value(class_key, listing, least):
    market = Market(class_key, reference="50", **listing)
    assert cross(market, "50", least - 1).reason == "min_cross_value"
    assert cross(market, "50", least).reason is None


def test_a_call_takes_no_cross_and_trading_at_last_only_at_its_price():
    market = Market(at="16:55")
    assert cross(market, "60").reason == "cross_not_allowed"
    market.at("17:01")
    assert cross(market, "60.01").reason == "at_last_price"
    assert cross(market, "60").reason is None


def test_a_cross_takes_its_id_and_those_of_its_sides():
    market = Market()
    cross(market, "60")
    assert cross(market, "60").reason == "duplicate_id"
    assert market.tries.buy("x.buy", 1, "60").reason == "duplicate_id"
