from datetime import date

import pytest

from exchange.board import services
from exchange.board.procedure import Appeal
from exchange.refusal import Forbidden, Refusal
from tests.board.conftest import ANSWERS, TERMS, applied
from tests.board.procedures import Application

REASONS = "Trading would not be safe."


@pytest.fixture
def refused(office, case):
    office.resolve(case, "refused", reasons=REASONS)
    return case


@pytest.fixture
def excluded(office, motion, issuer):
    services.request_information(motion, office.officer, "What do you say?", hearing=True)
    services.answer(motion, issuer, "We disagree.")
    office.resolve(motion, reasons=REASONS)
    return motion


def uphold(office, case):
    services.record_opinion(case, office.officer, "The decision was right.")
    return office.resolve(case, "upheld", reasons=REASONS)


def test_a_refusal_needs_reasons_and_the_e_mail_carries_them(
    office, case, issuer, mailoutbox, django_capture_on_commit_callbacks
):
    with pytest.raises(Refusal, match="needs reasons"):
        office.propose(case, "refused")
    with django_capture_on_commit_callbacks(execute=True):
        office.resolve(case, "refused", reasons=REASONS)
    [mail] = [each for each in mailoutbox if each.to == [issuer.email]]
    assert REASONS in mail.body
    assert "within 10 business days, by 8 Jan 2027" in mail.body


def test_reconsideration_can_be_asked_for_to_the_end_of_the_tenth_business_day(
    refused, issuer, rival, set_clock
):
    set_clock("2027-01-08T23:59")
    with pytest.raises(Forbidden):
        services.ask_to_reconsider(refused, rival, "Think again.")
    services.ask_to_reconsider(refused, issuer, "Think again.")
    assert (refused.status, refused.due_on) == ("Under reconsideration", date(2027, 2, 19))


@pytest.mark.parametrize("swept", [False, True])
def test_a_late_request_is_refused_whether_or_not_the_sweep_has_run(
    refused, issuer, set_clock, swept
):
    set_clock("2027-01-09T00:00")
    if swept:
        services.sweep()
    with pytest.raises(Refusal, match=r"ended on 8 Jan 2027.*§ 7\(5\)"):
        services.ask_to_reconsider(refused, issuer, "Think again.")
    assert refused.state == ("final" if swept else "open_to_reconsideration")


def test_upholding_needs_the_supervisory_boards_opinion_and_is_final(office, refused, issuer):
    services.ask_to_reconsider(refused, issuer, "Think again.")
    with pytest.raises(Refusal, match="Supervisory Board"):
        office.propose(refused, "upheld", reasons=REASONS)
    assert uphold(office, refused).text == "On reconsideration, Resolution 1/2026 is upheld."
    assert refused.state == "final"
    with pytest.raises(Refusal, match="Final"):
        services.ask_to_reconsider(refused, issuer, "Once more.")


def test_allowing_the_request_in_full_needs_no_opinion_and_lifts_the_bar(office, refused, issuer):
    services.ask_to_reconsider(refused, issuer, "Think again.")
    assert office.resolve(refused, terms=TERMS).reconsiders.number == "1/2026"
    assert office.file("test.application", issuer, ANSWERS).state == "submitted"


def test_a_procedure_can_ask_for_the_opinion_whatever_the_outcome(
    office, refused, issuer, monkeypatch
):
    monkeypatch.setattr(Application, "appeal", Appeal(opinion_even_if_allowed=True))
    services.ask_to_reconsider(refused, issuer, "Think again.")
    with pytest.raises(Refusal, match="Supervisory Board"):
        office.propose(refused, terms=TERMS)


def test_a_refusal_bars_the_same_instruments_for_twelve_months(
    office, refused, issuer, rival, set_clock
):
    set_clock("2027-12-21T23:00")
    with pytest.raises(Refusal, match=r"including 21 Dec 2027.*§ 7\(8\)"):
        office.file("test.application", issuer, ANSWERS)
    assert office.file("test.application", issuer, {**ANSWERS, "series": "B"}).is_pending
    assert office.file("test.application", rival, ANSWERS).is_pending
    set_clock("2027-12-22T00:00")
    assert office.file("test.application", issuer, ANSWERS).is_pending


def test_the_bar_runs_from_the_day_on_which_the_refusal_is_upheld(
    office, refused, issuer, set_clock
):
    services.ask_to_reconsider(refused, issuer, "Think again.")
    set_clock("2027-02-01T10:00")
    uphold(office, refused)
    set_clock("2028-01-15T10:00")
    with pytest.raises(Refusal, match="including 1 Feb 2028"):
        office.file("test.application", issuer, ANSWERS)


def test_withdrawing_the_request_makes_the_decision_final(refused, issuer):
    services.ask_to_reconsider(refused, issuer, "Think again.")
    services.withdraw(refused, issuer)
    assert (refused.state, refused.resolution.outcome) == ("final", "refused")


def test_a_sanction_waits_for_a_hearing_of_full_length(office, motion, set_clock):
    with pytest.raises(Refusal, match="Invite the organisation to comment"):
        office.propose(motion, reasons=REASONS)
    with pytest.raises(Refusal, match="from 28 Dec 2026"):
        services.request_information(motion, office.officer, "?", date(2026, 12, 23), hearing=True)
    services.request_information(motion, office.officer, "What do you say?", hearing=True)
    with pytest.raises(Refusal, match="Information requested"):
        office.propose(motion, reasons=REASONS)
    set_clock("2026-12-29T00:00")
    services.sweep()
    assert office.resolve(motion, reasons=REASONS).number == "1/2026"


def test_an_unchallenged_exclusion_waits_ten_business_days_past_the_time_to_ask(
    excluded, set_clock
):
    assert applied() == ["suspended"]
    set_clock("2027-01-22T23:59")
    services.sweep()
    assert applied() == ["suspended"]
    set_clock("2027-01-23T00:00")
    services.sweep()
    assert applied() == ["suspended", "excluded"]


def test_one_sweep_catches_up_with_a_lapse_and_the_effect_that_it_releases(excluded, set_clock):
    set_clock("2027-06-01T10:00")
    services.sweep()
    excluded.refresh_from_db()
    assert (applied(), excluded.state) == (["suspended", "excluded"], "final")


def test_a_challenge_stays_an_exclusion_until_ten_business_days_after_it_fails(
    office, excluded, issuer, set_clock
):
    services.ask_to_reconsider(excluded, issuer, "Think again.")
    set_clock("2027-02-01T10:00")
    services.sweep()
    uphold(office, excluded)
    set_clock("2027-02-15T23:59")
    services.sweep()
    assert applied() == ["suspended"]
    set_clock("2027-02-16T00:00")
    services.sweep()
    assert applied() == ["suspended", "excluded"]


def test_a_repeal_undoes_what_was_done_and_cancels_the_rest(office, excluded, issuer, set_clock):
    services.ask_to_reconsider(excluded, issuer, "Think again.")
    office.resolve(excluded, "repealed")
    set_clock("2027-06-01T10:00")
    services.sweep()
    assert (applied(), excluded.state) == (["suspended", "resumed"], "final")
