from datetime import date

import pytest

from exchange.board import services
from exchange.board.models import Case, Penalty
from exchange.board.samples import placeholder_pdf
from exchange.board.sanctions import payments
from members.discipline import exclusion
from members.models import MemberSuspension
from tests import people
from tests.members.session import refusal

pytestmark = pytest.mark.django_db(databases="__all__")


def fine(firm, amount="10 000,00"):
    return firm.decide(firm.move("penalty"), penalty="fine", amount=amount)


def challenge(firm, case):
    services.ask_to_reconsider(case, firm.supervisor, "It is too harsh.")
    services.record_opinion(case, firm.office.officer, "The opinion.")


def heard(firm, case):
    services.request_information(case, firm.office.officer, "Speak.", hearing=True)
    services.answer(case, firm.supervisor, "We object.")
    return case


def test_a_fine_is_from_two_thousand_to_a_hundred_thousand(firm):
    for outside in ("1999.99", "100000.01"):
        refusal(fine, firm, outside)
    for inside in ("2000", "100000"):
        fine(firm, inside)
    assert [each.amount for each in Penalty.objects.all()] == [1_000_000_000, 20_000_000]


def test_a_warning_is_final_at_once_and_is_not_published(firm):
    case = firm.decide(firm.move("penalty"), penalty="warning")
    assert (case.state, case.resolution.public) == ("final", False)
    assert Penalty.objects.get().state == "warned"


def test_a_fine_is_stayed_for_fourteen_days_and_then_due_in_fourteen_more(firm, set_clock):
    fine(firm)
    set_clock("2027-01-04T23:00")
    services.sweep()
    assert Penalty.objects.get().state == "stayed"
    set_clock("2027-01-11T09:00")  # The sweep comes late, and the deadline does not move.
    services.sweep()
    penalty = Penalty.objects.get()
    assert (penalty.state, penalty.pay_by) == ("payable", date(2027, 1, 19))
    assert [need.due for need in payments.needs(firm.supervisor)] == [date(2027, 1, 19)]
    set_clock("2027-01-20T00:01")
    payments.chase()
    payments.chase()
    assert firm.office.officer.notices.filter(title__contains="pay the fine ran out").count() == 1


def test_reconsideration_stays_a_fine_and_cannot_raise_it(firm, set_clock):
    case = fine(firm)
    challenge(firm, case)
    set_clock("2027-01-11T09:00")
    services.sweep()
    assert Penalty.objects.get().state == "stayed"
    assert refusal(firm.decide, case, penalty="fine", amount="10000.01").reason == "fine_raised"
    firm.decide(case, penalty="fine", amount="5000")
    assert list(Penalty.objects.values_list("state", "amount", "pay_by")) == [
        ("payable", 50_000_000, date(2027, 1, 25)),
        ("repealed", 100_000_000, None),
    ]


def test_the_member_proves_the_payment_and_an_officer_checks_it(firm):
    case = fine(firm)
    member, officer = people.api(firm.supervisor), people.api(firm.office.officer)
    url = f"/api/v1/penalties/{Penalty.objects.get().pk}/"

    def prove(krs="0000000001"):
        paid = {
            "beneficiary": "Made-Up Foundation",
            "beneficiary_krs": krs,
            "paid_on": "2026-12-21",
        }
        return member.post(f"{url}proof/", {**paid, "files": placeholder_pdf()}, format="multipart")

    def check(client, **verdict):
        return client.post(f"{url}check-proof/", verdict, format="json")

    assert prove().status_code == 409
    challenge(firm, case)
    firm.decide(case, "upheld")
    assert prove("12").json()["fields"].keys() == {"beneficiary_krs"}
    assert prove().json()["state"] == "proof_sent"
    assert check(member, accepted=True).status_code == 403
    assert check(officer, accepted=False, text="Too little.").json()["state"] == "payable"
    prove()
    assert check(officer, accepted=True).json()["state"] == "paid"


def test_a_suspension_voids_the_orders_in_its_scope_at_once_and_runs_out(session, firm):
    for account in ("own", "client"):
        session.enter(firm, account=account)
    case = firm.move("suspension", ground="duties")
    assert refusal(firm.decide, case, last_day="2027-03-22").reason == "too_long"
    part = {"whole": False, "markets": ["main"], "client": ["equity"]}
    firm.decide(case, last_day="2027-03-21", **part)
    assert case.state == "open_to_reconsideration"
    assert session.resting(firm) == [("DEMO", "own")]
    assert session.enter(firm) == ("suspended", "BondSpot Rules § 23g(1)(1)")
    session.at("2027-03-22T10:00", sweep=False)
    assert session.enter(firm) is None


def test_a_suspension_holds_during_reconsideration_and_ends_if_repealed(session, firm):
    case = firm.decide(firm.move("suspension", ground="safety"), last_day="2027-01-29")
    challenge(firm, case)
    assert session.enter(firm)[0] == "suspended"
    firm.decide(case, "repealed")
    assert session.enter(firm) is None


def test_following_the_supervisor_has_no_limit_and_no_appeal_until_lifted(session, firm):
    assert firm.decide(firm.move("suspension", ground="supervisor")).state == "final"
    session.at("2027-06-01T10:00")
    assert session.enter(firm) == ("suspended", "BondSpot Rules § 23i")
    firm.decide(firm.move("suspension_lifting", suspension=MemberSuspension.objects.get()))
    assert session.enter(firm) is None


def test_an_officer_alone_suspends_a_member_for_the_day(session, firm):
    session.enter(firm)
    case = firm.decide(firm.move("day_suspension", ground="safety"))
    assert (case.resolution.number, session.resting(firm)) == ("", [])
    session.at("2026-12-22T10:00")
    assert session.enter(firm) is None


def test_an_exclusion_follows_a_hearing_and_waits_out_the_time_to_appeal(session, firm):
    case = firm.move("exclusion", ground="gross_breach")
    assert refusal(firm.decide, case).rule == "BondSpot Rules § 23h(3)"
    firm.decide(heard(firm, case))
    session.at("2027-01-08T16:00")
    assert session.enter(firm, validity="gtc") is None
    session.at("2027-01-11T10:00")
    assert (session.resting(firm), session.enter(firm)[0]) == ([], "withdrawn")


@pytest.mark.parametrize(("ground", "is_heard"), [("ineligible", True), ("supervisor", False)])
def test_an_exclusion_without_appeal_is_carried_out_at_once(firm, ground, is_heard):
    case = firm.move("exclusion", ground=ground)
    firm.decide(heard(firm, case) if is_heard else case)
    assert (firm.member.active, firm.member.membership.ending) == (False, "excluded")


def test_a_suspension_for_loss_of_clearing_that_runs_out_raises_an_exclusion(firm, set_clock):
    refusal(firm.move, "exclusion", ground="clearing")
    firm.file("clearing_loss", facts="Our clearing member has stopped.")
    firm.decide(firm.move("suspension", ground="clearing"), last_day="2026-12-23")
    raised = Case.objects.filter(procedure_key="members.exclusion", opened_by=None)
    exclusion.raise_exclusions()
    assert not raised.exists()
    set_clock("2026-12-24T00:10")
    exclusion.raise_exclusions()
    exclusion.raise_exclusions()
    assert raised.get().draft["ground"] == "clearing"
