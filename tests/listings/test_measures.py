"""Suspension, resumption and exclusion (BondSpot Rules § 13-15)."""

from datetime import date

import pytest

from exchange.board import services
from exchange.board.models import PublicNotice
from exchange.refusal import Forbidden, Refusal
from exchange.trading.models import Instrument
from tests.listings.desk import BONDS, SHARES, told_to_engine


@pytest.fixture
def share(desk):
    return desk.listed()


def request(desk, name, instrument, **answers):
    answers = {"instrument": instrument.symbol, "reasons": "As agreed.", **answers}
    return desk.file(f"listings.{name}", desk.issuer, answers)


def move(desk, name, instrument, ground="safety", terms=None):
    answers = {"instrument": instrument.symbol, "ground": ground, "reasons": "See the file."}
    case = desk.file(f"listings.{name}", desk.officer, answers, about=instrument.issuer)
    return desk.resolve(case, terms=terms, reasons="Investors are at risk.").case


def test_a_requested_suspension_runs_from_its_first_day_to_the_end_of_its_last(desk, share):
    desk.resolve(request(desk, "suspension_request", share, start="2026-03-04", until="2026-03-05"))
    sent = []
    for day in ("03", "04", "05", "06", "07"):
        desk.wake(f"2026-03-{day}")
        sent.append(told_to_engine())
    assert sent == [[], ["suspend"], ["suspend"], *[["suspend", "resume"]] * 2]


def test_a_second_suspension_extends_the_first(desk, share):
    move(desk, "suspension_motion", share, terms={"until": "2026-03-04"})
    move(desk, "suspension_motion", share, terms={"until": "2026-03-10"})
    desk.wake("2026-03-10")
    assert told_to_engine() == ["suspend"]
    desk.wake("2026-03-11")
    assert told_to_engine() == ["suspend", "resume"]


def test_a_resumption_ends_a_suspension_early_and_once(desk, share):
    with pytest.raises(Refusal, match="has not suspended"):
        request(desk, "resumption", share)
    move(desk, "suspension_motion", share, terms={"until": "2026-03-10"})
    desk.resolve(request(desk, "resumption", share))
    assert told_to_engine() == ["suspend", "resume"]
    desk.wake("2026-03-11")
    assert told_to_engine() == ["suspend", "resume"]


def test_a_dated_resumption_leaves_a_suspension_resolved_after_it(desk, share):
    move(desk, "suspension_motion", share)
    desk.resolve(request(desk, "resumption", share), terms={"start": "2026-03-04"})
    move(desk, "suspension_motion", share, ground="breach", terms={"until": "2026-03-10"})
    desk.wake("2026-03-04")
    assert told_to_engine() == ["suspend"]
    desk.wake("2026-03-11")
    assert told_to_engine() == ["suspend", "resume"]


def test_the_public_and_the_supervisor_hear_of_a_measure_but_not_its_reasons(
    desk, share, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.SUPERVISOR_EMAIL = "supervisor@test.example"
    with django_capture_on_commit_callbacks(execute=True):
        case = move(desk, "suspension_motion", share, ground="breach")
    notice = PublicNotice.objects.get(subject=share.symbol)
    assert "BondSpot Rules § 13(1)(3)" in notice.body
    assert "at risk" not in notice.body
    assert case.resolution.public
    assert [m.to for m in mailoutbox].count(["supervisor@test.example"]) == 1


@pytest.mark.parametrize(
    ("start", "record_day", "short"),
    [
        ("2026-03-09", "2026-03-11", []),
        ("2026-03-06", "2026-03-11", ["notice"]),
        ("2026-03-09", "2026-03-10", ["lead"]),
    ],
)
def test_an_early_redemption_needs_five_days_notice_and_two_before_the_record_date(
    desk, start, record_day, short
):
    bond = desk.listed("catalyst.debt", par=10_000_000)
    days = {"start": start, "record_day": record_day}
    case = request(desk, "suspension_request", bond, redemption=True, **days)
    assert [each["key"] for each in case.version.findings if not each["met"]] == short


def test_an_exclusion_suspends_at_once_and_follows_ten_days_after_the_appeal_period(desk, share):
    case = move(desk, "exclusion_motion", share)
    assert (told_to_engine(), case.due_on) == (["suspend"], date(2026, 3, 16))
    desk.wake("2026-03-30", "23:00")
    assert told_to_engine() == ["suspend"]
    desk.wake("2026-03-31")
    assert told_to_engine() == ["suspend", "delist"]


def test_an_upheld_exclusion_follows_ten_days_later_and_its_bar_runs_from_then(desk, share):
    case = move(desk, "exclusion_motion", share)
    services.ask_to_reconsider(case, desk.issuer, "It is out of proportion.")
    desk.wake("2026-04-01")
    services.record_opinion(case, desk.officer, "Uphold it.")
    desk.resolve(case, "upheld", reasons="Nothing has changed.")
    desk.wake("2026-04-16", "23:00")  # Good Friday counts, and Easter Monday does not.
    assert told_to_engine() == ["suspend"]
    desk.wake("2026-04-17")
    assert told_to_engine() == ["suspend", "delist"]

    desk.wake("2027-04-01")
    assert desk.findings(*SHARES)["barred"].source == "BondSpot Rules § 14a(5)"
    assert "barred" not in desk.findings(*BONDS)
    desk.wake("2027-04-02")
    assert desk.introduce(*SHARES, isin=share.isin).class_key == "main.shares"


def test_a_repealed_exclusion_reopens_the_book_and_lifts_the_bar(desk, share):
    case = move(desk, "exclusion_motion", share)
    services.ask_to_reconsider(case, desk.issuer, "The breach has ended.")
    desk.resolve(case, "repealed")
    desk.wake("2026-06-01")
    assert told_to_engine() == ["suspend", "resume"]
    assert "barred" not in desk.findings(*SHARES)


def test_an_exclusion_made_again_on_reconsideration_never_reopens_the_book(desk, share):
    case = move(desk, "exclusion_motion", share)
    services.ask_to_reconsider(case, desk.issuer, "The reasons are wrong.")
    services.record_opinion(case, desk.officer, "Give better reasons.")
    desk.resolve(case, reasons="Better reasons.")
    desk.wake("2026-03-17")
    assert told_to_engine() == ["suspend", "delist"]


def test_nothing_else_lifts_the_suspension_that_goes_with_an_exclusion(desk, share):
    move(desk, "suspension_motion", share, terms={"until": "2026-03-03"})
    move(desk, "exclusion_motion", share)
    desk.wake("2026-03-04")
    assert told_to_engine() == ["suspend"]
    with pytest.raises(Refusal, match="while its exclusion stands"):
        request(desk, "resumption", share)


def test_a_mandatory_exclusion_has_no_stay_appeal_or_bar(desk, share):
    case = move(desk, "exclusion_motion", share, ground="bankruptcy")
    assert (told_to_engine(), case.state) == (["delist"], "final")
    assert "barred" not in desk.findings(*SHARES)


def test_a_requested_exclusion_is_carried_out_on_its_day_without_a_bar(desk, share):
    move(desk, "suspension_motion", share, terms={"until": "2026-03-20"})
    desk.resolve(request(desk, "exclusion_request", share, start="2026-03-05"))
    desk.wake("2026-03-23")
    assert told_to_engine() == ["suspend", "delist"]
    assert "barred" not in desk.findings(*SHARES)


def test_conditions_on_a_requested_exclusion_bring_back_the_appeal_and_the_stay(desk, share):
    terms = {"conditions": "Buy out the minority.", "condition_reasons": "They lose their market."}
    case = desk.resolve(request(desk, "exclusion_request", share), terms=terms).case
    assert case.state == "open_to_reconsideration"
    desk.wake("2026-05-04")
    assert told_to_engine() == ["suspend"]
    desk.meet_conditions(case)
    assert told_to_engine() == ["suspend", "delist"]


def test_the_board_can_act_on_an_instrument_whose_issuer_has_no_account(desk):
    move(desk, "suspension_motion", desk.listed(issuer=None))
    assert Instrument.objects.get().suspended_by_board


def test_an_issuer_can_neither_name_anothers_instrument_nor_open_a_motion(desk):
    theirs = desk.listed(issuer=desk.treasury.organisation)
    with pytest.raises(Refusal) as refused:
        request(desk, "exclusion_request", theirs)
    assert refused.value.field == "instrument"
    with pytest.raises(Forbidden):
        services.open_case("listings.exclusion_motion", desk.issuer)


def test_a_filed_case_stays_about_the_same_instrument(desk, share):
    case = request(desk, "exclusion_request", share)
    with pytest.raises(Refusal, match="cannot be changed"):
        services.save_draft(case, desk.issuer, {"instrument": desk.listed(number=901).symbol})
