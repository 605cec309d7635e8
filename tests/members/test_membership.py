from datetime import date
from typing import get_args

import pytest

from exchange.accounts import registration
from exchange.accounts.demo import fictional_lei
from exchange.accounts.models import User
from exchange.board import services
from exchange.board.models import Case, PublicNotice
from exchange.rulebook.vocabulary import Kind
from exchange.trading import clients, participants
from members import duties, samples
from members.membership import leaving, roll, scope
from members.models import LegalText, RegulationSRight
from tests import people
from tests.members.firm import Firm
from tests.members.session import refusal

pytestmark = pytest.mark.django_db(databases="__all__")

OWN_SHARES = {"markets": ["main"], "own": ["equity"], "client": []}


def asked(firm, **answers):
    key = "members.application"
    case = services.open_case(key, firm.supervisor, samples.answers(key, firm.supervisor) | answers)
    return {entry.key for entry in services.checklist(case).questions}


def test_a_firm_signs_up_is_verified_and_is_then_asked_to_apply(client, office):
    lei = fictional_lei("newcomer")
    details = {"name": "Newcomer S.A.", "lei": lei, "country": "PL", "full_name": "Registrant"}
    login = {"email": "registrant@test.example", "password": people.PASSWORD}
    assert client.post("/sign-up/member/", details | login).status_code == 302
    person = User.objects.get(email=login["email"])
    assert person.organisation.kind == "member"
    assert not list(duties.needs(person))
    assert people.api(person).get("/api/v1/orders/").status_code == 403
    admitted = refusal(participants.admit, person.organisation, "NEW", by=None)
    assert admitted.reason == "not_verified"
    registration.verify(office.officer, person.organisation, name="Newcomer S.A.", lei=lei)
    assert [str(need.title) for need in duties.needs(person)] == ["Apply for membership"]


def test_the_form_follows_the_applicants_category(applicant):
    only_foreign = {"has_branch", "tells_of_brokerage", "amends_admission"}
    assert only_foreign <= asked(applicant, category="foreign_firm")
    assert not only_foreign & asked(applicant)
    assert "licence" not in asked(applicant, category="other")
    assert "article_70_statement" in asked(applicant, article_70=True)
    assert "accounts" not in asked(applicant, accounts_link="https://broker.example/accounts")


def test_only_investment_firms_and_banks_may_apply_to_trade_for_clients(applicant):
    assert "§ 21" in str(refusal(applicant.file, "application", category="other"))
    assert applicant.file("application", category="other", article_70=True).state == "submitted"


def test_the_board_has_fourteen_days_and_a_firm_has_one_open_application(applicant):
    assert applicant.file("application").due_on == date(2027, 1, 4)
    assert refusal(applicant.file, "application").reason == "already_applied"


def test_the_board_grants_no_more_than_was_asked_for_and_no_taken_code(applicant, firm):
    case = applicant.file("application", **OWN_SHARES)
    wider = refusal(applicant.decide, case, code="NEW", client=["equity"])
    assert wider.reason == "beyond_application"
    assert refusal(applicant.decide, case, code="aaa").reason == "code_taken"


def test_a_refusal_follows_a_hearing_and_can_be_reconsidered(applicant, office):
    case = applicant.file("application")
    assert refusal(applicant.decide, case, "refused").rule == "BondSpot Rules § 23a(3)"
    services.request_information(case, office.officer, "We mean to refuse.", hearing=True)
    services.answer(case, applicant.supervisor, "Please do not.")
    # Ten business days, around Christmas, New Year and Epiphany.
    assert applicant.decide(case, "refused").due_on == date(2027, 1, 8)
    services.ask_to_reconsider(case, applicant.supervisor, "We have mended it.")
    assert refusal(applicant.decide, case, code="NEW").reason == "no_opinion"
    services.record_opinion(case, office.officer, "In favour.")
    applicant.decide(case, code="NEW")
    assert applicant.member.code == "NEW"


def test_a_member_trades_from_its_start_date_and_only_in_its_scope(session, applicant):
    applicant.admit(**OWN_SHARES)
    assert session.enter(applicant, account="own")[0] == "not_started"
    assert "on the exchange's list" in str(refusal(applicant.file, "start"))
    applicant.decide(applicant.file("supervisor_entry"))
    case = applicant.file("start")
    assert refusal(applicant.decide, case, first_day="2026-12-21").reason == "too_early"
    assert refusal(applicant.decide, case, first_day="2026-12-24").reason == "closed"
    applicant.decide(case)
    assert PublicNotice.objects.filter(title__contains="starts trading on 22 Dec 2026").exists()
    assert session.enter(applicant, account="own")[0] == "not_started"
    session.at("2026-12-22T10:00", sweep=False)
    assert session.enter(applicant, account="own") is None
    assert session.enter(applicant, account="client")[0] == "outside_scope"


def test_a_narrower_scope_holds_at_once_and_a_wider_one_awaits_a_start_date(session, applicant):
    applicant.join(**OWN_SHARES)
    session.at("2026-12-22T10:00")
    session.enter(applicant, account="own")
    applicant.decide(applicant.file("scope_change", own=[], client=["equity"]))
    assert session.resting(applicant) == []
    assert session.enter(applicant, account="client") is not None
    applicant.decide(applicant.file("start"))
    session.at("2026-12-23T10:00")
    assert session.enter(applicant, account="client") is None
    assert session.enter(applicant, account="own")[0] == "outside_scope"


def test_a_restriction_also_cuts_a_scope_that_has_yet_to_start(session, applicant):
    applicant.join()
    applicant.decide(applicant.move("restriction", cause="Licence cut.", **OWN_SHARES))
    session.at("2026-12-22T10:00")
    assert session.enter(applicant, account="client")[0] == "outside_scope"
    assert session.enter(applicant, account="own") is None


def test_an_admission_unused_for_six_months_goes_before_the_board(applicant, office, set_clock):
    applicant.admit()
    set_clock("2027-06-21T23:00")
    leaving.raise_lapses()
    assert not Case.objects.filter(procedure_key="members.lapse").exists()
    set_clock("2027-06-22T08:00")
    leaving.raise_lapses()
    leaving.raise_lapses()
    case = Case.objects.get(procedure_key="members.lapse")
    services.submit(case, office.officer)
    applicant.decide(case)
    assert roll.entry(applicant.member).status.key == "lapsed"


def test_a_member_resigns_and_can_come_back_under_its_old_code(session, firm, client):
    session.enter(firm, validity="gtc")
    firm.decide(firm.file("resignation", last_day="2026-12-22"))
    session.at("2026-12-22T16:00")
    assert session.resting(firm) == [("DEMO", "client")]
    session.at("2026-12-23T10:00")
    assert session.resting(firm) == []
    assert client.get("/api/v1/members/").json()["results"] == []
    firm.join()
    assert session.enter(firm)[0] == "not_started"
    session.at("2026-12-28T10:00")
    assert session.enter(firm) is None


def test_a_former_members_clients_and_declaration_do_not_come_back_with_it(session, firm):
    for kind in LegalText.Kind:
        LegalText.objects.create(kind=kind, content=b"", uploaded_by=firm.office.officer)
    firm.decide(firm.file("regulation_s"))
    client = {"code": 1001, "name": "Client", "lei": fictional_lei("client"), "sponsored": True}
    clients.open_access(firm.member, **client, first_day=date(2026, 12, 21), by=None)
    firm.decide(firm.file("resignation", last_day="2026-12-22"))
    session.at("2026-12-23T10:00")
    firm.join()
    assert firm.member.clients.get().ended_on == date(2026, 12, 23)
    assert RegulationSRight.objects.get().ended_on == date(2026, 12, 23)


def test_the_public_list_gives_codes_and_standing_but_no_applicants(client, firm, applicant):
    Firm(firm.office, let_in=False).file("application")
    applicant.admit()
    listed = client.get("/api/v1/members/").json()["results"]
    assert [(each["code"], each["status"]) for each in listed] == [
        ("AAA", "trading"),
        ("NEW", "admitted"),
    ]


def test_every_kind_of_instrument_belongs_to_one_type_of_scope():
    kinds = [kind for _title, kinds in scope.TYPES.values() for kind in kinds]
    assert sorted(kinds) == sorted(get_args(Kind))
