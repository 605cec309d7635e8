from datetime import date

import pytest

from exchange.accounts.roles import Role
from exchange.board.models import Case
from exchange.refusal import Forbidden, Refusal
from exchange.trading import instruments
from issuers.models import Duty
from issuers.reports import drafts, duties, form, planning, register, release
from tests import people
from tests.issuers.reports.steps import list_for, listed_issuer, owed, publish, ready, sweep, told

TIMETABLE = {"year": 2026, "annual": "2026-05-28", "half_year": "2026-09-25"}


def test_the_annual_report_for_2025_is_due_on_1_june_2026(issuer):
    # 31 May is a Sunday. 31 January is a Saturday, but only periodic reports' limits move.
    assert owed(issuer) == {
        "Timetable of periodic reports for 2026": "2026-01-31",
        "Annual report for 2025": "2026-06-01",
        "Half-yearly report for 2026": "2026-09-30",
        "Annual report for 2026": "2027-05-31",
    }


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"issuer_type": "municipality"}, {"Annual budget report for 2025": "2026-06-30"}),
        ({"issuer_type": "foreign"}, {}),
        (
            {"issuer_type": "guaranteed", "consolidates": True},
            {
                "Timetable of periodic reports for 2026": "2026-01-31",
                "Annual report for 2025": "2026-06-01",
                "Consolidated annual report for 2025": "2026-06-01",
            },
        ),
        (
            {"issuer_type": "guaranteed", "reports_for_parent": True},
            {
                "Timetable of periodic reports for 2026": "2026-01-31",
                "Annual report for 2025": "2026-06-01",
                "Parent company's annual report for 2025": "2026-06-01",
            },
        ),
        (
            {"last_month": 3},
            {
                "Timetable of periodic reports for 2026/27": "2026-04-30",
                "Annual report for 2025/26": "2026-08-31",
                "Half-yearly report for 2026/27": "2026-12-30",
            },
        ),
    ],
)
def test_duties_follow_from_the_type_of_issuer_and_its_year(issuer, office, facts, expected):
    planning.classify(issuer.organisation, office.officer, **facts)
    assert owed(issuer, until="2027") == expected


def test_the_treasury_is_exempt_and_nobody_else_can_be(issuer, office, settings):
    with pytest.raises(Refusal, match="known by its LEI"):
        planning.classify(issuer.organisation, office.officer, issuer_type="treasury")
    treasury = people.user(Role.ISSUER_ADMIN)
    settings.STATE_TREASURY_LEI = treasury.organisation.lei
    list_for(treasury.organisation, "bondspot.debt")
    sweep()
    assert owed(treasury) == {}


def test_an_issuer_cannot_change_its_own_profile(issuer):
    with pytest.raises(Forbidden):
        planning.classify(issuer.organisation, issuer, issuer_type="foreign")


def test_an_issuer_owes_nothing_from_before_it_was_listed_here(db, set_clock):
    set_clock("2026-03-02T10:00")
    newcomer = listed_issuer(first_day=date(2015, 1, 5))
    sweep()
    assert owed(newcomer, until="2027") == {
        "Timetable of periodic reports for 2026": "2026-09-28",
        "Half-yearly report for 2026": "2026-09-30",
    }
    assert not Case.objects.exists()


def test_a_new_profile_adds_no_duty_that_is_already_overdue(issuer, office, set_clock):
    set_clock("2026-07-01T10:00")
    planning.classify(issuer.organisation, office.officer, consolidates=True)
    assert "Consolidated annual report for 2025" not in owed(issuer)
    assert owed(issuer)["Consolidated half-yearly report for 2026"] == "2026-09-30"


def test_duties_end_with_the_last_instrument(db, set_clock):
    set_clock("2025-12-01T10:00")
    borrower = listed_issuer("catalyst.debt", last_day=date(2026, 7, 15))
    assert list(owed(borrower).values()) == ["2026-01-31", "2026-06-01"]
    instruments.exclude(borrower.organisation.instruments.get(), reason="Redeemed early")
    sweep()
    assert owed(borrower) == {}


def test_reminders_come_once_each_and_one_stands_for_those_lost_in_an_outage(issuer, set_clock):
    counts = []
    for day in ("01-16", "01-17", "01-18", "01-31", "01-31"):
        set_clock(f"2026-{day}T08:00")
        sweep()
        counts.append(len(told(issuer)))
    assert counts == [0, 1, 1, 2, 2]
    assert told(issuer)[0] == "Timetable of periodic reports for 2026 is due on 31 Jan 2026"


def test_a_missed_duty_opens_one_case_that_the_issuer_does_not_see(issuer, office, set_clock):
    set_clock("2026-01-31T23:50")
    sweep()
    assert not Case.objects.exists()
    set_clock("2026-02-01T00:00")
    sweep()
    sweep()
    case = Case.objects.get()
    assert (case.procedure_key, case.organisation) == ("issuers.penalty", issuer.organisation)
    assert told(office.officer) == [f"{issuer.organisation} missed a deadline"]
    assert people.signed_in(issuer).get(case.get_absolute_url()).status_code == 404
    publish(issuer, "timetable", **TIMETABLE)
    assert Duty.objects.get(case=case).state == "late"


def test_a_waived_duty_opens_no_case(issuer, office, set_clock):
    duties.waive(Duty.objects.get(kind_key="timetable"), office.officer, "It is in the prospectus.")
    set_clock("2026-02-02T10:00")
    sweep()
    assert not Case.objects.exists()


def test_a_timetable_is_public_and_a_change_replaces_its_days(issuer, set_clock):
    set_clock("2026-01-12T10:00")
    first = publish(issuer, "timetable", **TIMETABLE)
    assert "Timetable of periodic reports for 2026" not in owed(issuer)
    change = release.send(drafts.correct(issuer, first, {"annual": "20.05.2026"}), issuer)
    assert change.title == "Change to the timetable for 2026"
    coming = register.coming(issuer.organisation.instruments.get())
    assert [str(each.announced_for) for each in coming] == ["2026-05-20", "2026-09-25"]


@pytest.mark.parametrize(
    ("days", "fault"),
    [
        ({"annual": "2026-06-02"}, "The last day is 1 Jun 2026"),
        ({"annual": "2026-05-01"}, "1 May 2026 is a day off"),
        ({"annual": "2026-01-13"}, "The earliest day is 14 Jan 2026"),
        ({"half_year": "2026-06-30"}, "Its period lasts until 30 Jun 2026"),
        ({"group_annual": "2026-05-29"}, "not come later than the issuer's own"),
    ],
)
def test_a_timetable_names_only_permitted_days(issuer, office, set_clock, days, fault):
    set_clock("2026-01-12T10:00")
    planning.classify(issuer.organisation, office.officer, consolidates=True)
    group = {"group_annual": "2026-05-28", "group_half_year": "2026-09-25"}
    with pytest.raises(Refusal, match=fault):
        publish(issuer, "timetable", **TIMETABLE | group | days)


@pytest.mark.parametrize(("today", "late"), [("2026-05-26", False), ("2026-05-27", True)])
def test_a_postponement_needs_two_days_notice(issuer, office, set_clock, today, late):
    publish(issuer, "timetable", **TIMETABLE)
    set_clock(f"{today}T10:00")
    assert publish(issuer, "timetable", year=2026, annual="2026-06-01")
    assert bool(told(office.officer)) == late


def test_staff_hear_once_of_an_announced_day_that_passed(issuer, office, set_clock):
    publish(issuer, "timetable", **TIMETABLE)
    for day in ("05-29", "05-30", "06-01"):
        set_clock(f"2026-{day}T10:00")
        sweep()
    [title] = told(office.officer)
    assert "did not publish on the day announced" in title


def test_a_consolidated_half_year_can_stand_in_for_the_issuers_own(issuer, office, set_clock):
    planning.classify(issuer.organisation, office.officer, consolidates=True)
    set_clock("2026-09-01T07:00")
    publish(issuer, "group_half_year", with_own="yes")
    assert not [title for title in owed(issuer) if "alf-yearly report for 2026" in title]


def test_a_guaranteed_issuers_annual_report_is_its_accounts_and_their_audit(issuer, office):
    planning.classify(issuer.organisation, office.officer, issuer_type="guaranteed")
    asked = form.fill(ready(issuer, "annual")).questions
    required = [each.key for each in asked if each.item.required]
    assert required == ["year", "statements", "audit", "comparatives"]
