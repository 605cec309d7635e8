import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.accounts.roles import Role
from exchange.posttrade.models import ContractNote, Objection
from exchange.tables import Column, read_table
from exchange.trading.models import Participant
from tests import people
from tests.members.access.conftest import floor as floor
from tests.members.access.floor import Firm
from tests.trading.conftest import rig as rig

pytestmark = pytest.mark.django_db(databases="__all__")
LISTS = (
    *("/contract-notes/", "/contract-notes/statement/", "/contract-notes/obligations/"),
    *("/api/v1/contract-notes/", "/api/v1/obligations/"),
)
EXPORTS = (
    *(f"{path}?file_type=csv" for path in LISTS[:3]),
    *(f"{path}export/?file_type=csv" for path in LISTS[3:]),
)


def get(user, path):
    return (people.api if path.startswith("/api/") else people.signed_in)(user).get(path)


def test_a_member_reads_its_note_and_its_net_obligation(market):
    market.trade("A", "B", 10, "60.05")
    market.trade("B", "A", 4, "60.00")
    buyer = market.supervisor["A"]
    note = get(buyer, "/api/v1/contract-notes/?side=buy").json()["results"][0]
    [net] = get(buyer, "/api/v1/obligations/").json()["results"]
    assert (note["amount"], note["settles_on"], note["status"]) == (
        "600.50",
        "2026-12-23",
        "issued",
    )
    assert (net["securities"], net["cash"]) == (6, "-360.50")
    assert "360.50" in get(buyer, "/contract-notes/statement/?day=21.12.2026").text
    assert "600.50" in get(buyer, "/contract-notes/1/").text


@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
def test_an_export_holds_the_filtered_notes(market, file_type):
    market.trade("A", "B", 10, "60.05")
    market.trade("B", "A", 4, "60.00")
    path = f"/contract-notes/?side=buy&file_type={file_type}"
    content = get(market.supervisor["A"], path).getvalue()
    [row] = read_table(content, [Column("cash", ("Cash",), "number")]).rows
    assert float(row.number("cash")) == -600.5


def test_another_member_sees_nothing_of_a_trade(market):
    isin = market.trade("A", "B", 10, "60.05").isin
    party, outsider = market.supervisor["A"], market.supervisor["C"]
    for path in (*LISTS, *EXPORTS):
        assert "600" in get(party, path).getvalue().decode(), path
        text = get(outsider, path).getvalue().decode()
        assert isin not in text, path
        assert "600.50" not in text, path
    for user in (outsider, market.supervisor["B"]):
        for path in (
            "/contract-notes/1/",
            "/contract-notes/1/cancel/",
            "/api/v1/contract-notes/1/",
        ):
            assert get(user, path).status_code == 404
        objection = people.api(user).post("/api/v1/contract-notes/1/objection/", {"text": "No."})
        assert objection.status_code == 404
    for path in ("/objections/", "/clearing/", "/api/v1/objections/", "/api/v1/clearing-files/"):
        assert get(party, path).status_code == 403


def test_a_sponsored_client_sees_only_the_notes_of_its_own_orders(floor):
    firm = Firm(floor, "AAA")
    client = firm.sponsor(1001)
    firm.trader.enter("sell", 30, id="the-members")
    client.enter("buy", 10, id="the-clients")
    Firm(floor, "BBB").trader.enter("buy", 20)
    [note] = client.results("contract-notes/")
    assert (note["order_id"], note["client"]) == ("the-clients", "1001")
    assert len(firm.supervisor.results("contract-notes/")) == 3
    assert [each["securities"] for each in client.results("obligations/")] == [10]
    for path in EXPORTS:
        assert "the-members" not in get(client.user, path).getvalue().decode()
    assert get(client.user, "/contract-notes/2/").status_code == 404
    assert client.post("contract-notes/1/objection/", {"text": "No."}).status_code == 403


def test_an_objection_goes_from_the_notes_page_to_the_chair_and_back(market):
    market.trade("A", "B", 10, "60.00")
    trader = people.user(Role.TRADER, of=Participant.objects.get(code="AA").organisation)
    member, chair = people.signed_in(trader), people.signed_in(market.chair)
    member.post("/contract-notes/1/", {"text": "<b>We sent 1.</b>"})
    assert "&lt;b&gt;We sent 1." in chair.get("/objections/").text
    assert "Objections to contract notes to answer: 1" in chair.get("/").text
    path = f"/api/v1/objections/{Objection.objects.get().pk}/answer/"
    assert people.api(market.chair).post(path, {"text": "It was 10."}).json()["answered_at"]
    assert "It was 10." in member.get("/contract-notes/1/").text


def test_the_chair_draws_up_and_downloads_a_clearing_file(market):
    market.trade("A", "B", 10, "60.00")
    page = people.signed_in(market.chair).post("/clearing/", {"day": "2026-12-21"}, follow=True)
    assert "Reconciled" in page.text
    [file] = get(market.chair, "/api/v1/clearing-files/").json()["results"]
    content = get(market.chair, f"/api/v1/clearing-files/{file['id']}/content/").getvalue()
    assert content.startswith(b"H,RYNEK-CLEARING,1,2026-12-21,1,")
    assert content == get(market.chair, f"/clearing/{file['id']}/").getvalue()


def test_bad_input_is_refused_clearly(market):
    market.trade("A", "B", 10, "60.00")
    huge = "9" * 30
    paths = (
        *("/contract-notes/?since=soon&file_type=csv", "/contract-notes/?file_type=pdf"),
        *("/contract-notes/statement/?day=x&file_type=csv", "/api/v1/obligations/?day=x"),
        *(f"/contract-notes/{huge}/", f"/api/v1/contract-notes/{huge}/"),
        "/api/v1/contract-notes/x/",
    )
    assert {get(market.supervisor["A"], path).status_code for path in paths} <= {400, 404, 422}
    for day in ("2026-12-20", "9999-12-31", "x"):
        response = people.api(market.chair).post("/api/v1/clearing-files/", {"day": day})
        assert response.status_code in (400, 422)


def test_more_notes_take_no_more_queries(market):
    def queries():
        client = people.signed_in(market.supervisor["A"])
        with CaptureQueriesContext(connection) as captured:
            assert {client.get(path).status_code for path in LISTS} == {200}
        return len(captured)

    market.trade("A", "B", 1, "60.00")
    few = queries()
    for _ in range(4):
        market.trade("B", "A", 1, "60.00")
    assert (ContractNote.objects.count(), queries()) == (10, few)
