"""BondSpot Rules Annex 4 § 3 and § 6."""

from datetime import date

import pytest

from exchange.accounts.roles import Kind
from exchange.rulebook import money
from exchange.trading import instruments
from tests import people
from tests.posttrade.fees.books import totals

pytestmark = pytest.mark.django_db(databases="__all__")
MILLION = 1_000_000


@pytest.mark.parametrize(
    ("millions", "also_on", "fee"),
    [
        (400, None, "8000.00"),
        (400, "catalyst", "4000.00"),
        (400, "main", "4000.00"),
        (100, None, "3000.00"),
        (100, "catalyst", "1500.00"),
        (900, None, "12000.00"),
    ],
)
def test_a_year_of_listing(books, millions, also_on, fee):
    books.on("2027-01-04").listed("BOND.BS", millions * MILLION)
    if also_on:
        books.listed("BOND", millions * MILLION, also_on)
    assert totals(books.bill()) == [("Listing, 2027", fee)]
    assert books.bill() == []


def test_whole_quarters_before_the_first_day_and_after_the_last_are_free(books):
    books.listed(first_day=date(2027, 9, 30), last_day=date(2029, 4, 3))
    assert books.bill("2027-09-29") == []
    assert totals(books.bill("2027-09-30")) == [("Listing, 2027", "4000.00")]
    assert totals(books.bill("2030-01-02")) == [
        ("Listing, 2028", "8000.00"),
        ("Listing, 2029", "4000.00"),
    ]


def test_the_basis_is_that_of_31_december_however_late_the_invoice(books):
    bond = books.listed()
    books.on("2026-12-31")
    instruments.update_listing(bond, issued=500_000)
    books.on("2027-01-04")
    instruments.update_listing(bond, issued=200_000)
    assert totals(books.bill()) == [("Listing, 2026", "2000.00"), ("Listing, 2027", "10000.00")]


def test_an_early_end_earns_no_refund(books):
    bond = books.on("2027-01-04").listed()
    books.on("2027-02-01")
    instruments.exclude(bond, reason="Redeemed early")
    assert totals(books.bill()) == [("Listing, 2027", "8000.00")]
    assert books.bill("2028-01-03") == []


def test_a_foreign_nominal_value_counts_at_the_eves_rate_and_then_at_the_years_last(books):
    books.listed(nominal=100 * MILLION, currency="EUR")
    assert books.bill() == []
    books.rate("2026-10-30", "4.2")
    assert totals(books.bill()) == [("Listing, 2026", "2100.00")]
    books.on("2027-01-12").rate("2026-12-31", "4.4")
    books.rate("2027-01-11", "5.0")
    assert totals(books.bill()) == [("Listing, 2027", "8800.00")]


@pytest.mark.parametrize(("also_on", "fee"), [(None, "2000.00"), ("catalyst", "1000.00")])
def test_lowering_the_par_value_costs_a_flat_fee(books, also_on, fee):
    bond = books.listed("BOND.BS")
    if also_on:
        books.listed("BOND", market=also_on)
    books.bill()
    instruments.update_listing(bond, par=money.parse(800))
    instruments.update_listing(bond, par=money.parse(900))
    assert totals(books.bill()) == [("One-off fees", fee)]
    assert books.bill() == []


def test_the_state_treasury_pays_nothing(books, settings):
    bond = books.bond(issuer=people.organisation(Kind.ISSUER, lei=settings.STATE_TREASURY_LEI))
    instruments.update_listing(bond, par=money.parse(800))
    assert books.bill() == []
