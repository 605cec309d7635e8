"""BondSpot Rules Annex 4 § 2(1), § 4 and § 5."""

from datetime import date

import pytest

from exchange.posttrade.fees import billing, trade_fees
from exchange.posttrade.models import Invoice
from tests.posttrade.fees.books import totals

pytestmark = pytest.mark.django_db(databases="__all__")
NOVEMBER = "Trading, November 2026"


@pytest.mark.parametrize(
    ("value", "terms", "buyer_pays", "seller_pays"),
    [
        (2_000_000, {}, "100.00", "100.00"),
        (2_000_000, {"buys_for": "market_maker"}, "34.00", "100.00"),
        (30_000_000, {"kind": "block"}, "1000.00", "1000.00"),
        (10_000_000, {"kind": "block"}, "500.00", "500.00"),
        (4_000_000, {"kind": "block", "buys_for": "market_maker"}, "200.00", "200.00"),
        (30_000_000, {}, "1500.00", "1500.00"),
        (100_100, {}, "5.01", "5.01"),
    ],
)
def test_each_side_pays_for_a_trade(books, a, b, bond, value, terms, buyer_pays, seller_pays):
    books.trade(bond, a, b, value, **terms)
    invoices = books.bill("2026-12-01")
    assert totals(invoices, a) == [(NOVEMBER, buyer_pays)]
    assert totals(invoices, b) == [(NOVEMBER, seller_pays)]


def test_a_month_is_billed_once_it_is_over_in_warsaw_and_only_once(books, a, b, bond):
    books.trade(bond, a, b, 2_000_000)
    books.set_clock("2026-11-30T23:58")
    assert books.bill() == []
    books.set_clock("2026-12-01T00:00")
    books.trade(bond, a, b, 8_000_000)
    assert totals(books.bill(), a) == [(NOVEMBER, "100.00")]
    assert books.bill() == []
    assert totals(books.bill("2027-01-01"), a) == [("Trading, December 2026", "400.00")]


def test_an_invoice_is_due_in_fourteen_days(books, a, b, bond):
    books.trade(bond, a, b, 2_000_000)
    assert books.bill("2026-12-01")[0].due_on == date(2026, 12, 15)


def test_billing_catches_up_with_gapless_numbers_that_restart_each_year(books, a, b, bond):
    for day in ("2026-11-02", "2026-12-01", "2027-01-04", "2027-02-01"):
        books.on(day).trade(bond, a, b, 2_000_000)
        if day == "2026-12-01":
            books.bill()
    titles = [title for title, _total in totals(books.bill("2027-03-20"), a)]
    assert titles == [f"Trading, {m}" for m in ("December 2026", "January 2027", "February 2027")]
    numbers = [each.number for each in Invoice.objects.order_by("pk")]
    assert numbers == ["1/2026", "2/2026", *(f"{serial}/2027" for serial in range(1, 7))]


def test_a_month_of_many_batches_makes_one_invoice(books, a, b, bond, monkeypatch):
    monkeypatch.setattr(trade_fees, "TRADES_A_TRANSACTION", 2)
    for _ in range(5):
        books.trade(bond, a, b, 2_000_000)
    assert totals(books.bill("2026-12-01")) == [(NOVEMBER, "500.00")] * 2


def test_a_firm_on_both_sides_pays_for_both(books, a, bond):
    books.trade(bond, a, a, 2_000_000)
    assert totals(books.bill("2026-12-01")) == [(NOVEMBER, "200.00")]


def test_other_markets_start_without_fees(books, a, b):
    books.trade(books.listed(market="catalyst"), a, b, 2_000_000)
    assert books.bill("2026-12-01") == []


def test_a_trade_cancelled_before_billing_is_not_charged(books, a, b, bond):
    books.cancel(books.trade(bond, a, b, 2_000_000))
    assert books.bill("2026-12-01") == []
    assert books.bill("2027-02-01") == []


def test_a_trade_cancelled_after_billing_is_credited_on_the_next_invoice(books, a, b, bond):
    trade = books.trade(bond, a, b, 2_000_000)
    books.bill("2026-12-01")
    books.cancel(trade)
    books.trade(bond, a, a, 6_000_000)
    assert books.bill() == []
    invoices = books.bill("2027-01-01")
    assert totals(invoices, a) == [("Trading, December 2026", "500.00")]
    assert totals(invoices, b) == [("Corrections", "-100.00")]
    assert str(invoices[-1]) == "Credit note 2/2027"
    assert books.bill("2027-02-01") == []


def test_foreign_trades_count_at_the_rate_of_the_months_last_business_day(books, a, b):
    books.on("2027-01-04").trade(books.bond(currency="EUR"), a, b, 1_000_000)
    books.on("2027-02-02")
    for day, rate in (("2027-01-28", "4.1"), ("2027-01-29", "4.3"), ("2027-02-01", "4.5")):
        books.rate(day, rate)
    assert totals(books.bill(), a) == [("Trading, January 2027", "215.00")]


def test_a_missing_rate_holds_up_only_those_who_need_it(books, a, b, bond):
    other = books.firm()
    books.trade(books.bond("EURO", currency="EUR"), a, b, 1_000_000)
    books.trade(bond, a, other, 2_000_000)
    books.on("2026-12-01").rate("2026-11-27", "4.0")
    run = billing.run()
    assert [each.organisation for each in run.invoices] == [other.organisation]
    assert run.obstacles == ["Invoices are waiting for NBP's EUR rate of 30 Nov 2026."]
    books.rate("2026-11-30", "4.2")
    run = billing.run()
    assert sorted(totals(run.invoices)) == [(NOVEMBER, "210.00"), (NOVEMBER, "310.00")]
    assert run.obstacles == []


def test_the_last_rate_stands_in_for_a_day_on_which_none_was_published(books, a, b):
    books.trade(books.bond(currency="EUR"), a, b, 1_000_000)
    books.on("2026-12-01").rate("2026-11-27", "4.0")
    books.rate("2026-12-01", "5.0")
    assert totals(books.bill(), a) == [(NOVEMBER, "200.00")]


def test_an_invoice_in_euro_takes_the_months_last_rate_less_two_percent(books, a, b, bond):
    books.record(a, currency="EUR")
    trade = books.trade(bond, a, b, 19_600_000)
    books.on("2026-12-04").rate("2026-11-30", "4.0")
    books.rate("2026-12-03", "5.0")
    invoices = books.bill()
    assert totals(invoices, a) == [(NOVEMBER, "250.00")]  # 980 / 3.92
    assert [each.currency for each in invoices] == ["EUR", "PLN"]
    books.cancel(trade)
    books.bill()
    assert totals(books.bill("2027-01-04"), a) == [("Corrections", "-250.00")]
