from datetime import datetime

import pytest
from django.db import IntegrityError, connection, transaction

from exchange import clock
from exchange.accounts.roles import Role
from exchange.board.models import Case
from exchange.board.samples import placeholder_pdf
from exchange.refusal import Refusal
from issuers.models import Draft, Duty, Profile, Report
from issuers.reports import drafts, form, hours, planning, release
from issuers.reports.catalogue import KINDS
from tests import people
from tests.issuers.reports.steps import list_for, listed_issuer, publish, ready, sweep, told


def warsaw(text):
    return datetime.fromisoformat(text).replace(tzinfo=clock.WARSAW)


@pytest.mark.parametrize(
    ("classes", "day", "windows"),
    [
        (["main.shares"], "05-19", {"08:30": "08:30", "08:31": "17:05", "17:05": "17:05"}),
        (["main.shares"], "05-16", {"12:00": "12:00"}),
        (["main.shares"], "04-03", {"12:00": "12:00"}),
        (
            ["main.shares.two_auctions"],
            "05-19",
            {"10:30": "10:30", "10:31": "11:30", "14:30": "14:30", "14:31": "15:30"},
        ),
        (["main.shares.one_auction"], "05-19", {"11:00": "11:00"}),
        (["main.shares.one_auction"], "05-20", {"11:00": "11:30", "15:00": "15:00"}),
        (["main.shares.two_auctions", "main.debt"], "05-19", {"11:00": "17:05"}),
        (["catalyst.debt"], "05-19", {"12:00": "12:00"}),
    ],
)
def test_periodic_reports_keep_division_viiis_hours(db, set_clock, classes, day, windows):
    set_clock("2025-12-01T10:00")
    firm = people.user(Role.ISSUER_STAFF).organisation
    for class_key in classes:
        list_for(firm, class_key)
    found = {at: hours.next_window(firm, warsaw(f"2026-{day}T{at}")) for at in windows}
    assert found == {at: warsaw(f"2026-{day}T{free}") for at, free in windows.items()}


def test_current_reports_and_issuers_from_a_host_state_do_not_wait(issuer, office):
    assert publish(issuer)
    planning.classify(issuer.organisation, office.officer, any_hour=True)
    assert publish(issuer, "annual")


def test_a_scheduled_report_is_released_once_and_numbered_only_then(issuer, set_clock):
    set_clock("2026-05-19T10:00")
    assert publish(issuer, "annual") is None
    assert publish(issuer).number == "1/2026"
    set_clock("2026-05-19T17:04")
    release.release_due()
    assert Report.objects.count() == 1
    set_clock("2026-05-19T17:05")
    stale = Draft.objects.get()
    release.release_due()
    release.release_due()
    with pytest.raises(Refusal, match="published or discarded"):
        release.send(stale, issuer)
    assert [(each.number, each.kind_key) for each in Report.objects.all()] == [
        ("2/2026", "annual"),
        ("1/2026", "other"),
    ]


def test_after_an_outage_a_report_waits_for_a_window_and_is_not_counted_late(issuer, set_clock):
    publish(issuer, "timetable", year=2026, annual="2026-06-01", half_year="2026-09-30")
    set_clock("2026-06-01T12:00")
    publish(issuer, "annual")
    set_clock("2026-06-02T09:30")
    sweep()
    assert Draft.objects.get().release_at == warsaw("2026-06-02T17:05")
    set_clock("2026-06-02T17:05")
    sweep()
    assert Duty.objects.get(title="Annual report for 2025").state == "met"
    assert not Case.objects.exists()


def test_a_report_scheduled_past_its_limit_does_not_hold_off_the_case(issuer, set_clock):
    publish(issuer, "timetable", year=2026, annual="2026-06-01", half_year="2026-09-30")
    set_clock("2026-06-01T12:00")
    release.send(ready(issuer, "annual"), issuer, not_before=warsaw("2026-06-05T07:00"))
    set_clock("2026-06-02T07:00")
    sweep()
    assert "Annual report for 2025" in Case.objects.get().title


def test_with_a_reason_it_comes_out_in_the_session_and_the_chair_is_alerted(issuer, set_clock):
    chair = people.user(Role.CHAIR)
    set_clock("2026-05-19T10:00")
    report = release.send(ready(issuer, "annual"), issuer, urgency="A draft was mislaid.")
    assert "A draft was mislaid." in chair.notices.get().body
    assert b"Consider a suspension" in people.signed_in(chair).get("/").content
    assert b"mislaid" in people.signed_in(chair).get(report.get_absolute_url()).content
    outsider = people.signed_in(people.user(Role.TRADER))
    for path in (report.get_absolute_url(), "/api/v1/reports/", "/reports/feed/"):
        assert b"mislaid" not in outsider.get(path).content


def test_a_scheduled_report_changes_only_once_it_is_called_back(issuer):
    release.send(draft := ready(issuer, "annual"), issuer)
    with pytest.raises(Refusal, match="Call it back"):
        drafts.save(draft, issuer, {"text": "Revised"})
    with pytest.raises(Refusal, match="first such report"):
        publish(issuer, "annual")
    with pytest.raises(Refusal, match="give a reason"):
        release.send(draft, issuer)
    release.call_back(draft, issuer)
    drafts.save(draft, issuer, {"text": "Revised"})
    assert release.send(draft, issuer, urgency="It has leaked.").text == "Revised"


def test_numbers_run_without_gaps_for_each_issuer_and_year(issuer, rival, set_clock):
    numbers = [publish(issuer).number]
    drafts.discard(ready(issuer, "other"), issuer)
    with pytest.raises(Refusal, match="Subject"):
        release.send(drafts.start(issuer, "other"), issuer)
    numbers += [publish(rival).number, publish(issuer).number]
    set_clock("2026-01-01T00:10")
    assert [*numbers, publish(issuer).number] == ["1/2025", "1/2025", "2/2025", "1/2026"]


def test_a_report_never_changes_and_a_correction_is_a_new_one(issuer, client):
    first = publish(issuer, subject="Profit", text="PLN 10m")
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("UPDATE issuers_report SET title = 'Loss'")
    draft = drafts.correct(issuer, first, {"text": "PLN 1m"})
    with pytest.raises(Refusal, match="What is corrected"):
        release.send(draft, issuer)
    drafts.save(draft, issuer, {"correction": "A zero too many."})
    second = release.send(draft, issuer)
    assert (second.number, second.title) == ("2/2025", "Correction of 1/2025: Profit")
    page = client.get(first.get_absolute_url()).text
    assert "PLN 10m" in page
    assert second.get_absolute_url() in page


def test_a_qualified_opinion_needs_managements_response(issuer):
    draft = ready(issuer, "annual")
    drafts.save(draft, issuer, {"qualified": "yes"})
    with pytest.raises(Refusal, match=r"Annex 3 § 14\(1\)\(8\)"):
        release.send(draft, issuer)


def test_a_file_that_the_form_no_longer_asks_for_is_not_published(issuer, client):
    draft = ready(issuer, "annual", qualified="yes")
    drafts.save(draft, issuer, {"qualified": "no"})
    drafts.attach(draft, issuer, "enclosure_1", placeholder_pdf("slides"))
    report = release.send(draft, issuer, urgency="It has leaked.")
    assert client.get(report.file_url("enclosure_1")).status_code == 200
    assert client.get(report.file_url("response")).status_code == 404


def test_a_late_appointment_is_published_and_staff_are_told(issuer, office):
    assert publish(issuer, "appointment", day="2025-11-30")
    assert told(office.officer) == []
    assert publish(issuer, "appointment", day="2025-11-29")
    assert "due by 30 Nov 2025" in office.officer.notices.get().body


def test_every_kind_that_is_offered_has_a_form(issuer):
    client = people.signed_in(issuer)
    offered = form.kinds_for(Profile.of(issuer.organisation))
    assert {kind.key for kind in KINDS.values() if "§ 5(1)" in kind.source} < {
        kind.key for kind in offered
    }
    for kind in offered:
        page = client.post("/reporting/new/", {"kind": kind.key}, follow=True)
        assert kind.source in page.text


def test_before_its_listing_an_issuer_can_report_only_its_subscription(db):
    applicant = people.user(Role.ISSUER_ADMIN)
    assert drafts.start(applicant, "subscription")
    with pytest.raises(Refusal, match="no such report"):
        drafts.start(applicant, "other")


def test_an_issuer_has_a_daily_limit(db, monkeypatch):
    monkeypatch.setattr(release, "MAX_REPORTS_A_DAY", 1)
    publish(issuer := listed_issuer())
    with pytest.raises(Refusal, match="1 reports a day"):
        publish(issuer)
