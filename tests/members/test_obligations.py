"""The figures are those of Detailed Rules Annexes 11 and 12."""

from datetime import date
from decimal import Decimal

import pytest

from exchange.rulebook.money import parse
from members.market_making.obligations import Unit, annexes

DAY = date(2026, 12, 21)
PLN, BOND = Unit("PLN"), Unit("PLN", parse(1000))
MIN, INC = "minimum", "incentive"


def judge(standard, row, bids, asks, unit=PLN, maturity=None, stressed=False):
    sides = ([(parse(price), qty) for price, qty in side] for side in (bids, asks))
    obligation = annexes().obligation(standard, row, maturity)
    return obligation.judge(*sides, unit, DAY, stressed=stressed)


@pytest.mark.parametrize(
    ("standard", "row", "bid", "widest_ask", "maturity"),
    [
        (MIN, "wig20", "1.00", "1.04", None),
        (MIN, "wig20", "2.00", "2.06", None),
        (MIN, "wig20", "100", "103", None),
        (MIN, "mwig40", "1.01", "1.09", None),
        (MIN, "shares", "100", "107", None),
        (MIN, "certificates", "100", "103", None),
        (MIN, "etc_etn", "100", "102.50", None),
        (INC, "wig20", "100", "102", None),
        (INC, "mwig40", "0.50", "0.54", None),
        (INC, "shares", "1.50", "1.60", None),
        (INC, "index_etf", "100", "101.50", None),
        (INC, "etf", "100", "102", None),
        (MIN, "debt", "80", "85.60", date(2029, 12, 21)),
        (MIN, "debt", "80", "89.60", date(2029, 12, 22)),
        (MIN, "debt", "95", "99.75", date(2028, 1, 1)),
        (INC, "debt", "80", "85", date(2029, 12, 21)),
        (INC, "debt", "96", "98.50", date(2035, 1, 1)),
        (MIN, "treasury", "99", "99.20", date(2027, 12, 21)),
        (MIN, "treasury", "99", "99.80", date(2031, 12, 21)),
        (INC, "treasury", "99", "102.50", date(2052, 1, 1)),
    ],
)
def test_the_widest_spread_is_allowed_and_no_wider(standard, row, bid, widest_ask, maturity):
    def is_tight(ask):
        return judge(standard, row, [(bid, 10**6)], [(ask, 10**6)], maturity=maturity).tight

    assert is_tight(widest_ask)
    assert not is_tight(Decimal(widest_ask) + Decimal("0.0001"))


@pytest.mark.parametrize(
    ("standard", "row", "unit", "least_at_100"),
    [
        (MIN, "wig20", PLN, 100),
        (MIN, "shares", PLN, 50),
        (INC, "wig20", PLN, 250),
        (INC, "mwig40", PLN, 125),
        (INC, "shares", PLN, 75),
        (INC, "index_etf", PLN, 4000),
        (INC, "etf", PLN, 1500),
        (INC, "etc_etn", PLN, 1000),
        (MIN, "debt", BOND, 5),
        (INC, "treasury", BOND, 30),
        (INC, "treasury", Unit("EUR", parse(1000)), 6),
    ],
)
def test_each_side_needs_the_least_value(standard, row, unit, least_at_100):
    def is_sized(qty):
        return judge(standard, row, [("100", qty)], [("100.10", 10**6)], unit).sized

    assert is_sized(least_at_100)
    assert not is_sized(least_at_100 - 1)


def test_stress_halves_the_size_and_doubles_the_spread():
    quote = [("100", 50)], [("106", 50)]
    assert judge(MIN, "wig20", *quote) == (True, False, False)
    assert all(judge(MIN, "wig20", *quote, stressed=True))


def test_orders_add_up_but_a_token_one_does_not_narrow_the_spread():
    assert all(judge(MIN, "wig20", [("100", 50), ("99.90", 51)], [("101", 100)]))
    assert not judge(MIN, "wig20", [("100", 1), ("90", 200)], [("101", 100)]).tight


def test_no_spread_is_set_for_debt_at_three_quarters_of_par_or_less():
    assert all(judge(MIN, "debt", [("75", 100)], [("99", 100)], BOND, date(2028, 1, 1)))
