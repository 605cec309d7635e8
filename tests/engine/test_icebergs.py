"""Detailed Rules IV § 30 and § 34."""

import pytest

from tests.engine.market import Market


@pytest.fixture
def market():
    return Market()


def test_a_refilled_part_queues_behind_what_is_disclosed(market):
    market.sell("iceberg", 1000, "60", display=100)
    market.sell("plain", 50, "60")
    market.buy("b1", 100, "60")
    assert market["asks"] == [["60.00", 150]]
    assert market.buy("b2", 60, "60").trades == [
        ("b2", "plain", 50, "60.00"),
        ("b2", "iceberg", 10, "60.00"),
    ]


def test_hidden_parts_go_by_acceptance_even_after_a_refill(market):
    market.sell("first", 1000, "60", display=100)
    market.sell("second", 1000, "60", display=100)
    market.buy("b1", 100, "60")
    fills = [(sell, qty) for _, sell, qty, _ in market.buy("b2", 500, "60").trades]
    assert fills == [("second", 100), ("first", 100), ("first", 300)]
    assert market.buy("b3", 1, "60").trades == [("b3", "first", 1, "60.00")]


def test_hidden_volume_trades_before_a_worse_price_and_no_refill_crosses_the_book(market):
    market.sell("iceberg", 1000, "60", display=10)
    market.sell("worse", 10, "60.01")
    assert market.buy("b1", 1020, "60.01").trades[-1] == ("b1", "worse", 10, "60.01")
    assert market["bids", "asks"] == ([["60.01", 10]], [])


def test_an_incoming_iceberg_trades_whole_and_then_discloses_one_part(market):
    market.sell("s1", 750, "60")
    assert market.buy("b1", 1000, "60", display=100).trades == [("b1", "s1", 750, "60.00")]
    assert market["bids", "orders"] == ([["60.00", 100]], {"b1": 250})


def test_the_last_part_may_be_smaller_than_the_disclosed_size(market):
    market.sell("s1", 1000, "60", display=300)
    market.buy("b1", 950, "60")
    assert market["asks"] == [["60.00", 50]]


def test_fill_or_kill_counts_hidden_volume(market):
    market.sell("s1", 1000, "60", display=10)
    market.buy("b1", 1000, "60", validity="fok")
    assert market["volume"] == 1000


def test_a_call_shows_the_disclosed_part_but_the_auction_uses_all():
    market = Market(at="08:30")
    market.sell("iceberg", 1000, "60", display=100)
    market.sell("plain", 50, "60")
    market.buy("b1", 600, "60")
    assert market["asks", "top", "tov"] == ([["60.00", 150]], "60.00", 150)
    assert market.oversight()["auction_volume"] == 600
    assert market.at("09:00").trades == [("b1", "iceberg", 600, "60.00")]
    assert market["asks"] == [["60.00", 150]]


@pytest.mark.parametrize(("currency", "least"), [("PLN", 1000), ("EUR", 200)])
def test_the_minimum_value_depends_on_the_currency(currency, least):
    market = Market(reference="50", currency=currency)
    assert market.tries.buy("b1", least - 1, "50", display=10).reason == "min_iceberg_value"
    market.buy("b1", least, "50", display=10)


def test_ten_trading_units_must_be_disclosed():
    market = Market(trading_unit=5)
    assert market.tries.buy("b1", 1000, "60", display=45).reason == "min_display"
    market.buy("b1", 1000, "60", display=50)


def test_a_small_remainder_may_change_anything_but_its_volume_and_limit(market):
    market.sell("s1", 1000, "60", display=100)
    market.buy("b1", 500, "60")
    market.modify("s1", validity="gtc", display=50)
    assert market.tries.modify("s1", price="60.10").reason == "min_iceberg_value"
    assert market.tries.modify("s1", qty=1333).reason == "min_iceberg_value"
    market.modify("s1", qty=1334)
