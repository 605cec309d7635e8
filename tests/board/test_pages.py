from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from exchange.board import services, worklists
from exchange.board.notices import publish
from exchange.board.samples import placeholder_pdf
from tests import people
from tests.board.conftest import ANSWERS, TERMS
from tests.board.procedures import Application


def test_each_role_sees_what_waits_for_it_as_the_case_moves_on(office, case, issuer):
    def waiting():
        everybody = (issuer, office.officer, office.board[0])
        return [" ".join(need.title for need in worklists.needs(each)) for each in everybody]

    assert waiting() == ["", "Review a filing", ""]
    services.request_information(case, office.officer, "Which series?")
    assert waiting() == ["Answer the exchange", "", ""]
    services.answer(case, issuer, "A.")
    services.complete(case, office.officer)
    assert waiting() == ["", "Draft a resolution", ""]
    office.propose(case, "refused", reasons="Unsafe.")
    assert waiting() == ["", "", "Vote on a draft resolution"]
    office.resolve(case, "refused", reasons="Unsafe.")
    assert waiting() == ["Decide whether to ask for reconsideration", "", ""]
    services.ask_to_reconsider(case, issuer, "It is safe.")
    office.resolve(case, terms={**TERMS, "gated": True})
    condition = "Registered with the depository"
    assert waiting() == [f"Send evidence: {condition}", f"Confirm: {condition}", ""]
    services.confirm_condition(case, office.officer, "registered")
    assert waiting() == ["", "", ""]


@pytest.mark.parametrize(("first_day", "due"), [(date(2027, 3, 1), date(2027, 3, 1)), (None, None)])
def test_evidence_is_due_only_if_the_resolution_names_a_day(
    office, case, issuer, monkeypatch, first_day, due
):
    monkeypatch.setattr(Application, "effective_on", lambda self, case, terms: first_day)
    office.resolve(case, terms={**TERMS, "gated": True})
    assert [need.due for need in worklists.needs(issuer)] == [due]


def test_the_queue_puts_the_soonest_deadline_first(office, case, issuer, motion):
    sooner = office.file("test.application", issuer, ANSWERS)
    services.agree_deadline(sooner, office.officer, date(2026, 12, 30), "By telephone.")
    page = people.signed_in(office.officer).get("/cases/")
    assert list(page.context["page"]) == [sooner, case, motion]
    found = people.signed_in(office.officer).get("/cases/", {"q": f"{case.number.lower()}"})
    assert list(found.context["page"]) == [case]


def test_lists_take_as_many_queries_for_many_cases_as_for_few(office, issuer):
    paths = ("/", "/cases/", "/agenda/", "/resolutions/", "/notices/", "/inbox/")
    paths += tuple(f"/api/v1/{name}/" for name in ("cases", "agenda", "resolutions", "documents"))
    clients = [people.signed_in(each) for each in (office.officer, office.board[2])]

    def add_cases():
        cases = [office.file("test.application", issuer, ANSWERS) for _ in range(3)]
        services.vote(office.propose(cases[0], terms=TERMS), office.board[0], "for")
        publish("News", "", resolution=office.resolve(cases[1], terms={**TERMS, "gated": True}))

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert {client.get(path).status_code for path in paths for client in clients} == {200}
        return len(captured)

    add_cases()
    queries()
    few = queries()
    add_cases()
    assert queries() == few


def test_a_bad_file_loses_nothing_else_that_was_posted_with_it(issuer):
    case = services.open_case("test.application", issuer, {**ANSWERS, "foreign": True})
    data = {
        "action": "submit",
        "asked": ["series"],
        "q-series": "B",
        "file-legal_opinion": placeholder_pdf(),
        "file-statute": ContentFile(b"MZ", name="statute.pdf"),
    }
    page = people.signed_in(issuer).post(f"/cases/{case.pk}/edit/", data)
    assert "not in an accepted format" in page.text
    case.refresh_from_db()
    assert (case.state, case.draft["series"], case.draft["equity"]) == ("draft", "B", "5000000")
    assert list(case.draft_documents) == ["legal_opinion"]


@pytest.mark.parametrize(
    "data",
    [
        {"asked": "series", "q-series": "a\0"},
        {"asked": "series", "q-series": ["a", "b"]},
        {"asked": "series", "q-series.0.name": "a"},
        {"asked": "holders", "q-holders": "a"},
        {"earlier-statute": "9" * 18},
    ],
)
def test_a_post_that_no_page_would_send_is_refused_in_words(issuer, data):
    case = services.open_case("test.application", issuer, ANSWERS)
    page = people.signed_in(issuer).post(f"/cases/{case.pk}/edit/", data)
    assert (page.status_code, len(page.context["refusals"])) == (200, 1)


def test_a_review_of_a_superseded_version_is_not_saved(office, case, issuer):
    services.save_draft(case, issuer, {"series": "B"})
    services.submit(case, issuer)
    data = {"version": "1", "action": "complete"}
    page = people.signed_in(office.officer).post(f"/cases/{case.pk}/review/", data)
    assert "A supplement has arrived" in page.text
    case.refresh_from_db()
    assert case.state == "submitted"


def test_a_refused_term_is_shown_beside_its_field_and_the_rest_is_kept(office, case):
    services.complete(case, office.officer)
    data = {"action": "propose", "outcome": "granted", "reasons": "Kept as typed"}
    data |= {"asked": ["first_day"], "q-first_day": "21.12.2026"}
    page = people.signed_in(office.officer).post(f"/cases/{case.pk}/resolution/", data)
    assert page.context["terms"].errors == {"first_day": ["The first day is too soon."]}
    assert "Kept as typed" in page.text


def test_a_sanction_runs_through_the_pages_to_its_repeal(office, issuer):
    officer, party = people.signed_in(office.officer), people.signed_in(issuer)
    opened = officer.post("/cases/new/test.exclusion/", {"organisation": issuer.organisation_id})
    root = opened.url.removesuffix("edit/")

    def post(client, path, **data):
        assert client.get(root + path).status_code == 200
        assert client.post(root + path, data).status_code == 302
        return client.get(root)

    def resolve(outcome):
        page = post(officer, "resolution/", action="propose", outcome=outcome, reasons="Because.")
        for member in office.board[:2]:
            path = f"/agenda/{page.context['proposal'].pk}/vote/"
            people.signed_in(member).post(path, {"choice": "for"})

    post(officer, "edit/", action="submit", asked="grounds", **{"q-grounds": "Late reports"})
    post(officer, "hearing/", text="What do you say?", answer_by="4.01.2027")
    post(party, "answer/", text="We were ill.", files=[placeholder_pdf("a"), placeholder_pdf("b")])
    resolve("granted")
    assert "Stayed until the decision is final" in party.get(root).text
    post(party, "reconsideration/", text="It is too harsh.")
    post(officer, "opinion/", text="It is.")
    resolve("repealed")
    assert "On reconsideration, Resolution 1/2026 is repealed." in party.get(root).text


def test_users_text_stays_text(office, issuer):
    markup = "<img src=x>"
    case = office.file("test.application", issuer, {**ANSWERS, "series": markup})
    resolution = office.resolve(case, terms=TERMS, reasons=markup)
    notice, client = publish(markup, markup), people.signed_in(issuer)
    paths = [each.get_absolute_url() for each in (case, resolution, notice)]
    for path in [*paths, f"/cases/{case.pk}/versions/1/", "/cases/", "/inbox/", "/notices/", "/"]:
        page = client.get(path).text
        assert markup not in page, path
        assert "&lt;img src=x&gt;" in page, path


def test_the_bell_counts_notices_until_their_case_is_opened(case, issuer, rival):
    client = people.signed_in(issuer)
    assert "Inbox, 1 unread" in client.get("/cases/").text
    link = f"/inbox/{issuer.notices.get().pk}/"
    assert people.signed_in(rival).get(link).status_code == 404
    assert "Inbox, 0 unread" in client.get(link, follow=True).text


@pytest.mark.parametrize("query", ["year=x", f"year={10**30}", f"q={'9' * 150}/2026", "page=-1"])
def test_an_odd_search_still_shows_the_register(db, query):
    assert Client().get(f"/resolutions/?{query}").status_code == 200


def test_new_cases_are_offered_by_topic(office):
    topics = people.signed_in(office.officer).get("/cases/new/").context["topics"]
    keys = {title: [each.key for each in found] for title, found in topics.items()}
    assert keys["Trading rules"] == ["trading.rule", "trading.calendar", "trading.class"]
    assert all(key.startswith("test.") for key in keys.get("Other", []))
