"""Paragraphs that show only where two features meet. They are those of Detailed Rules IV."""

import pytest

from tests.engine.market import DEBT, TUESDAY, WEDNESDAY, Market


def test_orders_without_a_limit_on_both_sides_set_the_single_price_at_the_reference():
    """§ 56(8)"""
    market = Market("main.shares.two_auctions")
    market.buy("b1", 30, type="market")
    market.sell("s1", 10, type="market_to_limit")
    assert market.at("11:00").trades == [("b1", "s1", 10, "60.00")]


@pytest.mark.parametrize(
    ("class_key", "auction", "phase"),
    [
        ("main.shares", "09:00", "continuous"),
        ("main.shares.two_auctions", "11:00", "trading_at_last"),
    ],
)
def test_a_lone_market_order_sets_no_price_and_halts_nothing(class_key, auction, phase):
    """§ 56(11), § 58(9)"""
    market = Market(class_key, "08:40")
    market.buy("b1", 10, type="market")
    market.at(auction)
    assert market["phase", "open", "bids"] == (phase, None, [[None, 10]])


def test_a_lone_market_to_limit_order_halts_a_single_price_auction():
    """§ 56(9)"""
    market = Market("main.shares.two_auctions")
    market.buy("b1", 10, type="market_to_limit")
    market.at("14:59")
    market.sell("s1", 4, "61")
    assert market["phase"] == "halted"
    assert market.at("15:00").trades == [("b1", "s1", 4, "61.00")]
    assert market["bids"] == [["61.00", 6]]


def test_a_market_to_limit_order_takes_the_price_of_the_halting_that_follows_its_auction():
    """§ 17(11)"""
    market = Market(at="08:40")
    market.buy("b1", 10, type="market_to_limit")
    market.sell("s1", 4, "65.50")
    market.at("09:00")
    assert market["phase", "bids"] == ("halted", [[None, 10]])
    market.at("09:05")
    assert market["open", "bids"] == ("65.50", [["65.50", 6]])


def test_a_stop_takes_no_part_in_the_theoretical_opening():
    """§ 18(13)-(14)"""
    market = Market(at="08:40")
    market.sell("s1", 10, "61")
    market.buy("stop", 10, "61", type="stop_limit", stop="61")
    assert market["top", "tov", "bids"] == (None, 0, [])


def test_a_modified_stop_must_still_lie_beyond_the_market_and_before_its_limit():
    """§ 18(12)"""
    market = Market()
    market.buy("stop", 10, "62", type="stop_limit", stop="61")
    assert market.tries.modify("stop", stop="60").reason == "stop_reached"
    assert market.tries.modify("stop", price="60.99").reason == "limit_before_stop"


def test_an_iceberg_may_have_a_minimum_quantity():
    """§ 29(5), § 30(9)"""
    market = Market()
    market.sell("s1", 300, "60")
    assert market.buy("b1", 1000, "60", display=100, min_qty=301).removed == {"b1": "not_filled"}
    assert market.buy("b2", 1000, "60", display=100, min_qty=300).trades
    assert market["bids", "orders"] == ([["60.00", 100]], {"b2": 700})


def test_trading_at_last_takes_fill_or_kill_minimum_quantity_and_icebergs_but_no_stop():
    """§ 18(2), § 28(2), § 29(1), § 30(1)"""
    market = Market(at="17:01")
    market.sell("s1", 1000, "60", display=100)
    assert market.buy("b1", 1001, "60", validity="fok").removed == {"b1": "not_filled"}
    assert sum(qty for _, _, qty, _ in market.buy("b2", 500, "60", min_qty=500).trades) == 500
    assert (
        market.tries.buy("b3", 1, "60", type="stop_limit", stop="60").reason == "type_not_allowed"
    )


def test_in_trading_at_last_an_order_is_modified_only_to_trade_at_the_last_price():
    """§ 12(3)"""
    market = Market()
    market.buy("b1", 10, "59")
    market.sell("s1", 10, "60")
    market.at("17:01")
    assert market.tries.modify("b1", price="60.01").reason == "at_last_price"
    assert market.modify("b1", price="60").trades == [("b1", "s1", 10, "60.00")]


def test_no_order_trades_beyond_its_limit_where_an_amendment_adds_trading_at_last():
    market = Market(at="08:30")
    market.do("amend", **{"class": "main.shares", "parameter": "uncrossing"}, value="in_time_order")
    market.at("16:55", TUESDAY)
    market.sell("s1", 10, "58")
    market.buy("b1", 10, "59")
    assert market.at("17:00").trades == []


def test_a_liquid_instruments_cross_needs_its_block_minimum():
    """§ 36a(1)"""
    market = Market(min_cross_value="600000")
    assert market.tries.do("cross", id="x1", price="60", qty=9_999).reason == "min_cross_value"
    assert market.do("cross", id="x2", price="60", qty=10_000).trades


@pytest.mark.parametrize(
    ("class_key", "currency", "least"),
    [
        ("main.debt", "PLN", 30),
        ("main.debt", "EUR", 6),
        ("catalyst.debt", "PLN", 10),
        ("catalyst.debt", "EUR", 2),
    ],
)
def test_a_cross_in_debt_is_valued_at_par_against_its_currencys_minimum(class_key, currency, least):
    """§ 36a(6), ATS Trading Rules § 49a(4)"""
    market = Market(class_key, **DEBT | {"reference": "100", "currency": currency})
    assert market.tries.do("cross", id="x1", price="99.99", qty=least).reason == "min_cross_value"
    assert market.do("cross", id="x2", price="100", qty=least).trades


def test_the_first_reference_holds_until_there_is_a_closing_price():
    """§ 53(2)"""
    market = Market("main.debut")
    market.buy("b1", 10, "70", validity="gtc")
    market.at("08:30", WEDNESDAY)
    assert market["reference", "static"] == ("60.00", ["54.00", "66.00"])


def test_a_dynamic_breach_at_the_close_moves_no_reference_and_waits_for_new_collars():
    """§ 65(1), (3)-(4)"""
    market = Market("main.wig20", "16:55")
    market.trade("64")
    market.at("17:00")
    assert market["phase", "dynamic"] == ("halted", ["56.40", "63.60"])
    assert market.tries.do("resume").reason == "auction_outside_collars"
    market.do("resume", dynamic=["56.40", "64"])
    assert market["phase", "close"] == ("trading_at_last", "64.00")


def test_new_dynamic_collars_do_not_lift_the_static_ones():
    """§ 65(5)"""
    market = Market(at="08:40")
    market.trade("67")
    market.at("09:00")
    assert market.tries.do("resume", dynamic=["50", "70"]).reason == "auction_outside_collars"


def test_stops_armed_by_an_order_whose_remainder_is_held_enter_at_once():
    """§ 69(4)"""
    market = Market("main.wig20")
    market.sell("s1", 10, "61")
    market.sell("s2", 10, "63")
    market.buy("stop", 5, "61", type="stop_limit", stop="61")
    assert market.buy("b1", 20, "63").held == {"b1": 10}
    assert market["phase", "bids"] == ("continuous", [["61.00", 5]])


def test_a_market_makers_own_crossing_orders_trade_at_bondspots_opening():
    """BondSpot Rules Annex 2 § 49"""
    market = Market("bondspot.debt", "08:40", **DEBT, market_maker="MM")
    market.buy("bid", 100, "99.10", member="MM")
    assert market.sell("ask", 100, "99", member="MM").trades == []
    assert market.at("09:00").trades == [("bid", "ask", 100, "99.10")]


def test_no_amendment_lets_an_auction_split_an_all_or_none_order():
    """BondSpot Rules Annex 2 § 9(3)"""
    market, bondspot = Market("bondspot.debt", **DEBT), {"class": "bondspot.debt"}
    refused = market.tries.do("amend", **bondspot, parameter="uncrossing", value="auction")
    assert "all-or-none" in refused.refusal["message"]
