import pytest
from django.test import Client

from exchange.accounts.roles import Role
from exchange.board import pdf, services
from exchange.board.samples import placeholder_pdf
from exchange.board.views.steps import STEPS
from tests import people
from tests.board.conftest import ANSWERS, TERMS

API_STEPS = [
    "attachments",
    "submit",
    "answer",
    "withdraw",
    "reconsider",
    "evidence",
    "review",
    "complete",
    "request-information",
    "deadline",
    "opinion",
    "terms",
    "propose",
    "confirm",
    "retry",
    "abandon",
]


def status_of(person, path):
    client = people.api(person) if path.startswith("/api/") else people.signed_in(person)
    return client.get(path).status_code


@pytest.mark.parametrize("role", [Role.ISSUER_ADMIN, Role.TRADER, Role.CHAIR, Role.ADMINISTRATOR])
def test_an_outsider_reaches_nothing_of_a_case_or_its_files(office, case, role):
    outsider, document = people.user(role), case.answers["statute"]
    pages, api = people.signed_in(outsider), people.api(outsider)
    rest = ["", "edit/", "versions/1/", "versions/1/pdf/", "evidence/registered/"]
    for path in [*rest, *(f"{name}/" for name in STEPS), "review/", "resolution/"]:
        for send in (pages.get, pages.post):
            assert send(f"/cases/{case.pk}/{path}").status_code in (403, 404), path
    assert pages.get(document.get_absolute_url()).status_code == 404
    assert case.title not in pages.get("/cases/?show=all").text + pages.get("/").text

    root = f"/api/v1/cases/{case.pk}/"
    for path in ("", "draft/", "versions/1/", "versions/1/pdf/"):
        assert api.get(root + path).status_code == 404, path
    for step in API_STEPS:
        assert api.post(f"{root}{step}/", {"text": "Mine."}).status_code == 404, step
    assert api.patch(f"{root}draft/", {"answers": {}}).status_code == 404
    assert api.delete(f"{root}attachments/statute/").status_code == 404
    assert api.get(f"/api/v1/documents/{document.pk}/content/").status_code == 404
    for listing in ("cases", "documents", "inbox"):
        assert api.get(f"/api/v1/{listing}/").json()["results"] == []


def test_an_applicant_cannot_take_the_exchanges_steps(office, case, issuer):
    api, proposal = people.api(issuer), office.propose(case, terms=TERMS)
    body = {"text": "x", "items": {}, "key": "x", "last_day": "2027-02-01", "outcome": "granted"}
    for step in API_STEPS[6:]:
        assert api.post(f"/api/v1/cases/{case.pk}/{step}/", body).status_code == 403, step
    assert api.post(f"/api/v1/agenda/{proposal.pk}/vote/", {"choice": "for"}).status_code == 403
    assert status_of(issuer, "/api/v1/agenda/") == status_of(issuer, "/agenda/") == 403


def test_staff_see_neither_a_draft_nor_unsent_changes(office, case, issuer):
    draft = services.open_case("test.application", issuer, ANSWERS)
    unsent = services.attach(case, issuer, "statute", placeholder_pdf("unsent"))
    services.save_draft(case, issuer, {"series": "Secret"})
    assert status_of(office.officer, draft.get_absolute_url()) == 404
    services.withdraw(draft, issuer)
    assert status_of(office.officer, draft.get_absolute_url()) == 404
    assert status_of(office.officer, unsent.get_absolute_url()) == 404
    assert status_of(office.officer, f"/api/v1/cases/{case.pk}/draft/") == 403
    page = people.signed_in(office.officer).get(f"/cases/{case.pk}/edit/", follow=True)
    assert "Secret" not in page.text


def test_the_applicant_sees_no_notes_drafts_votes_or_opinion(office, case, issuer):
    services.review(case, office.officer, {"series": services.Verdict(True, "Secret note")})
    office.resolve(case, "refused", reasons="Unsafe.")
    services.ask_to_reconsider(case, issuer, "Think again.")
    services.record_opinion(case, office.officer, "Secret opinion", [placeholder_pdf("Secret")])
    proposal = office.propose(case, "upheld", reasons="Secret draft")
    services.vote(proposal, office.board[0], "against", "Secret vote")
    for person, count in ((issuer, 0), (office.officer, 4)):
        page = people.signed_in(person).get(case.get_absolute_url()).text
        data = people.api(person).get(f"/api/v1/cases/{case.pk}/").text
        for text in (page, data):
            assert sum(f"Secret {x}" in text for x in ("note", "opinion", "draft", "vote")) == count
    assert status_of(issuer, case.documents.last().get_absolute_url()) == 404
    assert status_of(issuer, f"/cases/{case.pk}/request/") == 404


def test_an_organisation_learns_of_a_motion_only_when_it_is_asked(office, motion, issuer):
    assert (status_of(issuer, motion.get_absolute_url()), issuer.notices.count()) == (404, 0)
    services.request_information(motion, office.officer, "What do you say?", hearing=True)
    assert "Persistent breaches" in people.signed_in(issuer).get(motion.get_absolute_url()).text
    unsent = services.attach(motion, office.officer, "evidence", placeholder_pdf())
    assert status_of(issuer, unsent.get_absolute_url()) == 404
    assert people.api(issuer).post(f"/api/v1/cases/{motion.pk}/withdraw/").status_code == 403


@pytest.fixture
def register(office, issuer):
    granted = office.file("test.application", issuer, {**ANSWERS, "series": "Żuraw", "equity": "1"})
    refused = office.file("test.application", issuer, {**ANSWERS, "series": "Secret"})
    return (
        office.resolve(granted, terms=TERMS, reasons="Secret", waivers={"equity": "Secret"}),
        office.resolve(refused, "refused", reasons="Secret"),
    )


def test_the_register_shows_every_number_and_nothing_confidential(register, rival):
    for client in (Client(), people.signed_in(rival)):
        for root in ("/", "/api/v1/"):
            paths = ["", *(f"{each.pk}/" for each in register)]
            text = "".join(client.get(f"{root}resolutions/{path}").text for path in paths)
            assert "Żuraw" in text
            assert "2/2026" in text
            assert "Secret" not in text
            assert "refused" not in text.lower()
            assert client.get(f"{root}resolutions/{register[1].pk}/pdf/").status_code == 404


@pytest.mark.parametrize(
    ("words", "numbers"),
    [("żURAW series", ["1/2026"]), ("2/2026", ["2/2026"]), ("secret", []), ("%", []), ("ż(", [])],
)
def test_searching_the_register_reads_public_text_alone(register, words, numbers):
    found = Client().get("/api/v1/resolutions/", {"q": words}).json()["results"]
    assert [each["number"] for each in found] == numbers


def test_only_those_concerned_get_the_pdf_with_the_reasons(register, issuer, monkeypatch):
    monkeypatch.setattr(pdf, "typeset", lambda *parts: repr(parts).encode())
    path = f"/resolutions/{register[0].pk}/pdf/"
    assert b"Secret" not in Client().get(path).getvalue()
    assert b"Secret" in people.signed_in(issuer).get(path).getvalue()


def test_a_decision_without_a_number_is_not_in_the_register(office, issuer):
    decision = office.file("test.notification", issuer, {"client": "Fund 1"}).resolution
    assert Client().get("/api/v1/resolutions/").json()["count"] == 0
    for path in (decision.get_absolute_url(), f"/resolutions/{decision.pk}/pdf/"):
        assert (Client().get(path).status_code, status_of(issuer, path)) == (404, 200)
