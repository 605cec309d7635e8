from django.core.files.base import ContentFile

from issuers.models import Draft, Duty, Report
from tests import people
from tests.issuers.reports.steps import owed, ready


def test_a_bad_file_is_refused_and_what_was_typed_is_kept(issuer):
    client, draft = people.signed_in(issuer), ready(issuer, "other")
    posted = {"asked": "text", "q-text": "Kept", "action": "review"}
    upload = {"file-enclosure_1": ContentFile(b"MZ", name="results.pdf")}
    assert (
        "not in an accepted format" in client.post(draft.get_absolute_url(), posted | upload).text
    )
    assert Draft.objects.get().typed["text"] == "Kept"


def test_a_report_is_scheduled_called_back_and_sent_out_of_hours(issuer, set_clock):
    set_clock("2026-05-19T10:00")
    client, draft = people.signed_in(issuer), ready(issuer, "annual")
    page = f"{draft.get_absolute_url()}release/"
    assert "No timetable has named a day" in client.get(page).text
    assert "in the next 31 days" in client.post(page, {"not_before": "1.07.2026"}).text
    scheduled = client.post(page, {"not_before": "21.05.2026", "at": "12:00"}, follow=True)
    assert "21 May 2026, 17:05" in scheduled.text
    client.post(page, {"action": "call_back"})
    assert Draft.objects.get().release_at is None
    client.post(page, {"urgency": "It has leaked."})
    assert Report.objects.get().urgency == "It has leaked."


def test_an_officer_changes_a_profile_and_waives_a_duty(issuer, office):
    client = people.signed_in(office.officer)
    page = f"/issuer-supervision/{issuer.organisation_id}/"
    profile = {"issuer_type": "municipality", "last_month": 12}
    assert "ends in December" in client.post(page, profile | {"last_month": 6}).text
    assert people.signed_in(office.board[0]).post(page, profile).status_code == 200
    assert "Annual report for 2025" in owed(issuer)
    client.post(page, profile)
    duty = Duty.objects.get(title="Annual budget report for 2025")
    waived = client.post(
        f"/issuer-supervision/duties/{duty.pk}/waive/", {"reason": "Merged"}, follow=True
    )
    assert "No longer owed" in waived.text
