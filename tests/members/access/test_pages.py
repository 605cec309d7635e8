import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.accounts.roles import Role
from exchange.trading import stops
from members.access.procedures import PROCEDURES
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")

PAGES = ("/", "/clients/", "/limits/", "/kill-switches/", "/live-orders/", "/algorithms/")
ENDPOINTS = tuple(f"/api/v1/{name}/" for name in ("clients", "limits", "stops"))


def test_the_supervising_brokers_pages_take_no_more_queries_as_the_firm_grows(firm):
    page = people.signed_in(firm.supervisor.user)

    def grow_and_count(code):
        desk = firm.sponsor(code)
        firm.limit(desk.client)
        desk.enter()
        stops.lift(firm.supervisor.user, stops.place(desk.user, desk.user, cancel_orders=False)[0])
        stops.place(firm.supervisor.user, desk.client, cancel_orders=False)
        counts = {}
        for path in PAGES + ENDPOINTS:
            with CaptureQueriesContext(connection) as queries:
                assert page.get(path).status_code == 200
            counts[path] = len(queries)
        return counts

    grow_and_count(1001)
    assert grow_and_count(1002) == grow_and_count(1003)


def test_live_orders_are_narrowed_by_client_and_cancelled_from_the_list(firm):
    page, client = people.signed_in(firm.supervisor.user), firm.sponsor(1001)
    firm.trader.enter(id="the-firms")
    client.enter(id="the-clients")

    listed = page.get("/live-orders/?client=1001&symbol=demo").text
    page.post("/live-orders/cancel/", {"id": "1001~the-clients"})

    assert ("1001~the-clients" in listed, "the-firms" in listed) == (True, False)
    assert firm.supervisor.live() == {"the-firms"}


def test_a_clients_home_page_counts_only_its_own_orders(firm):
    client = firm.sponsor(1001)
    firm.trader.enter(qty=7_777)
    client.enter(qty=1_234)

    home = people.signed_in(client.user).get("/").text

    assert ("1,234" in home, "7,777" in home, "9,011" in home) == (True, False, False)


@pytest.mark.parametrize("junk", ["\x00", "9" * 400, "-1", "１２", "client:", "2026-13-45T99"])
def test_no_input_breaks_a_page(firm, junk):
    client = firm.sponsor(1001).client.pk
    names = (
        "target",
        "reason",
        "until",
        "id",
        "year",
        "order_qty",
        "daily_value",
        "symbol",
        "trader",
    )
    data = dict.fromkeys(names, junk)
    paths = (
        "/kill-switches/",
        "/live-orders/",
        "/live-orders/cancel/",
        f"/limits/clients/{client}/",
    )

    for person in (firm.supervisor.user, people.user(Role.CHAIR)):
        page = people.signed_in(person)
        for path in (*paths, f"/clients/{client}/reviews/"):
            assert max(page.get(path, data).status_code, page.post(path, data).status_code) < 500


def test_each_filing_opens_as_an_empty_form_that_cannot_yet_be_submitted(firm):
    page = people.signed_in(firm.supervisor.user)

    for procedure in PROCEDURES:
        if procedure.filed_by:
            form = page.post(f"/cases/new/{procedure.key}/", follow=True)
            assert "to complete" in form.text, procedure.key


def test_an_owed_review_is_started_from_the_clients_page(firm, set_clock):
    client = firm.sponsor(1001).client
    set_clock("2027-01-04T10:00")
    page = people.signed_in(firm.supervisor.user)
    assert "Due by 31 Mar 2027" in page.get(f"/clients/{client.pk}/").text

    form = page.post(f"/clients/{client.pk}/reviews/", {"year": 2026}, follow=True)

    assert f"Review of {client} for 2026" in form.text
