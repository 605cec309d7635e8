"""Detailed Rules IV § 3-4, § 54, § 70f-70g and § 71(4); ATS Trading Rules § 71(2), § 72(2)."""

import pytest

from exchange.engine import commands
from exchange.engine.terms import Listing
from tests.engine.market import MONDAY, TUESDAY, WEDNESDAY, Market


def assign(market, start, **change):
    return market.do("assign", **{"from": start, **change})


def test_a_regulated_market_debut_lasts_one_day():
    market = Market("main.debut")
    market.buy("b1", 1, "45", validity="gtc")
    market.at("10:00", TUESDAY)
    assert market["class", "static", "orders"] == ("main.shares", ["54.00", "66.00"], {"b1": 1})


def test_a_newconnect_debut_keeps_its_collars_but_not_its_hours_until_a_first_close():
    market = Market("newconnect.debut")
    market.at("09:00", TUESDAY)
    assert market["phase", "static"] == ("continuous", ["30.00", "90.00"])
    market.trade("80")
    market.at("09:00", WEDNESDAY)
    assert market["class", "static"] == ("newconnect.shares", ["64.00", "96.00"])


def test_a_newconnect_debut_that_trades_is_over_the_next_day():
    market = Market("newconnect.debut", at="11:00")
    market.trade("80")
    market.at("09:00", TUESDAY)
    assert market["class"] == "newconnect.shares"


@pytest.mark.parametrize(
    ("day", "static"), [(MONDAY, ["40.00", "120.00"]), (TUESDAY, ["64.00", "96.00"])]
)
def test_after_the_debut_day_the_first_single_price_narrows_the_collars_at_once(day, static):
    market = Market("newconnect.debut.two_auctions")
    market.at("10:00", day)
    market.trade("80")
    market.at("14:00")
    assert market["static"] == static


def test_a_debut_waits_for_its_first_day():
    market = Market("main.debut", first_day=WEDNESDAY)
    assert market.tries.buy("b1", 1, "60").reason == "market_closed"
    market.at("10:00", WEDNESDAY)
    assert market["class", "phase"] == ("main.debut", "continuous")


def test_a_change_of_system_keeps_orders_and_starts_from_the_last_close():
    market = Market()
    market.trade("62")
    market.buy("b1", 1, "59", validity="gtc")
    assign(market, WEDNESDAY, **{"class": "main.shares.two_auctions"})
    market.at("10:00", TUESDAY)
    assert market["phase"] == "continuous"
    market.at("10:00", WEDNESDAY)
    assert market["phase", "reference", "orders"] == ("opening_call", "62.00", {"b1": 1})


def test_a_new_band_ends_orders_at_the_last_close_before_it_and_rounds_the_reference():
    market = Market()
    market.trade("60.25")
    market.buy("b1", 1, "59", validity="gtc")
    assign(market, TUESDAY, band=1)
    assert market.at("17:05").removed == {"b1": "rules_changed"}
    market.at("08:30", TUESDAY)
    assert market["reference", "tick"] == ("60.50", "0.50")


def test_a_band_announced_overnight_still_ends_the_orders():
    market = Market()
    market.buy("b1", 1, "59.01", validity="gtc")
    market.at("07:00", TUESDAY)
    assert assign(market, TUESDAY, band=1).removed == {"b1": "rules_changed"}


def test_rules_never_change_during_a_session():
    market = Market()
    assign(market, MONDAY, **{"class": "main.wig20"})
    assert market["dynamic"] == ["56.40", "63.60"]
    market.at("10:00", TUESDAY)
    assert market["dynamic"] == ["58.20", "61.80"]


def test_a_new_issue_size_keeps_orders_and_a_new_trading_unit_does_not():
    market = Market()
    market.buy("b1", 1, "59")
    assert market.apply(commands.UpdateListing(Listing("ABC", issued=5))).removed == {}
    changed = market.apply(commands.UpdateListing(Listing("ABC", trading_unit=10)))
    assert changed.removed == {"b1": "rules_changed"}


def test_the_last_day_ends_every_order():
    market = Market(last_day=MONDAY)
    market.buy("b1", 1, "59", validity="gtc")
    assert market.at("10:00", TUESDAY).removed == {"b1": "delisted"}
    assert market["phase"] == "closed"


def test_a_delisted_instrument_closes_its_day_and_is_forgotten():
    market = Market()
    market.trade("61")
    market.buy("b1", 1, "59")
    result = market.apply(commands.Delist("ABC"))
    assert (result.removed, result.of("day_closed")[0]["close"]) == ({"b1": "delisted"}, "61.00")
    assert (market.engine.symbols(), market.at("18:00").events) == ([], [])
