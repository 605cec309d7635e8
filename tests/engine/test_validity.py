"""Detailed Rules IV § 20-26."""

import pytest

from tests.engine.market import MONDAY, TUESDAY, Market


@pytest.fixture
def market():
    return Market()


def test_a_day_order_ends_with_the_session(market):
    market.buy("b1", 1, "59")
    assert market.at("17:04:59").removed == {}
    assert market.at("17:05").removed == {"b1": "expired"}


def test_good_till_cancel_lasts_365_days_and_keeps_its_place():
    market = Market(restarts=False)
    market.buy("b1", 2, "60", validity="gtc")
    market.at("10:00", "2027-12-21")
    market.buy("b2", 1, "60")
    assert market.sell("s1", 1, "60").trades == [("b1", "s1", 1, "60.00")]
    assert market.at("17:05").removed == {"b1": "expired", "b2": "expired"}


@pytest.mark.parametrize(
    ("until", "reason"),
    [
        ("2026-12-20", "until_date"),
        (MONDAY, None),
        ("2027-12-21", None),
        ("2027-12-22", "until_date"),
    ],
)
def test_good_till_date_reaches_from_today_to_365_days_ahead(market, until, reason):
    assert market.tries.buy("b1", 1, "59", validity="gtd", until=until).reason == reason


def test_a_last_day_without_a_session_ends_the_order_before_the_next_one(market):
    market.buy("b1", 1, "59", validity="gtd", until="2026-12-26")
    market.at("08:30", "2026-12-28")
    assert market["orders"] == {}


@pytest.mark.parametrize(
    "until", [f"{MONDAY}T10:00:00", f"{MONDAY}T11:00:00.5", f"{TUESDAY}T09:00"]
)
def test_good_till_time_is_a_whole_second_later_today(market, until):
    assert market.tries.buy("b1", 1, "59", validity="gtt", until=until).reason == "until_time"


def test_good_till_time_expires_at_its_latest_time_or_the_close(market):
    market.buy("moved", 1, "59", validity="gtt", until=f"{MONDAY}T11:00:00")
    market.buy("late", 1, "59", validity="gtt", until=f"{MONDAY}T20:00:00")
    market.modify("moved", until=f"{MONDAY}T12:00:00")
    assert market.at("11:59:59").removed == {}
    assert market.at("12:00").removed == {"moved": "expired"}
    assert market.at("17:05").removed == {"late": "expired"}


def test_valid_for_auction_ends_with_the_opening_auction():
    market = Market(at="08:30")
    market.buy("b1", 10, "60", validity="vfa")
    market.sell("s1", 4, "60")
    result = market.at("09:00")
    assert (result.trades, result.removed) == ([("b1", "s1", 4, "60.00")], {"b1": "auction_over"})


def test_valid_for_auction_joins_a_halting_with_its_time_and_valid_for_closing_does_not(market):
    market.buy("vfa", 10, "64", validity="vfa")
    market.buy("vfc", 10, "64", validity="vfc")
    assert market.sell("s1", 5, "64").trades == []
    market.buy("b1", 10, "64")
    assert market["phase", "bids"] == ("halted", [["64.00", 20]])
    assert market.at("10:05").trades == [("vfa", "s1", 5, "64.00")]
    assert market["orders"] == {"vfc": 10, "b1": 10}


def test_valid_for_closing_sits_out_the_opening_and_ends_with_the_closing_auction():
    market = Market(at="08:30")
    market.buy("b1", 10, type="market", validity="vfc")
    market.sell("s1", 4, "60")
    assert market.at("16:59").trades == []
    result = market.at("17:00")
    assert (result.trades, result.removed) == ([("b1", "s1", 4, "60.00")], {"b1": "auction_over"})


def test_an_order_for_an_auction_that_never_comes_ends_with_the_day():
    market = Market(at="17:01")
    market.buy("b1", 10, "60", validity="vfa")
    assert market.sell("s1", 10, "60").trades == []
    assert market.at("17:05").removed["b1"] == "expired"


def test_an_id_is_taken_for_its_day_and_while_its_order_lives(market):
    market.buy("brief", 1, "59", validity="fak")
    market.buy("long", 1, "59", validity="gtc")
    assert market.tries.buy("brief", 1, "59").reason == "duplicate_id"
    market.at("10:00", TUESDAY)
    market.buy("brief", 1, "59")
    assert market.tries.buy("long", 1, "59").reason == "duplicate_id"
    market.cancel("long")
    market.buy("long", 1, "59")


def test_a_refused_order_leaves_its_id_free(market):
    assert market.tries.buy("b1", 1, "59.001").reason == "tick"
    market.buy("b1", 1, "59")
