"""Detailed Rules IV § 39-42 and § 57-69a."""

import pytest

from tests.engine.market import TUESDAY, Market


@pytest.mark.parametrize(
    ("class_key", "reference", "static", "dynamic"),
    [
        ("main.wig20", "100", ["90.00", "110.00"], ["97.00", "103.00"]),
        ("main.mwig40", "100", ["90.00", "110.00"], ["96.00", "104.00"]),
        ("main.shares", "0.0999", ["0.07", "0.1298"], ["0.091", "0.1088"]),
        ("main.shares", "0.10", ["0.085", "0.115"], ["0.091", "0.109"]),
        ("main.shares", "0.20", ["0.18", "0.22"], ["0.188", "0.212"]),
        ("main.shares", "95.55", ["86.00", "105.10"], ["89.82", "101.28"]),
        ("main.debut", "100", ["70.00", "130.00"], ["90.00", "110.00"]),
        ("main.regulation_s", "100", ["90.00", "110.00"], ["94.00", "106.00"]),
        ("main.rights", "0.25", ["0.225", "0.275"], ["0.235", "0.265"]),
        ("main.rights", "2", ["0.01", "4.00"], ["1.70", "2.30"]),
        ("main.debt", "74.99", ["59.99", "89.99"], ["68.99", "80.99"]),
        ("main.debt", "75", ["65.00", "85.00"], ["71.00", "79.00"]),
        ("main.debt", "90", ["85.00", "95.00"], ["88.00", "92.00"]),
        ("main.certificates", "0.14", ["0.12", "0.16"], ["0.13", "0.15"]),
        ("main.certificates", "0.25", ["0.22", "0.28"], ["0.24", "0.26"]),
        ("main.certificates", "100", ["90.00", "110.00"], ["93.50", "106.50"]),
        ("main.etf", "100", ["90.00", "110.00"], ["97.00", "103.00"]),
        ("main.etc_etn", "0.15", ["0.1275", "0.1725"], ["0.141", "0.159"]),
        ("main.shares.two_auctions", "100", ["90.00", "110.00"], None),
        ("newconnect.shares", "0.05", ["0.035", "0.065"], None),
        ("newconnect.rights", "0.15", ["0.1275", "0.1725"], None),
        ("catalyst.contingent_convertibles", "100", ["95.00", "105.00"], None),
        ("globalconnect.etf", "100", ["80.00", "120.00"], None),
    ],
)
def test_each_class_has_its_collars_rounded_inward(class_key, reference, static, dynamic):
    market = Market(class_key, reference=reference, par=1000, restarts=False)
    assert market["static", "dynamic"] == (static, dynamic)


def test_an_order_trades_within_the_collars_that_it_found_and_then_moves_them():
    market = Market()
    market.buy("b1", 10, "58")
    market.buy("b2", 10, "56.40")
    market.sell("s1", 20, "56")
    assert market["phase", "dynamic"] == ("continuous", ["53.02", "59.78"])


def test_a_dynamic_breach_halts_without_moving_the_reference():
    market = Market()
    market.buy("b1", 10, "57")
    market.buy("b2", 10, "56.39")
    assert market.sell("s1", 20, "56.39").trades == [("b1", "s1", 10, "57.00")]
    assert market["phase", "dynamic", "top"] == ("halted", ["54.60", "65.40"], "56.39")
    assert market.at("10:04:59").trades == []
    assert market.at("10:05").trades == [("b2", "s1", 10, "56.39")]
    assert market["reference", "dynamic_reference"] == ("60.00", "56.39")


def test_a_buy_order_can_breach_the_lower_collar():
    market = Market()
    market.sell("s1", 10, "55")
    assert market.buy("b1", 10, "60").trades == []
    assert market.oversight()["cause"] == "dynamic_breach"


def test_a_price_outside_both_collars_is_a_static_breach():
    market = Market("main.wig20")
    market.sell("s1", 10, "67", confirm=True)
    assert market.buy("b1", 10, type="market").held == {"b1": 10}
    assert market["phase", "orders"] == ("halted", {"s1": 10})
    assert market.oversight()["rule"] == "Detailed Rules IV § 61"


def test_a_market_to_limit_order_that_halts_trading_keeps_no_limit():
    market = Market()
    market.sell("s1", 10, "64")
    market.buy("b1", 15, type="market_to_limit")
    assert market["phase", "bids"] == ("halted", [[None, 15]])
    market.at("10:05")
    assert market["bids"] == [["64.00", 5]]


def test_a_halting_ends_by_itself_once_the_book_no_longer_crosses():
    market = Market()
    market.trade("64")
    market.cancel("x0b")
    market.at("10:05")
    assert market["phase", "last", "dynamic"] == ("continuous", None, ["56.40", "63.60"])


def test_a_halting_that_cannot_end_in_time_waits_for_the_chair():
    market = Market()
    market.trade("65.50")
    market.at("10:05")
    market.cancel("x0b")
    market.at("16:49")
    assert (market["phase"], market.oversight()["waits_for_chair"]) == ("halted", True)


def test_a_halting_that_meets_the_closing_call_becomes_that_call():
    market = Market(at="16:48")
    market.trade("64")
    assert market.at("16:59").trades == []
    assert market["phase"] == "closing_call"
    assert len(market.at("17:00").trades) == 1


def test_a_dynamic_breach_at_the_opening_moves_the_reference_to_the_unexpanded_collar():
    market = Market(at="08:30")
    market.trade("65.50")
    market.at("09:00")
    assert market["phase", "dynamic_reference"] == ("halted", "63.60")
    market.at("09:05")
    assert market["phase", "open", "reference"] == ("continuous", "65.50", "65.50")


def test_a_static_breach_at_the_opening_waits_for_new_collars():
    market = Market("newconnect.shares", at="08:30")
    market.trade("73")
    market.at("09:30")
    assert market.tries.do("resume").reason == "auction_outside_collars"
    market.do("resume", static=["48", "73"])
    assert market["open", "reference", "static"] == ("73.00", "73.00", ["58.40", "87.60"])


def test_a_halting_at_the_close_leads_on_to_trading_at_last():
    market = Market(at="16:55")
    market.trade("65.50")
    market.at("17:01")
    assert market["phase", "close", "dynamic_reference"] == ("halted", None, "60.00")
    market.do("resume", dynamic=["54", "66"])
    assert market["phase", "close"] == ("trading_at_last", "65.50")


def test_an_unresolved_halting_ends_with_the_session_at_the_last_trade():
    market = Market()
    market.trade("61")
    market.at("16:55")
    market.trade("70")
    assert market.at("17:05").trades == []
    assert market["phase", "close"] == ("closed", "61.00")
    market.at("08:30", TUESDAY)
    assert market["phase", "reference"] == ("opening_call", "61.00")


def test_lifted_collars_check_no_price():
    market = Market(collars=False)
    market.sell("s1", 1, "600")
    assert market.buy("b1", 1, "600").trades == [("b1", "s1", 1, "600.00")]
    assert market["static", "dynamic"] == (None, None)
