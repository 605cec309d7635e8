"""BondSpot Rules Annex 2 § 4-18, § 34 and § 49-50."""

import pytest

from tests.engine.market import DEBT, MONDAY, TUESDAY, Market


def bondspot(at="10:00", **listing):
    return Market(
        "bondspot.debt", at, **DEBT | {"obligatory_unit": 1000, "market_maker": "MM"} | listing
    )


@pytest.fixture
def market():
    return bondspot()


def test_before_nine_only_the_market_maker_enters_orders_and_they_do_not_bind():
    market = bondspot("08:30")
    assert market.tries.buy("b0", 100, "99").reason == "market_makers_only"
    market.sell("ask", 1000, "98.90", member="MM")
    assert market.buy("bid", 1000, "99", member="MM").trades == []
    assert market["phase", "top"] == ("market_maker_call", None)
    assert market.at("09:00").trades == [("bid", "ask", 1000, "98.90")]


def test_trading_runs_until_five_and_the_reference_is_an_earlier_days_last_trade(market):
    market.sell("s1", 100, "101")
    market.buy("b1", 100, "101")
    market.at("16:59:59")
    assert market["phase", "reference"] == ("continuous", "99.00")
    market.at("17:00")
    assert market["phase", "close"] == ("closed", "101.00")
    market.at("10:00", TUESDAY)
    assert market["static"] == ["91.00", "111.00"]


@pytest.mark.parametrize(
    ("par", "good", "bad"),
    [(50, "99.1", "99.05"), (100, "99.01", "99.005"), (10_000, "99.0001", None)],
)
def test_the_tick_depends_on_par(par, good, bad):
    market = bondspot(par=par)
    market.buy("b1", 2000, good)
    assert bad is None or market.tries.buy("b2", 2000, bad).reason == "tick"


@pytest.mark.parametrize(("currency", "least"), [("PLN", 1000), ("EUR", 10)])
def test_an_order_has_a_minimum_nominal_value(currency, least):
    market = bondspot(par=100, currency=currency)
    assert market.tries.buy("b1", least - 1, "99").reason == "min_nominal"
    market.buy("b1", least, "99")


@pytest.mark.parametrize(
    ("qty", "price", "unconfirmed", "confirmed"),
    [
        (200_000, "101.50", None, None),
        (100, "101.51", "confirmation_required", None),
        (100, "109", "confirmation_required", None),
        (100, "109.01", "price_limit", "price_limit"),
        (500_000, "99", "confirmation_required", None),
        (500_001, "99", "volume_limit", "volume_limit"),
    ],
)
def test_price_and_volume_have_warning_and_hard_limits(market, qty, price, unconfirmed, confirmed):
    assert market.tries.sell("s1", qty, price).reason == unconfirmed
    assert market.tries.sell("s2", qty, price, confirm=True).reason == confirmed


def test_orders_are_day_limit_orders_that_cannot_be_modified(market):
    market.buy("b1", 100, "99")
    assert market.tries.modify("b1", qty=200).reason == "not_modifiable"
    assert market.tries.buy("b2", 100, "99", validity="gtc").reason == "validity_not_allowed"
    assert market.tries.buy("b2", 100, type="market").reason == "type_not_allowed"
    assert market.sell("s1", 300, "99", validity="fak").removed == {"s1": "not_filled"}


def test_a_market_makers_order_and_its_remainder_need_the_obligatory_unit(market):
    assert market.tries.sell("ask", 999, "99", member="MM").reason == "below_obligatory_unit"
    market.sell("for_client", 100, "100", member="MM", account="client")
    market.sell("ask", 1100, "99", member="MM")
    assert market.buy("b1", 100, "99").removed == {}
    assert market.buy("b2", 100, "99").removed == {"ask": "small_remainder"}


def test_a_market_makers_order_goes_on_trading_below_the_obligatory_unit(market):
    market.sell("s1", 200, "99")
    market.sell("s2", 300, "99.10")
    result = market.buy("bid", 1000, "99.10", member="MM")
    assert result.trades == [("bid", "s1", 200, "99.00"), ("bid", "s2", 300, "99.10")]
    assert result.removed == {"bid": "small_remainder"}


def test_no_remainder_below_the_minimum_trades_or_rests(market):
    market.sell("s1", 200, "99")
    market.sell("s2", 200, "99")
    result = market.buy("b1", 250, "99")
    assert (result.trades, result.removed) == (
        [("b1", "s1", 200, "99.00")],
        {"b1": "small_remainder"},
    )


def test_all_or_none_is_for_at_most_the_obligatory_unit(market):
    assert market.tries.buy("b1", 1001, "99", all_or_none=True).reason == "above_obligatory_unit"


def test_a_resting_all_or_none_order_fills_whole_or_is_removed(market):
    market.sell("whole", 500, "99", all_or_none=True)
    market.sell("plain", 500, "99.10")
    assert market.buy("apart", 100, "98").removed == {}
    result = market.buy("small", 400, "99.10")
    assert result.removed == {"whole": "all_or_none"}
    assert result.trades == [("small", "plain", 400, "99.10")]
    market.sell("again", 500, "99", all_or_none=True)
    assert market.buy("large", 700, "99").trades == [("large", "again", 500, "99.00")]


def test_an_incoming_all_or_none_order_fills_in_one_trade_or_not_at_all(market):
    market.sell("s1", 300, "99")
    market.sell("s2", 300, "99")
    result = market.buy("b1", 500, "99", all_or_none=True)
    assert (result.trades, result.removed) == ([], {"b1": "all_or_none"})
    market.sell("s3", 800, "99")
    assert market.buy("b2", 500, "99", all_or_none=True).trades == [("b2", "s3", 500, "99.00")]


def refuse(market, times):
    for _ in range(times):
        assert market.tries.buy("wild", 100, "80", confirm=True).reason == "price_limit"


def test_a_third_refused_price_halts_trading_for_an_hour_and_keeps_orders(market):
    market.buy("b1", 100, "99")
    refuse(market, 2)
    assert market["phase"] == "continuous"
    refuse(market, 1)
    market.at("10:59:59")
    assert market.tries.sell("s1", 100, "99").reason == "entry_halted"
    market.at("11:00")
    refuse(market, 2)
    assert market["phase", "orders"] == ("continuous", {"b1": 100})


def test_the_halting_can_be_extended_and_a_suspension_removes_orders(market):
    market.buy("b1", 100, "99")
    refuse(market, 3)
    market.do("extend_halting", until=f"{MONDAY}T12:00:00")
    market.at("11:59")
    assert market["phase"] == "halted"
    assert market.do("suspend").removed == {"b1": "suspension"}
