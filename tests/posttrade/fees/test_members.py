"""BondSpot Rules Annex 4 § 2(2-4) and § 5(2-4)."""

from datetime import date

import pytest

from exchange.board import services
from exchange.posttrade.models import Charge
from members.brokers import terminals
from members.models import Terminal
from tests.members.firm import Firm
from tests.posttrade.fees.books import totals

pytestmark = pytest.mark.django_db(databases="__all__")


def resign(books, firm, last_day, day_after):
    firm.decide(firm.file("resignation", last_day=last_day), last_day=last_day)
    books.on(day_after)
    services.sweep()


def months_charged():
    charges = Charge.objects.current().exclude(fee="resignation").order_by("-fee", "pk")
    return [(each.fee, each.months) for each in charges]


def test_membership_counts_each_month_begun_and_is_then_billed_each_year(books):
    books.on("2027-03-31").firm(exempt=False)
    assert totals(books.bill()) == [("Membership, 2027", "3333.33")]
    assert books.bill("2027-12-31") == []
    assert totals(books.bill("2029-01-01")) == [
        ("Membership, 2028", "4000.00"),
        ("Membership, 2029", "4000.00"),
    ]


def test_membership_runs_from_admission_and_the_first_terminal_from_the_start(books):
    firm = Firm(books.office, let_in=False)
    firm.admit(markets=["bondspot"])
    assert totals(books.bill()) == [("Membership, 2026", "666.67")]
    books.on("2026-12-14")
    firm.decide(firm.file("supervisor_entry"))
    firm.decide(firm.file("start"))
    assert books.bill() == []
    assert totals(books.bill("2026-12-28")) == [("Terminals, Q4 2026", "333.33")]


def test_a_firm_outside_bondspot_owes_it_nothing(books):
    firm = Firm(books.office, let_in=False)
    firm.join(markets=["main"])
    firm.file("resignation", last_day="2026-12-31")
    assert books.bill("2026-11-10") == []


def test_an_exemption_is_not_taken_back_for_a_year_already_charged(books, a):
    assert books.bill() == []
    books.record(a, member_elsewhere=False)
    assert books.bill() == []
    assert totals(books.bill("2027-01-01")) == [("Membership, 2027", "4000.00")]


def test_resigning_costs_a_fee_and_earns_back_the_unused_months(books):
    firm = books.on("2027-01-04").firm(exempt=False)
    terminals.provide(firm.member, first_day=date(2027, 1, 4))
    books.bill()
    resign(books, firm, "2027-02-28", "2027-03-01")
    [invoice] = books.bill()
    assert [(line["fee"], line["amount"] / 10_000) for line in invoice.lines] == [
        ("resignation", 1000),
        ("membership", -3333.33),
        ("first_terminal", -333.33),
    ]
    assert books.bill("2028-02-01") == []


def test_a_firm_admitted_again_pays_for_the_months_of_both_memberships(books):
    firm = Firm(books.on("2027-01-04").office, let_in=False)
    firm.admit(markets=["bondspot"])
    books.bill()
    resign(books, firm, "2027-03-31", "2027-04-01")
    assert totals(books.bill()) == [("One-off fees", "-2000.00")]  # 1,000 less nine months
    books.on("2027-10-04")
    firm.admit(markets=["bondspot"])
    books.bill()
    assert totals(books.bill("2027-11-01")) == [("Corrections", "1000.00")]


@pytest.mark.parametrize("carried_out", ["2027-03-01", "2027-04-02"])
def test_fees_stop_on_the_last_day_despite_downtime_or_a_later_return(books, carried_out):
    firm = books.on("2027-01-04").firm(exempt=False)
    terminals.provide(firm.member, first_day=date(2027, 1, 4))
    books.bill()
    resign(books, firm, "2027-02-28", carried_out)
    books.bill()
    assert months_charged() == [("membership", [1, 2]), ("first_terminal", [1, 2])]
    books.on("2027-11-02")
    firm.admit(markets=["bondspot"])
    books.bill()
    assert months_charged() == [("membership", [1, 2, 11, 12]), ("first_terminal", [1, 2])]


def test_each_terminal_is_billed_quarterly_unless_a_further_one_is_shared(books, a):
    for month in (1, 2, 3):
        terminals.provide(a.member, first_day=date(2027, month, 15))
    assert totals(books.bill("2027-03-15")) == [("Terminals, Q1 2027", "2000.00")]
    books.record(a, shared_terminals=5)
    assert totals(books.bill("2027-04-01")) == [("Terminals, Q2 2027", "1000.00")]
    Terminal.objects.filter(number=1).update(last_day=date(2027, 6, 30))
    [invoice] = books.bill("2027-07-01")
    assert [line["text"] for line in invoice.lines] == ["BondSpot: First terminal, no. 2, Q3 2027"]


def test_other_fees_in_euro_wait_for_the_rate_of_the_invoices_eve(books):
    firm = books.on("2027-01-04").firm(exempt=False)
    books.record(firm, currency="EUR")
    assert books.bill() == []
    books.rate("2026-12-31", "4.2")
    assert totals(books.bill()) == [("Membership, 2027", "971.82")]  # 4,000 / 4.116
