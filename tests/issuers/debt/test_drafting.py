"""Figures worked by hand for fictional bonds."""

from datetime import date
from decimal import Decimal

import pytest

from exchange.rulebook import money
from exchange.trading import interest
from exchange.trading.models import Accrual
from issuers.debt.drafting import Terms, draft
from tests.issuers.floor import refusal

YEARLY = {
    "accrues_from": date(2026, 7, 25),
    "maturity": date(2029, 7, 25),
    "months": 12,
    "day_count": "actual/actual",
    "rate": Decimal(5),
    "par": Decimal(1000),
}


def tables(**terms):
    return draft("PL0000000000", Terms(**YEARLY | terms))


def figures(day, **terms):
    [found] = filter(None, (each.on(date.fromisoformat(day)) for each in tables(**terms)))
    return money.to_text(found.accrued), money.to_text(found.par), str(found.factor)


@pytest.mark.parametrize(
    ("day", "terms", "accrued"),
    [
        ("2026-07-25", {}, "0.00"),
        ("2026-12-23", {}, "20.68"),  # 50 × 151/365
        ("2027-12-23", {}, "20.63"),  # 50 × 151/366
        ("2027-12-23", {"day_count": "actual/365"}, "20.68"),
        ("2026-12-23", {"months": 6}, "20.52"),  # 25 × 151/184
        ("2027-07-25", {}, "0.00"),
        ("2026-12-23", {"accrues_from": date(2026, 12, 13)}, "1.37"),  # 50 × 10/365
        ("2026-12-23", {"rate": Decimal(0)}, "0.00"),
        ("2026-07-26", {"rate": Decimal("1.825"), "par": Decimal(100)}, "0.01"),  # exactly 0.005
    ],
)
def test_interest_accrues_by_the_day_count(day, terms, accrued):
    assert figures(day, **terms)[0] == accrued


def test_a_floating_coupon_is_rounded_before_it_is_spread_over_one_period():
    terms = {"months": 6, "rate": Decimal("6.13"), "par": Decimal(100)}
    assert figures("2027-01-23", **terms)[0] == "3.03"  # 3.065 × 182/184 = 3.0317
    assert figures("2027-01-23", **terms, floating=True)[0] == "3.04"  # 3.07 × 182/184 = 3.0366
    [table] = tables(**terms, floating=True, since=date(2027, 1, 25))
    assert (table.first_day, table.last_day) == (date(2027, 1, 25), date(2027, 7, 24))


def test_periods_keep_to_the_end_of_the_month():
    found = tables(accrues_from=date(2027, 8, 31), maturity=date(2028, 8, 31), months=6)
    assert [each.first_day for each in found] == [date(2027, 8, 31), date(2028, 2, 29)]


def test_a_trade_that_settles_after_the_record_day_carries_no_interest():
    assert tables(record_days=6)[0].record_day == date(2027, 7, 16)
    assert figures("2027-07-16", record_days=6)[0] == "48.77"  # 50 × 356/365
    assert figures("2027-07-19", record_days=6)[0] == "0.00"


def test_an_instalment_lowers_the_par_value_after_its_record_day():
    terms = {"record_days": 6, "instalment": Decimal(400), "instalment_on": date(2027, 7, 25)}
    assert figures("2027-07-16", **terms)[:2] == ("48.77", "1000.00")
    assert figures("2027-07-19", **terms)[:2] == ("0.00", "600.00")
    assert figures("2027-12-23", **terms)[:2] == ("12.38", "600.00")  # 30 × 151/366


def test_an_indexed_bond_accrues_on_its_indexed_par():
    terms = {"since": date(2026, 12, 1), "until": date(2026, 12, 31)}
    terms |= {"first_factor": Decimal("1.2"), "last_factor": Decimal("1.203")}
    assert figures("2026-12-23", **terms) == ("24.87", "1000.00", "1.20220")  # 20.685 × 1.2022


def test_the_settlement_price_is_price_times_indexed_par_plus_interest():
    accrual = Accrual(date(2026, 12, 23), 248_700, 10_000_000, Decimal("1.2022"))
    assert interest.settlement_price(984_500, accrual) == money.parse(
        "1208.44"
    )  # 1183.5659 + 24.87


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ({"maturity": date(2026, 7, 25)}, "maturity"),
        ({"since": date(2029, 7, 25)}, "since"),
        ({"floating": True, "until": date(2027, 7, 25)}, "until"),
        ({"first_factor": Decimal(1), "until": date(2027, 1, 1)}, "last_factor"),
        ({"instalment": Decimal(1000), "instalment_on": date(2027, 7, 25)}, "instalment"),
        ({"instalment": Decimal(1), "instalment_on": date(2027, 7, 26)}, "instalment_on"),
    ],
)
def test_terms_that_contradict_each_other_are_refused(terms, field):
    assert refusal(tables, **terms).field == field
