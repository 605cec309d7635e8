"""Detailed Rules IV § 61, § 67 and § 69."""

import pytest

from tests.engine.market import Market


@pytest.fixture
def wig20():
    """The dynamic collars are 58.20 to 61.80, and 10 of `b1` are held."""
    market = Market("main.wig20")
    market.sell("s1", 10, "61")
    market.sell("s2", 10, "63")
    result = market.buy("b1", 20, "65")
    assert (result.trades, result.held) == ([("b1", "s1", 10, "61.00")], {"b1": 10})
    return market


def test_a_held_remainder_is_outside_the_book_and_lapses_after_30_seconds(wig20):
    assert wig20["phase", "orders", "dynamic"] == ("continuous", {"s2": 10}, ["58.20", "61.80"])
    assert wig20.at("10:00:29.999").removed == {}
    assert wig20.at("10:00:30").removed == {"b1": "not_confirmed"}
    assert wig20.buy("b2", 10, "65").held == {"b2": 10}


def test_confirming_moves_the_collars_and_trades(wig20):
    result = wig20.buy("b2", 10, "65")
    assert (result.removed, result.trades) == ({"b1": "confirmed"}, [("b2", "s2", 10, "63.00")])
    assert wig20["dynamic_reference"] == "63.00"


@pytest.mark.parametrize(
    "other", [{"qty": 9}, {"price": "64"}, {"member": "M3"}, {"validity": "gtc"}]
)
def test_only_the_same_member_and_terms_confirm(wig20, other):
    result = wig20.buy("b2", **{"qty": 10, "price": "65", **other})
    assert (result.removed, list(result.held)) == ({}, ["b2"])
    assert wig20["dynamic_reference"] == "60.00"


def test_each_confirmation_moves_the_collars_one_step(wig20):
    wig20.modify("s2", price="65")
    assert wig20.buy("b2", 10, "65").held == {"b2": 10}
    assert wig20["dynamic"] == ["59.95", "63.65"]
    assert wig20.buy("b3", 10, "65").trades == [("b3", "s2", 10, "65.00")]


def test_a_confirmation_that_fits_the_old_collars_leaves_the_reference_to_its_trade(wig20):
    wig20.sell("s3", 10, "59")
    assert wig20.buy("b2", 10, "65").trades == [("b2", "s3", 10, "59.00")]
    assert wig20["dynamic_reference"] == "59.00"


def test_a_confirmation_first_takes_what_is_inside_the_old_collars(wig20):
    wig20.sell("s3", 4, "59")
    assert wig20.buy("b2", 10, "65").trades == [("b2", "s3", 4, "59.00"), ("b2", "s2", 6, "63.00")]


def test_a_confirmation_that_breaches_the_other_collar_is_held_again(wig20):
    wig20.sell("s3", 10, "58")
    assert wig20.buy("b2", 10, "65").held == {"b2": 10}
    assert wig20["dynamic_reference"] == "60.00"


def test_a_held_remainder_can_be_cancelled_but_not_modified(wig20):
    assert wig20.tries.modify("b1", qty=15).reason == "order_held"
    assert wig20.cancel("b1").removed == {"b1": "cancelled"}


def test_an_icebergs_small_remainder_can_be_confirmed():
    market = Market("main.wig20")
    market.sell("s1", 990, "61")
    market.sell("s2", 10, "63")
    market.buy("b1", 1000, "63", display=10, min_qty=500)
    assert market.buy("b2", 10, "63", display=10).trades == [("b2", "s2", 10, "63.00")]


def test_after_a_static_breach_a_confirmation_joins_the_halting_and_moves_nothing():
    market = Market("newconnect.shares")
    market.trade("73")
    assert market.buy("b2", 1, "73", confirm=True).removed == {"x0b": "confirmed"}
    assert market["phase", "static", "top"] == ("halted", ["48.00", "72.00"], "73.00")


def test_where_a_dynamic_breach_halts_and_holds_a_confirmation_moves_the_reference():
    market = Market()
    market.do(
        "amend", parameter="on_dynamic_breach", value="halt_and_hold", **{"class": "main.shares"}
    )
    market.at("10:00", "2026-12-22")
    assert market.trade("65.50").held == {"x0b": 1}
    assert market["phase", "dynamic_reference"] == ("halted", "60.00")
    market.buy("b2", 1, "65.50")
    assert market["dynamic_reference"] == "63.60"
    assert len(market.at("10:05").trades) == 1
