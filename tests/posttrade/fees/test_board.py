"""The Board's changes to the schedule, and its waivers."""

import pytest

from exchange.refusal import Refusal
from tests.posttrade.fees.books import totals

pytestmark = pytest.mark.django_db(databases="__all__")


def test_the_board_fills_an_empty_schedule_from_a_date(books, a, b, client):
    bond = books.bond(market="catalyst")
    case = books.move_fees("catalyst", "2026-12-01", trade={"percent": "0,01"})
    resolution = books.office.resolve(case)
    assert "0.01% of the value" in resolution.text
    assert "Changes to come" in client.get("/fees/").text
    [coming] = client.get("/api/v1/fees/").json()["coming"]
    assert (coming["figures"], coming["rule"]) == ({"percent": "0.01"}, str(resolution))
    books.trade(bond, a, b, 2_000_000)
    books.on("2026-12-01").trade(bond, a, b, 2_000_000, kind="block")
    assert totals(books.bill("2027-01-01"), a) == [("Trading, December 2026", "200.00")]


def test_a_late_invoice_uses_the_rate_of_its_own_period(books):
    books.firm(exempt=False)
    fee = {"amount": "6000", "relief": "100"}
    books.office.resolve(books.move_fees("bondspot", "2027-01-01", membership=fee))
    assert totals(books.bill("2027-01-20")) == [
        ("Membership, 2026", "666.67"),
        ("Membership, 2027", "6000.00"),
    ]


@pytest.mark.parametrize(
    ("start", "fees", "fault"),
    [
        ("2026-11-05", {"resignation": {"amount": "1"}}, "notice"),
        ("2026-12-02", {"trade": {"percent": "1"}}, "billing period"),
        ("2026-12-01", {"first_terminal": {"amount": "1"}}, "billing period"),
        ("2026-12-01", {"trade": {"percent": "101"}}, "Percentage"),
        (
            "2026-12-01",
            {"listing": {"percent": "1", "least": "9", "most": "8", "relief": "0"}},
            "minimum",
        ),
    ],
)
def test_an_unsound_motion_cannot_be_submitted(books, start, fees, fault):
    with pytest.raises(Refusal) as refused:
        books.move_fees("bondspot", start, **fees)
    assert fault in str(refused.value.as_json())


def test_a_waiver_covers_only_its_payer_fees_and_days(books, a, b, bond):
    waiver = books.waive(a, ["trade"], "25", "2026-11-02", "2026-11-03", by=a.supervisor)
    assert not waiver.public
    books.trade(bond, a, b, 2_000_000)
    books.trade(bond, a, b, 2_000_000, kind="block")
    books.on("2026-11-04").trade(bond, a, b, 2_000_000)
    invoices = books.bill("2026-12-01")
    assert [total for _title, total in totals(invoices)] == ["275.00", "300.00"]
    assert f"25% waived by {waiver}" in invoices[0].lines[0]["working"]


def test_a_waiver_for_everybody_is_public_and_leaves_nothing_to_invoice(books, a, b, bond, client):
    waiver = books.waive(None, ["trade"], "100", "2026-11-01", "2026-11-30")
    assert str(waiver) in client.get("/fees/").text
    books.trade(bond, a, b, 2_000_000)
    assert books.bill("2026-12-01") == []


def test_a_later_waiver_is_credited_and_waivers_do_not_add_up(books):
    books.on("2027-01-04").listed()
    books.bill()
    for percent in ("50", "25", "75"):
        books.waive(books.issuer, ["listing"], percent, "2027-01-01", "2027-12-31")
    assert totals(books.bill("2027-02-01")) == [("Corrections", "-6000.00")]


def test_a_cancelled_trade_is_credited_with_what_was_paid_after_the_waiver(books, a, b, bond):
    books.waive(a, ["trade"], "25", "2026-11-01", "2026-11-30")
    trade = books.trade(bond, a, b, 2_000_000)
    books.bill("2026-12-01")
    books.cancel(trade)
    books.bill()
    assert totals(books.bill("2027-01-01"), a) == [("Corrections", "-75.00")]


def test_corrections_to_a_charge_that_waits_for_a_rate_wait_with_it(books):
    firm = books.on("2027-01-04").firm(exempt=False)
    books.record(firm, currency="EUR")
    books.bill()
    for percent in ("25", "50"):
        books.waive(firm, ["membership"], percent, "2027-01-01", "2027-12-31")
    assert books.bill("2027-02-02") == []
    books.record(firm, currency="PLN")
    assert totals(books.bill()) == [("Membership, 2027", "2000.00")]
