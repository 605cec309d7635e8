"""Who sees what, by page, feed and endpoint."""

from xml.etree import ElementTree

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from exchange.accounts.models import AuditEntry
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.board.models import Notice
from exchange.board.samples import placeholder_pdf
from issuers.models import Draft, Duty
from issuers.reports import planning, release
from tests import people
from tests.issuers.reports.steps import listed_issuer, publish, ready

ATOM = {"": "http://www.w3.org/2005/Atom"}


def titles(client, query):
    return [each["title"] for each in client.get(f"/api/v1/reports/?{query}").json()["results"]]


def test_scheduling_a_report_changes_nothing_that_outsiders_can_read(issuer, rival, set_clock):
    publish(issuer, "timetable", year=2026, annual="2026-05-19", half_year="2026-09-25")
    set_clock("2026-05-19T10:00")
    planning.refresh_all()
    staff = people.user(*STAFF_ROLES)
    readers = [APIClient(), people.api(rival), people.api(staff)]
    lists = ("reports/", "reports/?q=windfall", "report-dates/", "report-drafts/")
    lists += ("reporting-duties/", "cases/", "documents/", "notices/")

    def everything():
        answers = [each.get(f"/api/v1/{path}").content for each in readers for path in lists]
        feed = Client().get("/reports/feed/").content
        return answers, feed, AuditEntry.objects.count(), Notice.objects.count()

    before = everything()
    release.send(draft := ready(issuer, "annual", text="A windfall"), issuer)
    assert draft.release_at
    assert everything() == before
    pages = ("/", "/reports/", "/reports/dates/", f"/issuer-supervision/{issuer.organisation_id}/")
    for client in (Client(), people.signed_in(rival), people.signed_in(staff)):
        assert not any("windfall" in client.get(path).text for path in pages)
        assert client.get(draft.file_url("statements")).status_code in (302, 403, 404)
    assert people.signed_in(issuer).get(draft.file_url("statements")).status_code == 200


def test_another_issuer_can_do_nothing_with_a_draft_a_duty_or_a_report(issuer, rival):
    draft, report = ready(issuer, "annual"), publish(issuer)
    duty = Duty.objects.filter(issuer=issuer.organisation).first()
    pages, api = people.signed_in(rival), people.api(rival)
    page, endpoint = draft.get_absolute_url(), f"/api/v1/report-drafts/{draft.pk}/"
    answers = [
        *(ask(page + tail) for ask in (pages.get, pages.post) for tail in ("", "release/")),
        pages.post(f"/reporting/duties/{duty.pk}/write/"),
        *(ask(endpoint) for ask in (api.get, api.patch, api.delete)),
        *(api.post(endpoint + tail) for tail in ("publish/", "call-back/", "attachments/")),
        *(ask(f"{endpoint}attachments/audit/") for ask in (api.get, api.delete)),
        api.get(f"/api/v1/reporting-duties/{duty.pk}/"),
        api.get(f"/api/v1/reporting-profiles/{issuer.organisation_id}/"),
    ]
    assert {each.status_code for each in answers} == {404}
    forbidden = [
        pages.post(f"/reports/{report.pk}/correct/"),
        pages.get("/issuer-supervision/"),
        pages.post(f"/issuer-supervision/{rival.organisation_id}/"),
        api.post("/api/v1/report-drafts/", {"corrects": report.pk}, format="json"),
        api.post(f"/api/v1/reporting-duties/{duty.pk}/waive/"),
        api.patch(f"/api/v1/reporting-profiles/{rival.organisation_id}/"),
    ]
    assert {each.status_code for each in forbidden} == {403}
    seen = api.get("/api/v1/reporting-duties/").json()["results"]
    assert {each["issuer"] for each in seen} == {rival.organisation_id}


def test_a_report_goes_from_a_draft_to_the_public_through_the_api(issuer, client):
    api = people.api(issuer)
    assert "terms" in [each["key"] for each in api.get("/api/v1/report-kinds/").json()["results"]]
    new = {"kind": "terms", "answers": {"subject": "New covenant"}}
    path = f"/api/v1/report-drafts/{api.post('/api/v1/report-drafts/', new, 'json').json()['id']}/"
    assert api.patch(path, {"answers": {"txet": "?"}}, "json").json()["reason"] == "not_asked"
    api.patch(path, {"answers": {"text": "Debt is capped."}}, "json")
    assert api.post(f"{path}publish/", {}, "json").json()["rule"].endswith("§ 5(1)(8)")
    api.post(f"{path}attachments/", {"key": "terms", "file": placeholder_pdf()}, "multipart")
    assert api.post(f"{path}publish/", {}, "json").status_code == 201
    [report] = client.get("/api/v1/reports/").json()["results"]
    assert (report["number"], report["text"]) == ("1/2025", "Debt is capped.")
    assert client.get(report["parts"][0]["url"]).getvalue() == placeholder_pdf().read()


def test_the_api_schedules_and_calls_back(issuer):
    api, path = people.api(issuer), f"/api/v1/report-drafts/{ready(issuer, 'annual').pk}/"
    scheduled = api.post(f"{path}publish/", {}, "json")
    assert scheduled.status_code == 202
    assert scheduled.json()["release_at"] == "2025-12-01T17:05:00+01:00"
    assert api.post(f"{path}call-back/").json()["release_at"] is None
    assert api.delete(path).status_code == 204
    assert not Draft.objects.exists()


@pytest.mark.parametrize(
    "body",
    [
        {},
        {"kind": "nonsense"},
        {"kind": ["other"]},
        {"corrects": 10**30},
        {"kind": "other", "answers": {"text": {"a": 1}}},
        {"kind": "other", "answers": {"text": "x" * 20_001}},
    ],
)
def test_a_malformed_draft_is_refused_and_not_kept(issuer, body):
    answer = people.api(issuer).post("/api/v1/report-drafts/", body, "json")
    assert answer.status_code in (400, 404, 422)
    assert not Draft.objects.exists()


def test_an_officer_changes_a_profile_and_waives_a_duty_through_the_api(issuer, office):
    api = people.api(office.officer)
    path = f"/api/v1/reporting-profiles/{issuer.organisation_id}/"
    assert api.patch(path, {"last_month": 13}, "json").status_code == 400
    assert api.patch(path, {"issuer_type": "municipality"}, "json").status_code == 200
    duty = api.get("/api/v1/reporting-duties/").json()["results"][0]
    assert (duty["kind"], duty["due_on"]) == ("budget", "2026-06-30")
    waived = api.post(f"/api/v1/reporting-duties/{duty['id']}/waive/", {"reason": "Merged"}, "json")
    assert waived.json()["state"] == "waived"


def test_search_ignores_case_and_accents_and_knows_symbols_and_numbers(issuer, rival, client):
    publish(issuer, subject="Zakład w Łodzi", text="Opened.")
    publish(issuer, "issue", subject="Series C")
    publish(rival, subject="Elsewhere")
    listed = issuer.organisation.instruments.get()
    assert titles(client, "q=ZAKLAD+łodzi") == ["Zakład w Łodzi"]
    assert titles(client, f"q={listed.symbol.lower()}+2/2025") == ["Series C"]
    assert titles(client, f"q={listed.isin}&kind=issue") == ["Series C"]
    assert titles(client, "kind=periodic") == titles(client, "since=02.12.2025") == []
    for path in ("/reports/", "/reports/feed/", "/api/v1/reports/"):
        assert client.get(f"{path}?q=%00&since=x").status_code in (200, 400)


def test_the_feed_is_atom_and_keeps_an_issuers_text_as_text(issuer, client):
    report = publish(issuer, subject="<b>R&D</b>\x0b", text="<script>\x01 & more")
    answer = client.get("/reports/feed/")
    assert answer["Content-Type"].startswith("application/atom+xml")
    feed = ElementTree.fromstring(answer.content)
    [entry] = feed.findall("entry", ATOM)
    for element in (feed, entry):
        assert all(element.findtext(name, None, ATOM) for name in ("id", "title", "updated"))
    assert entry.findtext("author/name", None, ATOM) == issuer.organisation.name
    assert entry.findtext("title", None, ATOM).endswith("1/2025: <b>R&D</b>")
    assert entry.findtext("summary", None, ATOM) == "<p>&lt;script&gt;  &amp; more</p>"
    assert "<script>" not in client.get(report.get_absolute_url()).text


def test_queries_do_not_grow_with_the_number_of_reports_and_issuers(issuer):
    staff, own = people.signed_in(people.user(Role.LISTING_OFFICER)), people.signed_in(issuer)
    paths = ("/reports/", "/reports/feed/", "/reports/dates/", "/issuer-supervision/")
    paths += ("/api/v1/reports/", "/api/v1/reporting-duties/")

    def queries_after_more():
        publish(
            listed_issuer(), "timetable", year=2026, annual="2026-05-19", half_year="2026-09-25"
        )
        publish(issuer)
        ready(issuer, "other")
        with CaptureQueriesContext(connection) as queries:
            assert {staff.get(path).status_code for path in paths} == {200}
            assert own.get("/reporting/").status_code == 200
        return len(queries)

    queries_after_more()
    assert queries_after_more() == queries_after_more()
