"""From a filing to the orders that it lets through."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.accounts.demo import fictional_lei
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.samples import placeholder_pdf
from exchange.refusal import Refusal
from exchange.trading import clients
from exchange.web.navigation import needs
from members.access import legal_texts, samples
from members.codes import providing
from members.codes.mappings import checked
from members.models import LegalText
from tests import people
from tests.members.access.floor import refusal

pytestmark = pytest.mark.django_db(databases="__all__")

CLIENT = samples.client("Test Client S.A.", fictional_lei("client"), 1001)
FLAGGED = {"electronic_access": True, "client_code": 1001}
UNDECLARED = ("regulation_s", "Detailed Rules II § 1b1")


@pytest.fixture
def file(office, firm):
    return lambda key, **answers: office.file(f"members.{key}", firm.supervisor.user, answers)


def sponsorship(**changes):
    return CLIENT | samples.sponsorship("Client's broker", "broker@client.example") | changes


def test_direct_access_needs_notice_of_two_trading_days(file, firm, set_clock):
    set_clock("2026-12-22T10:00")  # 23 and 28 December are the next trading days
    with pytest.raises(Refusal, match="No earlier than 28 Dec 2026"):
        file("direct_access", **CLIENT, first_day="2026-12-24")

    file("direct_access", **CLIENT, first_day="2026-12-28")

    set_clock("2026-12-23T10:00")
    assert refusal(firm.trader.send(**FLAGGED))[0] == "no_direct_access"
    set_clock("2026-12-28T10:00")
    assert firm.trader.send(**FLAGGED).status_code == 201


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"tested_on": "2026-12-22"}, "The connection has been tested"),
        ({"brokers": []}, "The client's brokers"),
        ({"daily_value": ""}, "Orders in a day"),
        ({"lei": "DEMO0000000000000000"}, "check digits"),
        ({"code": 2}, "Short code"),
        ({"code": 2001}, "2001 belongs to"),
    ],
)
def test_an_application_for_sponsored_access_says_what_it_lacks(file, firm, change, problem):
    firm.give_access(2001)

    with pytest.raises(Refusal, match=problem):
        file("sponsored_access", **sponsorship(**change))


def test_a_short_code_stands_for_one_party_in_filings_and_uploads_alike(file, firm):
    other, user = fictional_lei("other"), firm.supervisor.user
    providing.provide(
        user, [checked(1001, "entity", other), checked(1002, "entity", CLIENT["lei"])]
    )
    with pytest.raises(Refusal, match="1001 already has another long code"):
        file("sponsored_access", **sponsorship())
    assert file("sponsored_access", **sponsorship(code=1002)).number

    clients.end_access(firm.give_access(2001), by=None, reason="It has left.")
    with pytest.raises(Refusal, match="belongs to a client"):
        providing.provide(user, [checked(2001, "entity", other)])

    row = {"code": 1001, "identifier": "QUOTER", "reason": "new", "testing": "In a test."}
    notice = {"tested_in": ["exchange"], "venues": ["regulated"]}
    with pytest.raises(Refusal, match="1001 already stands for"):
        file("algorithms", algorithms=[row], **notice)
    file("algorithms", algorithms=[row | {"code": 3001}], **notice)
    with pytest.raises(Refusal, match="belongs to a notified algorithm"):
        providing.provide(user, [checked(3001, "entity", other)])
    with pytest.raises(Refusal, match="3001 already has another long code"):
        file("sponsored_access", **sponsorship(code=3001))


def test_a_firm_that_is_not_a_member_cannot_file(office, floor):
    with pytest.raises(Refusal, match="The firm is a member"):
        office.file("members.direct_access", people.user(Role.SUPERVISING_BROKER), CLIENT)


def test_the_boards_resolution_opens_sponsored_access_with_its_limits(file, office, firm, client):
    case = file("sponsored_access", **sponsorship(order_qty=10))
    assert firm.supervisor.results("clients/") == []
    with pytest.raises(Refusal, match="can be named is 21 Dec 2026"):
        office.propose(case, terms={"first_day": "2026-12-18"})

    office.resolve(case)

    assert "Invite the brokers of Test Client S.A." in {
        n.title for n in needs(firm.supervisor.user)
    }
    desk = firm.desk(Role.CLIENT_BROKER, of=firm.member.clients.get().organisation)
    assert [desk.send(qty=qty).status_code for qty in (10, 11)] == [201, 422]
    assert "Test Client" not in client.get("/resolutions/").text


def test_a_review_is_owed_from_new_year_and_chased_after_the_first_quarter(
    file, office, firm, set_clock
):
    def due(person):
        return [need.due for need in needs(person) if "for 2026" in str(need.title) and need.due]

    client = firm.sponsor(1001).client
    review = {"client": client.pk, "year": 2026, "conclusion": "Nothing of concern."}
    with pytest.raises(Refusal, match="This review is owed"):
        file("client_review", **review)

    set_clock("2027-03-31T23:00")
    assert (due(firm.supervisor.user), due(office.officer)) == ([date(2027, 3, 31)], [])
    set_clock("2027-04-01T00:01")
    assert due(office.officer) == [date(2027, 3, 31)]
    file("client_review", **review)
    assert due(firm.supervisor.user) == due(office.officer) == []


def test_an_algorithm_is_notified_changed_and_retired_under_one_code(file, firm):
    def notify(reason, identifier="SLICER"):
        row = {"code": 3001, "identifier": identifier, "reason": reason, "testing": "Replayed."}
        return file("algorithms", algorithms=[row], tested_in=["other"], venues=["regulated"])

    with pytest.raises(Refusal, match="has not been notified before"):
        notify("changed")
    notify("new")
    with pytest.raises(Refusal, match="already stands for"):
        notify("new", "OTHER")
    change = notify("changed")

    [algorithm] = firm.supervisor.results("algorithms/")
    assert algorithm["case"] == change.pk
    retired = firm.supervisor.post(f"algorithms/{algorithm['id']}/retire/")
    assert retired.json()["ended_on"] == "2026-12-21"


def test_no_declaration_is_taken_until_the_operator_has_uploaded_both_texts(
    file, office, firm, client
):
    def upload(person, kind, content):
        body = {"file": SimpleUploadedFile("text.pdf", content)}
        return people.api(person).put(f"/api/v1/regulation-s-texts/{kind}/", body, "multipart")

    pdf = placeholder_pdf().read()
    assert upload(firm.supervisor.user, "declaration", pdf).status_code == 403
    assert refusal(upload(office.officer, "declaration", b"MZ"))[0] == "wrong_format"
    upload(office.officer, "declaration", pdf)
    with pytest.raises(Refusal, match="has published the texts"):
        file("regulation_s")

    upload(office.officer, "restrictions", pdf)

    assert file("regulation_s").state == "submitted"
    assert client.get("/regulation-s/declaration.pdf").getvalue() == pdf


@pytest.fixture
def declared(file, office, floor):
    """A resolution on Monday's declaration, which can hold from Wednesday at the earliest."""
    floor.list("REGS", "main.regulation_s")
    for kind in LegalText.Kind.values:
        legal_texts.upload(office.officer, kind, placeholder_pdf())
    case = file("regulation_s")
    with pytest.raises(Refusal, match="can be named is 23 Dec 2026"):
        office.propose(case, terms={"first_day": "2026-12-22"})
    office.resolve(case)


def test_regulation_s_shares_open_on_the_second_trading_day_and_close_on_withdrawal(
    declared, file, firm, rival, set_clock
):
    set_clock("2026-12-22T10:00")
    assert refusal(firm.trader.send(symbol="REGS")) == UNDECLARED
    set_clock("2026-12-23T10:00")
    order = firm.trader.enter(symbol="REGS")
    assert refusal(rival.trader.send(symbol="REGS")) == UNDECLARED

    file("regulation_s_withdrawal", grounds="We are closing that desk.")

    assert refusal(firm.trader.modify(order, qty=5)) == UNDECLARED
    assert firm.trader.cancel(order).status_code == 200


def test_a_client_needs_its_own_declaration_too(declared, firm, set_clock):
    set_clock("2026-12-23T10:00")
    desk = firm.sponsor(1001)
    assert refusal(desk.send(symbol="REGS")) == ("client_regulation_s", "Detailed Rules Annex 6b")

    firm.supervisor.api.patch(f"/api/v1/clients/{desk.client.pk}/", {"regulation_s": True})

    assert desk.send(symbol="REGS").status_code == 201


@pytest.mark.parametrize(("last_day", "status"), [("2026-12-23", 201), ("", 422)])
def test_the_board_suspends_or_revokes_the_right(
    declared, office, firm, set_clock, last_day, status
):
    set_clock("2026-12-23T10:00")
    motion = ("members.regulation_s_motion", office.officer, {"grounds": "No declarations."})
    case = office.file(*motion, about=firm.organisation)

    office.resolve(case, terms={"last_day": last_day}, reasons="It kept no records.")

    assert refusal(firm.trader.send(symbol="REGS")) == UNDECLARED
    set_clock("2026-12-28T10:00")
    assert firm.trader.send(symbol="REGS").status_code == status
    services.ask_to_reconsider(case, firm.supervisor.user, "The records were found.")
    office.resolve(case, "repealed", reasons="They were.")
    assert firm.trader.send(symbol="REGS").status_code == 201
