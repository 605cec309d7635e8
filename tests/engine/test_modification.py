"""Detailed Rules IV § 37."""

import pytest

from tests.engine.market import TUESDAY, Market

ICEBERG = {"display": 100}


@pytest.fixture
def market():
    return Market()


def first_buyer(market):
    return market.sell("taker", 1, "59").trades[0][0]


@pytest.mark.parametrize(
    ("terms", "change", "kept"),
    [
        ({}, {"qty": 999}, True),
        ({}, {"qty": 1001}, False),
        ({}, {"price": "60"}, True),
        ({}, {"validity": "gtd", "until": TUESDAY}, True),
        ({}, {"display": 100}, True),
        ({}, {"display": 100, "qty": 2000}, False),
        (ICEBERG, {"qty": 2000}, True),
        (ICEBERG, {"display": 99}, True),
        (ICEBERG, {"display": 101}, False),
        (ICEBERG, {"display": None}, False),
    ],
)
def test_a_change_keeps_or_loses_priority_as_listed(market, terms, change, kept):
    market.buy("first", 1000, "60", **terms)
    market.buy("second", 10, "60")
    assert market.modify("first", **change).of("modified")[0]["kept_priority"] is kept
    assert first_buyer(market) == ("first" if kept else "second")


@pytest.mark.parametrize(("display", "kept", "shown"), [(60, True, 60), (61, False, 61)])
def test_a_partly_filled_peak_may_not_grow(market, display, kept, shown):
    market.buy("first", 1000, "60", display=100)
    market.buy("second", 10, "60")
    market.sell("s1", 40, "60")
    market.modify("first", display=display)
    assert market["bids"] == [["60.00", shown + 10]]
    assert first_buyer(market) == ("first" if kept else "second")


def test_a_new_price_loses_priority_and_may_trade_at_once(market):
    market.buy("first", 10, "59.50")
    market.buy("second", 10, "59.60")
    market.sell("s1", 4, "60")
    market.modify("first", price="59.60")
    assert first_buyer(market) == "second"
    assert market.modify("first", price="60").trades == [("first", "s1", 4, "60.00")]


def test_the_quantity_is_the_new_total(market):
    market.buy("b1", 100, "60")
    market.sell("s1", 40, "60")
    assert market.tries.modify("b1", qty=40).reason == "already_filled"
    market.modify("b1", qty=50)
    assert market["orders", "bids"] == ({"b1": 10}, [["60.00", 10]])


def test_market_and_market_to_limit_change_into_each_other_in_place():
    market = Market(at="08:30")
    market.buy("first", 10, type="market")
    market.buy("second", 10, type="market")
    market.modify("first", type="market_to_limit")
    market.sell("s1", 5, "60")
    assert market.at("09:00").trades == [("first", "s1", 5, "60.00")]


def test_a_limit_order_can_become_a_stop_and_then_a_market_order(market):
    market.buy("b1", 10, "59")
    market.sell("s1", 10, "61")
    market.modify("b1", type="stop_loss", stop="62")
    assert market["bids"] == []
    assert market.modify("b1", type="market").trades == [("b1", "s1", 10, "61.00")]


def test_no_order_changes_into_or_out_of_a_peg(market):
    market.buy("b1", 10, "59")
    market.buy("peg", 10, type="peg")
    assert market.tries.modify("b1", type="peg").reason == "type_change"
    assert market.tries.modify("peg", type="limit", price="59").reason == "type_change"


def test_a_change_to_fill_and_kill_ends_a_resting_order(market):
    market.buy("b1", 10, "59")
    assert market.modify("b1", validity="fak").removed == {"b1": "not_filled"}


def test_priority_survives_a_change_to_valid_for_closing_but_not_one_from_it(market):
    market.buy("was_vfc", 10, "60", validity="vfc")
    market.buy("now_vfc", 10, "60")
    market.buy("plain", 10, "60")
    market.modify("now_vfc", validity="vfc")
    market.modify("was_vfc", validity="day")
    assert market["bids"] == [["60.00", 20]]
    market.at("16:50")
    market.sell("s1", 30, "60")
    assert [buy for buy, *_ in market.at("17:00").trades] == ["now_vfc", "plain", "was_vfc"]


def test_a_modification_cannot_set_a_minimum_quantity(market):
    market.buy("b1", 10, "59")
    assert market.tries.modify("b1", min_qty=5).refusal["rule"] == "Detailed Rules Annex 2"


def test_a_refused_modification_leaves_the_order_in_its_place(market):
    market.buy("first", 10, "60")
    market.buy("second", 10, "60")
    assert market.tries.modify("first", price="60.005").reason == "tick"
    assert market.tries.modify("first", price="53").reason == "confirmation_required"
    assert first_buyer(market) == "first"


def test_a_confirmed_order_can_shrink_without_another_confirmation(market):
    market.buy("b1", 10, "50", confirm=True)
    market.modify("b1", qty=5)
    assert market.tries.modify("b1", qty=6).reason == "confirmation_required"


def test_only_its_member_can_change_an_order(market):
    market.buy("b1", 10, "60")
    assert market.tries.modify("b1", qty=5, member="M2").reason == "unknown_order"
    assert market.tries.do("cancel", id="b1", member="M2").reason == "unknown_order"


def test_between_sessions_an_order_can_be_cancelled_but_not_modified(market):
    market.buy("b1", 10, "60", validity="gtc")
    market.at("18:00")
    assert market.tries.modify("b1", qty=5).reason == "market_closed"
    assert market.cancel("b1").removed == {"b1": "cancelled"}


def test_cancel_all_takes_one_members_orders_of_every_kind(market):
    market.buy("resting", 1, "59")
    market.buy("peg", 1, type="peg")
    market.buy("stop", 1, type="stop_loss", stop="61")
    market.buy("parked", 1, "59", validity="vfc")
    market.sell("other", 1, "61")
    assert set(market.do("cancel_all", member="M1").removed.values()) == {"cancelled"}
    assert market["orders"] == {"other": 1}
