"""Invoices as pages, files and JSON, and who may see and change what."""

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from exchange.accounts.roles import Role
from exchange.posttrade.fees import navigation
from exchange.posttrade.models import Invoice
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")
API = "/api/v1"


@pytest.fixture
def invoice(books, a, b, bond):
    """Firm A's, for November."""
    books.trade(bond, a, b, 2_000_000, buys_for="market_maker")
    return books.bill("2026-12-01")[0]


def test_the_schedule_is_public_and_cites_the_annex(books, client):
    page = client.get("/fees/").text
    assert "0.0017% of the value" in page
    assert "BondSpot Rules Annex 4 § 3(2.1)" in page
    assert client.get(f"{API}/fees/?day=2019-12-31").json()["in_force"] == []
    assert len(client.get(f"{API}/fees/").json()["in_force"]) == 11
    assert client.get(f"{API}/fees/?day=soon").status_code == 400


def test_a_payer_reads_its_invoice_in_every_form(a, invoice):
    client, api = people.signed_in(a.supervisor), people.api(a.trader)
    assert "Trading, November 2026" in client.get("/invoices/?search=1/2026&state=open").text
    assert "Trading, November 2026" not in client.get("/invoices/?state=overdue").text
    assert "34.00" in client.get(f"/invoices/{invoice.pk}/").text
    [found] = api.get(f"{API}/invoices/").json()["results"]
    assert (found["number"], found["total"], found["state"]) == ("1/2026", "34.00", "open")
    [charge] = api.get(f"{API}/invoices/{invoice.pk}/charges/").json()["results"]
    assert (charge["basis"], charge["amount"]) == ("2000000.00", "34.00")
    assert b"34,00" in client.get(f"/invoices/{invoice.pk}/charges/?file_type=csv").getvalue()
    assert api.get(f"{API}/invoices/{invoice.pk}/pdf/").getvalue().startswith(b"%PDF")
    assert a.supervisor.notices.get().title == "Invoice 1/2026: Trading, November 2026"


def test_no_other_organisation_reaches_an_invoice_or_its_payers_settings(books, a, b, invoice):
    paths = [f"/invoices/{invoice.pk}/{end}" for end in ("", "pdf/", "charges/")]
    for outsider in (b.supervisor, books.issuer):
        client, api = people.signed_in(outsider), people.api(outsider)
        for path in paths:
            assert (client.get(path).status_code, api.get(API + path).status_code) == (404, 404)
        assert invoice.get_absolute_url() not in client.get("/invoices/").text
        assert invoice.pk not in [
            each["id"] for each in api.get(f"{API}/invoices/").json()["results"]
        ]
        settings = f"/invoices/settings/{a.organisation.pk}/"
        assert client.post(settings, {"currency": "EUR"}).status_code == 404
        assert api.get(f"{API}/fee-accounts/{a.organisation.pk}/").status_code == 404
    sponsored = people.user(
        Role.CLIENT_BROKER, of=people.organisation("client", sponsor=a.organisation)
    )
    assert people.api(sponsored).get(f"{API}/invoices/").status_code == 403


def test_a_payer_chooses_its_currency_and_cannot_exempt_itself(books):
    firm = books.firm(exempt=False)
    page, url = (f"{at}/{firm.organisation.pk}/" for at in ("/invoices/settings", "/fee-accounts"))
    people.signed_in(firm.supervisor).post(page, {"currency": "EUR", "member_elsewhere": "on"})
    api, claim = people.api(firm.supervisor), {"member_elsewhere": True}
    assert api.patch(API + url, claim, format="json").status_code == 403
    assert api.get(API + url).json() == {
        "currency": "EUR",
        "member_elsewhere": False,
        "shared_terminals": 0,
    }
    answer = people.api(books.officer).patch(API + url, claim, format="json")
    assert answer.json()["member_elsewhere"] is True


def test_only_bookkeepers_bill_and_record_payments(books, a, invoice):
    staff, payer = people.api(books.officer), people.api(a.supervisor)
    url, paid = f"{API}/invoices/{invoice.pk}/payment/", {"paid_on": "2026-12-01"}
    assert payer.post(f"{API}/invoices/bill/").status_code == 403
    assert payer.post(url, paid, format="json").status_code == 403
    assert people.signed_in(a.supervisor).post(url.removeprefix(API), paid).status_code == 403
    assert staff.post(f"{API}/invoices/bill/").json() == {"invoices": [], "obstacles": []}
    assert staff.post(url, {"paid_on": "2026-12-02"}, format="json").status_code == 422
    assert [need.title for need in navigation.needs(a.supervisor)] == ["Pay 1 invoice"]
    assert staff.post(url, paid, format="json").json()["state"] == "settled"
    assert list(navigation.needs(a.supervisor)) == []
    books.on("2026-12-16")
    assert staff.post(url, {"paid_on": None}, format="json").json()["state"] == "overdue"


def test_an_invoice_and_its_pdf_never_change(a, invoice):
    client, url = people.signed_in(a.supervisor), f"/invoices/{invoice.pk}/pdf/"
    before = client.get(url).getvalue()
    for party in (a.organisation, people.organisation("exchange")):
        party.name = "Renamed"
        party.save()
    assert client.get(url).getvalue() == before
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("UPDATE posttrade_invoice SET total = 0")


def test_markup_in_a_name_stays_text(books):
    firm = books.firm(exempt=False)
    firm.organisation.name = '#panic("x") <b>'
    firm.organisation.save()
    [invoice] = books.bill()
    client = people.signed_in(firm.supervisor)
    assert client.get(f"/invoices/{invoice.pk}/pdf/").getvalue().startswith(b"%PDF")
    assert "&lt;b&gt;" in client.get(invoice.get_absolute_url()).text


def test_the_lists_take_no_more_queries_as_invoices_grow(books, invoice):
    client, api = people.signed_in(books.officer), people.api(books.officer)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get("/invoices/")
            api.get(f"{API}/invoices/")
        return len(captured)

    queries()
    few = queries()
    for _ in range(3):
        books.firm(exempt=False)
    books.bill()
    assert (Invoice.objects.count(), queries()) == (5, few)
