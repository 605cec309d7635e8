from datetime import date

import pytest

from exchange.accounts import keys
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.tables import Column, read_table
from members.brokers import register
from tests import people
from tests.members.firm import Firm
from tests.members.session import refusal

pytestmark = pytest.mark.django_db(databases="__all__")


def test_the_exchange_enters_a_supervising_broker_and_strikes_one_off_on_the_day(firm, set_clock):
    first, second = firm.supervisor, firm.trader
    assert "another supervising broker" in str(refusal(firm.file, "supervisor_removal"))
    firm.decide(firm.file("supervisor_entry", person=second))
    second.refresh_from_db()
    assert second.has_role(Role.SUPERVISING_BROKER)
    secret = keys.issue(first, "Key")[1]
    firm.decide(firm.file("supervisor_removal", person=first, day="2026-12-23"))
    assert keys.authenticate(secret)
    set_clock("2026-12-23T00:01")
    services.sweep()
    assert keys.authenticate(secret) is None


def test_a_candidate_must_be_one_of_the_firms_own_people(firm):
    refusal(firm.file, "supervisor_entry", person=people.user(Role.TRADER))


def test_withdrawing_a_profile_ends_the_key_that_the_supervisor_issued(firm):
    api, broker = people.api(firm.supervisor), f"/api/v1/brokers/{firm.trader.pk}/"
    assert api.post(f"{broker}keys/", {"name": "Router"}).status_code == 403
    session = people.signed_in(firm.supervisor)
    secret = session.post(f"{broker}keys/", {"name": "Router"}, "application/json").json()["secret"]
    assert keys.authenticate(secret).user == firm.trader
    assert firm.trader.notices.filter(title__contains="Router").exists()
    assert api.post(f"{broker}withdraw-profile/").json()["has_profile"] is False
    assert api.post(f"{broker}grant-profile/").json()["has_profile"] is True
    assert keys.authenticate(secret) is None


def test_nobody_gets_a_key_in_another_supervisors_name(firm):
    colleague = people.user(Role.SUPERVISING_BROKER, Role.TRADER, of=firm.organisation)
    assert refusal(register.issue_key, firm.supervisor, colleague, "Key").reason == "no_profile"


def test_a_supervisor_can_take_and_give_up_a_profile_of_their_own(firm):
    register.grant_profile(firm.supervisor, firm.supervisor)
    assert firm.supervisor.roles == {Role.SUPERVISING_BROKER, Role.TRADER}
    register.withdraw_profile(firm.supervisor, firm.supervisor)
    assert firm.supervisor.roles == {Role.SUPERVISING_BROKER}


@pytest.mark.parametrize("file_type", ["xlsx", "csv"])
def test_the_exported_register_keeps_former_brokers(firm, file_type):
    register.verify(firm.supervisor, firm.trader, "L-77")
    register.withdraw_profile(firm.supervisor, firm.trader)
    answer = people.api(firm.supervisor).get(f"/api/v1/brokers/export/?file_type={file_type}")
    columns = [Column(name, (name,), required=False) for name in ("Licence number", "Verified on")]
    table = read_table(answer.getvalue(), [Column("Access profile", ("Access profile",)), *columns])
    rows = [(row.text("Access profile"), row.text("Licence number")) for row in table.rows]
    assert rows == [("None", ""), ("Withdrawn", "L-77")]


def test_only_a_certified_broker_acts_on_bondspot(session, applicant):
    session.rig.list("BOND", "bondspot.debt", "100.00", par=10_000_000)
    applicant.join()
    session.at("2026-12-22T10:00")
    bid = {"symbol": "BOND", "price": "100.00", "qty": 100}
    assert session.enter(applicant, **bid)[0] == "broker_not_entitled"
    applicant.certify()
    assert session.enter(applicant, **bid) is None
    people.api(applicant.supervisor).post(f"/api/v1/brokers/{applicant.trader.pk}/end-certificate/")
    assert session.enter(applicant, **bid)[0] == "broker_not_entitled"


@pytest.mark.parametrize(
    "same", [{"legal_name": "BROKER Zolty"}, {"legal_name": "Renamed", "licence": "00 123"}]
)
def test_a_broker_has_one_employer_at_a_time(firm, same):
    firm.certify(legal_name="Żółty Broker", licence="123")
    rival = Firm(firm.office)
    assert refusal(rival.certify, **same).reason == "one_employer"
    register.withdraw_profile(firm.supervisor, firm.trader)
    assert rival.certify(**same).state == "final"


def test_a_broker_is_suspended_for_up_to_six_months_and_their_orders_stay(session, firm):
    session.enter(firm)
    case = firm.move("broker_suspension", person=firm.trader, ground="breach")
    assert refusal(firm.decide, case, last_day="2027-06-22").reason == "too_long"
    assert firm.decide(case, last_day="2026-12-21").due_on == date(2027, 1, 4)
    assert session.enter(firm) == ("suspended", "BondSpot Rules Annex 2 § 43(3)")
    assert session.resting(firm) == [("DEMO", "client")]
    session.at("2026-12-22T10:00")
    assert session.enter(firm) is None


def test_a_broker_whom_the_exchange_barred_gets_no_certificate_elsewhere(firm):
    firm.certify(legal_name="Barred Broker")
    firm.decide(firm.move("broker_suspension", person=firm.trader, ground="gross_breach"))
    register.withdraw_profile(firm.supervisor, firm.trader)
    assert refusal(Firm(firm.office).certify, legal_name="Barred Broker").reason == "barred"


def test_a_further_terminal_can_be_given_up_on_five_days_notice(applicant):
    applicant.join()
    first = applicant.member.terminals.get()
    assert first.first_day == date(2026, 12, 22)
    assert "another terminal" in str(refusal(applicant.file, "terminal_return", terminal=first))
    applicant.decide(applicant.file("terminal"))
    second = applicant.member.terminals.get(number=2)
    refusal(applicant.file, "terminal_return", terminal=second, last_day="2026-12-25")
    applicant.file("terminal_return", terminal=second, last_day="2026-12-26")
    assert applicant.member.terminals.get(number=2).last_day == date(2026, 12, 26)
