from datetime import date
from decimal import Decimal

import pytest

from exchange.board import services
from exchange.refusal import Refusal
from listings import thresholds
from listings.scope import Scope
from tests.listings.desk import BONDS, SHARES

RATES = {"PLN": Decimal(1), "EUR": Decimal("4.25")}


def standing(market="main", rates=RATES, **figures):
    purpose = "admission" if market == "main" else "introduction"
    scope = Scope.of({"purpose": purpose, "market": market, "kind": "shares"})
    answers = {"segment": "official", "currency": "PLN", "months_traded": 0, **figures}
    return {each.key: each.met for each in thresholds.assess(scope, answers, rates)}


@pytest.mark.parametrize(
    ("shares", "months", "euro", "met"),
    [
        (60_000_000, 0, "4.25", True),
        (59_999_999, 0, "4.25", False),
        (58_500_000, 0, "3.90", True),  # EUR 15m
        (58_499_999, 0, "3.90", False),
        (48_000_000, 6, "4.25", True),
        (48_000_000, 5, "4.25", False),
        (47_999_999, 6, "4.25", False),
        (46_800_000, 6, "3.90", True),  # EUR 12m
        (46_799_999, 6, "3.90", False),
    ],
)
def test_capitalisation_is_met_in_either_currency_and_lower_after_six_months(
    shares, months, euro, met
):
    rates = RATES | {"EUR": Decimal(euro)}
    found = standing(rates=rates, total_shares=shares, expected_price=1, months_traded=months)
    assert found["capitalisation"] is met


@pytest.mark.parametrize(
    ("total", "floating", "price", "met"),
    [
        (1_000_000, 150_000, "100", True),
        (1_000_000, 149_999, "100", False),
        (500_000, 100_000, "40", True),
        (500_000, 99_999, "100", False),
        (500_000, 100_000, "39.9999", False),
    ],
)
def test_small_holders_need_the_share_the_number_and_the_value(total, floating, price, met):
    found = standing(total_shares=total, float_shares=floating, expected_price=Decimal(price))
    assert found["dispersion"] is met


@pytest.mark.parametrize(
    ("floating", "price", "met"),
    [
        (750_000, "1", True),
        (749_999, "1", False),
        (500_000, "144.50", True),  # EUR 17m at 4.25
        (500_000, "144.49", False),
        (499_999, "1000", False),
    ],
)
def test_official_listing_needs_a_quarter_afloat_or_a_large_float(floating, price, met):
    figures = {
        "total_shares": 3_000_000,
        "float_shares": floating,
        "expected_price": Decimal(price),
    }
    assert standing(**figures)["free_float"] is met
    assert "free_float" not in standing(segment="parallel", **figures)


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({}, set()),
        ({"equity": Decimal("1999999.99")}, {"equity"}),
        ({"equity": Decimal(-1)}, {"equity"}),
        ({"float_shares": 149_999}, {"dispersion"}),
        ({"float_holders": 24}, {"dispersion"}),
    ],
)
def test_newconnect_needs_equity_and_25_small_holders(change, failed):
    edge = {
        "equity": 2_000_000,
        "total_shares": 10**6,
        "float_shares": 150_000,
        "float_holders": 25,
    }
    found = standing("newconnect", **edge | change)
    assert found == {key: key not in failed for key in ("equity", "dispersion")}


def test_a_threshold_stays_open_while_a_figure_is_missing():
    assert set(standing(total_shares=1_000_000).values()) == {None}


def test_a_figure_just_short_never_reads_as_the_minimum(desk):
    found = desk.findings(*SHARES, total_shares=100_000_000, float_shares=14_999_999)
    assert "14.99% of all shares" in found["dispersion"].figure


def test_debt_and_further_series_meet_no_threshold(desk):
    old = desk.listed()
    assert "dispersion" not in desk.findings(*BONDS)
    assert "dispersion" not in desk.findings(*SHARES, further_series=True, isin=old.isin)


def test_a_shortfall_needs_the_issuers_request_and_the_boards_reasons(desk):
    desk.rate("2026-02-27", "EUR", "4.25")
    with pytest.raises(Refusal) as refused:
        desk.apply(*SHARES, float_shares=2_000_000)
    assert refused.value.reason == "no_waiver"

    case = desk.apply(*SHARES, float_shares=2_000_000, waiver_request="A second offer follows.")
    with pytest.raises(Refusal, match="Free float"):
        desk.propose(case)
    resolution = desk.resolve(case, waivers={"free_float": "Liquidity is assured."})
    assert [each["reasons"] for each in resolution.waivers] == ["Liquidity is assured."]


def test_foreign_amounts_count_at_the_last_table_before_the_day_of_filing(desk):
    desk.rate("2026-02-26", "USD", "9")
    desk.rate("2026-02-27", "USD", "4")  # Friday's table is in force on Sunday.
    desk.rate("2026-03-02", "USD", "1")
    case = desk.apply(*SHARES, currency="USD", expected_price="1.50", issue_value="1000.01")
    assert case.answers["rate_day"] == date(2026, 2, 27)
    assert case.answers["issue_value_pln"] == Decimal("4000.04")
    [capitalisation] = [f for f in case.version.findings if f["key"] == "capitalisation"]
    assert capitalisation["met"]
    assert "PLN 60,000,000" in capitalisation["figure"]


def test_a_supplement_keeps_the_rate_of_the_first_filing(desk):
    desk.rate("2026-02-27", "EUR", "4.25")
    case = desk.apply(*BONDS, currency="EUR")
    desk.wake("2026-03-04")
    desk.rate("2026-03-03", "EUR", "4.50")
    services.save_draft(case, desk.issuer, {"investors": 141})
    assert services.submit(case, desk.issuer).answers["rate_eur"] == Decimal("4.25")


def test_an_older_rate_does_not_stand_in_for_a_missing_one(desk):
    desk.rate("2026-02-26", "EUR", "4.25")
    with pytest.raises(Refusal, match="EUR rate of 27 Feb 2026"):
        desk.apply(*BONDS, currency="EUR")


def test_the_euro_rate_is_needed_only_where_it_decides_a_threshold(desk):
    assert "no_rate" not in desk.findings(*SHARES)
    assert "no_rate" not in desk.findings(*SHARES, expected_price="")
    assert desk.findings(*SHARES, expected_price=5)["no_rate"].met is False
