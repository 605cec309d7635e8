"""The listing pages and endpoints, and who may use them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.accounts import demo as accounts_demo
from exchange.accounts.roles import Role
from exchange.board.models import Case
from exchange.board.samples import placeholder_pdf
from exchange.trading.models import Instrument
from issuers.demo import debt as debt_demo
from listings import demo, samples
from listings.models import Admission
from listings.scope import Scope
from tests import people
from tests.listings.desk import BONDS

LISTS = ("listing-applications", "listing-measures", "admissions", "introductions", "suspensions")


def fill_the_books(desk, number=1):
    """One record of every kind."""
    desk.grant("admission", "main", "certificates", number=number)
    desk.grant(*BONDS, number=number + 1)
    share = desk.listed(number=number + 2)
    answers = {"instrument": share.symbol, "reasons": "Talks."}
    desk.resolve(desk.file("listings.suspension_request", desk.issuer, answers))
    return share


def test_an_issuer_sees_its_own_records_and_none_of_anothers(desk):
    share = fill_the_books(desk)
    rival = people.user(Role.ISSUER_ADMIN)
    own_api, rival_api, staff_api = map(people.api, (desk.issuer, rival, desk.officer))
    for name in LISTS:
        own = own_api.get(f"/api/v1/{name}/").json()["results"]
        assert len(staff_api.get(f"/api/v1/{name}/").json()["results"]) == len(own) > 0
        assert rival_api.get(f"/api/v1/{name}/").json()["results"] == []
        assert rival_api.get(f"/api/v1/{name}/{own[0]['id']}/").status_code == 404
    admission = Admission.objects.get().pk
    assert rival_api.post(f"/api/v1/admissions/{admission}/introduce/").status_code == 404

    own, other = people.signed_in(desk.issuer), people.signed_in(rival)
    for path, marks in [
        ("/listing/", [share.symbol, "FIKC2", "series S1"]),
        ("/listing/instruments/", [share.symbol]),
    ]:
        mine, theirs = own.get(path).text, other.get(path).text
        assert [(mark in mine, mark in theirs) for mark in marks] == [(True, False)] * len(marks)
    exclusion = {"procedure": "listings.exclusion_request"}
    assert other.get(f"/listing/instruments/{share.pk}/").status_code == 404
    assert other.post(f"/listing/instruments/{share.pk}/cases/", exclusion).status_code == 404
    assert other.post(f"/listing/admissions/{admission}/introduce/").status_code == 404


def test_a_trader_reaches_nothing_of_listing(desk):
    trader = people.user(Role.TRADER)
    pages, api = people.signed_in(trader), people.api(trader)
    paths = ("/listing/", "/listing/apply/", "/listing/instruments/", "/exchange-rates/")
    assert {pages.get(path).status_code for path in paths} == {403}
    assert {api.get(f"/api/v1/{name}/").status_code for name in (*LISTS, "exchange-rates")} == {403}


def test_queries_stay_constant_as_records_grow(desk):
    pages, api = people.signed_in(desk.issuer), people.api(desk.issuer)
    visits = [(pages, "/listing/"), (pages, "/listing/instruments/")]
    visits += [(api, f"/api/v1/{name}/") for name in LISTS]

    def queries():
        api.get("/api/v1/admissions/")  # A key's first use is written down.
        with CaptureQueriesContext(connection) as made:
            assert {client.get(path).status_code for client, path in visits} == {200}
        return len(made)

    fill_the_books(desk)
    few = queries()
    fill_the_books(desk, number=11)
    assert queries() == few


def test_the_start_page_keeps_the_choices_and_cites_why_it_refuses(desk):
    chosen = {"kind": "corporate_debt", "market": "bondspot", "purpose": "introduction"}
    page = people.signed_in(desk.issuer).post("/listing/apply/", chosen)
    assert "BondSpot Rules § 1(3)" in page.context["form"].errors["market"][0]
    assert not Case.objects.exists()


def test_an_instruments_page_offers_each_role_its_own_cases(desk):
    share = desk.listed()
    path = f"/listing/instruments/{share.pk}/"

    def offered(person):
        measures = people.signed_in(person).get(path).context["measures"]
        return [each.key.removeprefix("listings.") for each in measures]

    assert offered(desk.issuer) == ["suspension_request", "exclusion_request"]
    assert offered(desk.board[0]) == ["suspension_motion", "exclusion_motion"]
    motion = {"procedure": "listings.exclusion_motion"}
    assert people.signed_in(desk.issuer).post(f"{path}cases/", motion).status_code == 403
    people.signed_in(desk.board[0]).post(f"{path}cases/", motion)
    assert Case.objects.get().title == f"Exclusion of {share.symbol}"


def test_the_pages_say_that_structured_products_wait_for_their_class(desk):
    case = desk.grant("both", "main", "structured")
    issuer = people.signed_in(desk.issuer)
    assert "trading waits for that class" in issuer.get(case.get_absolute_url()).text
    assert "Waits for a trading class" in issuer.get("/listing/").text


def test_a_program_takes_an_application_from_draft_to_instrument(desk):
    issuer, officer = people.api(desk.issuer), people.api(desk.officer)
    chosen = dict(zip(("purpose", "market", "kind"), BONDS, strict=True))
    facts = samples.answers(Scope.of(chosen))
    opened = issuer.post("/api/v1/listing-applications/", {"answers": chosen}).json()
    url = f"/api/v1/listing-applications/{opened['id']}/"
    assert officer.get(url).status_code == 404
    while missing := [i for i in issuer.get(f"{url}draft/").json()["items"] if i.get("problem")]:
        answers = {
            i["key"]: facts.get(i["key"], True) for i in missing if i["kind"] != "attachment"
        }
        assert issuer.patch(f"{url}draft/", {"answers": answers}).status_code == 200
        for key in {item["key"] for item in missing} - answers.keys():
            upload = {"key": key, "file": placeholder_pdf(key)}
            assert issuer.post(f"{url}attachments/", upload, format="multipart").status_code == 200
    assert issuer.post(f"{url}submit/").json()["due_on"] == "2026-03-16"
    desk.resolve(Case.objects.get())
    desk.publish_interest(Case.objects.get())
    assert officer.post(f"{url}confirm/", {"key": "depository"}).status_code == 200
    [introduced] = issuer.get("/api/v1/introductions/").json()["results"]
    assert (introduced["symbol"], introduced["listed"]) == (Instrument.objects.get().symbol, True)


@pytest.mark.parametrize("value", ["", "0", "9" * 400, "NaN", "2199-12-31", "ß" * 12])
def test_a_senseless_answer_to_every_question_is_an_error_and_never_a_crash(desk, value):
    issuer = people.signed_in(desk.issuer)
    for kind in ("shares", "pre_emptive_rights"):
        keys = samples.answers(Scope.of({"purpose": "both", "market": "main", "kind": kind}))
        case = desk.draft("both", "main", kind, **dict.fromkeys(keys, value))
        assert issuer.post(f"/cases/{case.pk}/edit/", {"action": "submit"}).status_code == 200


def test_only_staff_set_rates_over_the_api(desk):
    officer, issuer = people.api(desk.officer), people.api(desk.issuer)
    rate = {"day": "2026-02-27", "currency": "EUR", "rate": "4.2512"}
    assert issuer.post("/api/v1/exchange-rates/", rate).status_code == 403
    assert officer.post("/api/v1/exchange-rates/", rate).json()["added"] == 1
    assert issuer.get("/api/v1/exchange-rates/").json()["results"] == [rate]
    for client, row, status in [
        (issuer, b"4.3", 403),
        (officer, b"x", 422),
        (officer, b"4.3", 200),
    ]:
        upload = {"file": SimpleUploadedFile("r.csv", b"Date,EUR\n2026-02-27," + row)}
        response = client.post("/api/v1/exchange-rates/import/", upload, format="multipart")
        assert response.status_code == status
    assert response.json() == {"added": 0, "corrected": 1, "unchanged": 0}


def test_the_demo_gives_both_issuers_a_case_at_each_stage_once(desk):
    accounts_demo.seed()
    for _ in range(2):
        demo.seed()
        debt_demo.seed()  # a bond starts trading only with its interest table
    for name, symbol, after_refusal in [
        ("issuer_a", "FFD-B", "open_to_reconsideration"),
        ("issuer_b", "MBE-B", "submitted"),
    ]:
        issuer = accounts_demo.demo_organisation(name)
        stages = ["draft", "submitted", "information_requested", "complete", "decided", "final"]
        assert [case.state for case in issuer.cases.all()] == [*stages, after_refusal]
        assert issuer.instruments.filter(symbol=symbol).exists()
