import pytest
from django.core.files.base import ContentFile
from django.test import Client

from exchange.board.notices import publish
from exchange.board.samples import placeholder_pdf
from tests import people
from tests.board.conftest import ANSWERS, TERMS


def ok(response):
    assert response.status_code in (200, 201), response.text
    return response.json()


def test_a_refusal_and_its_reconsideration_run_over_the_api(office, issuer):
    filer, officer = people.api(issuer), people.api(office.officer)

    def vote_through(case):
        for member in office.board[:2]:
            path = f"/api/v1/agenda/{case['proposal']['id']}/vote/"
            draft = ok(people.api(member).post(path, {"choice": "for"}))
        assert (draft["state"], len(draft["votes"])) == ("passed", 2)

    opened = ok(filer.post("/api/v1/cases/", {"procedure": "test.application"}))
    root = f"/api/v1/cases/{opened['id']}/"
    answers = {**ANSWERS, "transferable": True, "holders": [{"name": "Fund 1", "held": 5}]}
    checklist = ok(filer.patch(f"{root}draft/", {"answers": answers}))
    assert [item["key"] for item in checklist["items"] if item.get("problem")] == ["statute"]
    upload = {"key": "statute", "file": placeholder_pdf()}
    assert ok(filer.post(f"{root}attachments/", upload, format="multipart"))["is_ready"]
    assert ok(filer.post(f"{root}submit/"))["due_on"] == "2027-01-08"

    ok(officer.post(f"{root}review/", {"items": {"series": {"accepted": True}}}))
    ok(officer.post(f"{root}request-information/", {"text": "Who audits you?"}))
    letter = {"text": "See the letter.", "files": [placeholder_pdf("letter")]}
    answered = ok(filer.post(f"{root}answer/", letter, format="multipart"))
    document = answered["timeline"][-1]["documents"][0]["id"]
    content = officer.get(f"/api/v1/documents/{document}/content/").getvalue()
    assert content == placeholder_pdf("letter").read()
    vote_through(ok(officer.post(f"{root}propose/", {"outcome": "refused", "reasons": "Unsafe."})))

    assert ok(filer.post(f"{root}reconsider/", {"text": "It is safe."}))["under_reconsideration"]
    ok(officer.post(f"{root}complete/"))
    asked = ok(officer.post(f"{root}terms/"))["items"]
    assert [(item["key"], item["answer"]) for item in asked][1] == ("price", "10.00")
    terms = {**TERMS, "gated": True}
    vote_through(ok(officer.post(f"{root}propose/", {"outcome": "granted", "terms": terms})))
    ok(filer.post(f"{root}evidence/", {"key": "registered", "text": "Done."}))
    ok(officer.post(f"{root}confirm/", {"key": "registered"}))

    case = ok(filer.get(root))
    assert (case["state"], case["outcome"]) == ("decided", "granted")
    assert [each["number"] for each in case["resolutions"]] == ["2/2026", "1/2026"]
    assert case["effects"][0]["due_at"] == "2027-03-01T00:00:00+01:00"
    assert case["conditions"][0]["met"] is True
    assert filer.get(f"{root}versions/1/pdf/").getvalue().startswith(b"%PDF-")


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"procedure": "nonsense"}, "procedure"),
        ({"procedure": ["a"]}, "procedure"),
        ({"answers": []}, "answers"),
        ({"answers": {"seires": "A"}}, "seires"),
        ({"answers": {"statute": 1}}, "statute"),
        ({"answers": {"series": {"a": {}}}}, "series"),
        ({"organisation": 10**30}, "organisation"),
        ({"organisation": {"a": 1}}, "organisation"),
    ],
)
def test_a_bad_request_names_its_field_and_opens_nothing(issuer, body, field):
    response = people.api(issuer).post("/api/v1/cases/", {"procedure": "test.application", **body})
    assert response.status_code in (400, 422)
    assert list(response.json()["fields"]) == [field]
    assert not issuer.organisation.cases.exists()


def test_odd_input_to_a_step_is_refused_and_changes_nothing(office, case, issuer):
    root, officer = f"/api/v1/cases/{case.pk}/", people.api(office.officer)
    for step, body in [
        ("request-information", {"text": "?", "answer_by": "9999-12-31"}),
        ("request-information", {"text": "?", "files": ["a"]}),
        ("deadline", {"text": "?", "last_day": "0001-01-01"}),
        ("review", {"items": {"nothing": {"accepted": True}}}),
        ("review", {"items": {"series": {"accepted": False}}}),
        ("propose", {"outcome": "upheld", "reasons": "?"}),
        ("opinion", {"text": "?"}),
        ("confirm", {"key": "nothing"}),
        ("retry", {}),
    ]:
        assert officer.post(f"{root}{step}/", body).status_code in (400, 422), step
    for upload in ({"key": "series", "file": placeholder_pdf()}, {"file": ContentFile(b"", "a")}):
        response = people.api(issuer).post(f"{root}attachments/", upload, format="multipart")
        assert response.status_code in (400, 422)
    for path in (f"{root}versions/{10**30}/", f"/api/v1/agenda/{10**30}/", "/api/v1/documents/x/"):
        assert officer.get(path).status_code == 404
    assert case.events.count() == 2


def test_public_notices_can_be_searched_by_anybody(db):
    publish("Trading in ABC is suspended", "Until Monday.", subject="ABC")
    publish("A new calendar", "")
    for query in ({"q": "monday"}, {"subject": "ABC"}):
        found = Client().get("/api/v1/notices/", query).json()["results"]
        assert [each["subject"] for each in found] == ["ABC"]


def test_the_inbox_can_be_marked_as_read(case, issuer):
    api = people.api(issuer)
    assert [each["read_at"] for each in ok(api.get("/api/v1/inbox/"))["results"]] == [None]
    api.post("/api/v1/inbox/read/")
    assert ok(api.get("/api/v1/inbox/"))["results"][0]["read_at"]
