import pytest

from exchange.accounts.roles import Role
from exchange.board import services
from issuers.actions.procedure import KEY
from issuers.debt import redemption
from tests import people
from tests.issuers.actions.test_applying import BONUS, DIVIDEND, EX_DAY, confirm

pytestmark = pytest.mark.django_db(databases="__all__")

API = "/api/v1/corporate-actions/"


def test_the_public_sees_an_action_before_and_after(floor, client):
    floor.list("ABC")
    action = confirm(floor, **DIVIDEND)
    assert "ABC: Dividend" in client.get("/corporate-actions/?q=abc").text
    assert "ABC: Dividend" not in client.get("/corporate-actions/?kind=split").text
    assert "58.00" in client.get(action.get_absolute_url()).text
    assert client.get(f"{API}{action.pk}/").json()["expected"]["reference"] == "58.00"
    floor.at(EX_DAY)
    [row] = client.get(API).json()["results"]
    assert (row["last_day"], row["adjustment"]["ratio"]) == ("2026-12-22", "29/30")
    [mark] = client.get("/api/v1/instruments/ABC/").json()["marks"]
    assert (mark["code"], mark["explanation"]) == ("bd", "Without the right to the dividend.")


def test_another_issuer_can_neither_read_a_notice_nor_file_one(floor):
    floor.list("ABC")
    action, rival = confirm(floor, **DIVIDEND), people.user(Role.ISSUER_ADMIN)
    case, notices = action.resolution.case, "/api/v1/corporate-action-notices/"
    link, page = case.get_absolute_url(), action.get_absolute_url()
    assert link in people.signed_in(floor.issuer).get(page).text
    assert link not in people.signed_in(rival).get(page).text
    assert people.api(floor.issuer).get(notices).json()["count"] == 1
    assert people.api(rival).get(f"{notices}{case.pk}/").status_code == 404
    for key in (KEY, redemption.KEY):
        draft = services.open_case(key, rival, {"instrument": "ABC"})
        assert "instrument" in services.checklist(draft).answers.invalid


def test_only_an_officer_waives_or_restores_trading(floor):
    floor.list("ABC")
    action = confirm(floor, **BONUS)
    url, waiver = f"{API}{action.pk}/", {"steps": ["orders"], "reason": "Few orders rest."}
    for step in ("waive/", "new-shares-listed/"):
        assert people.api(floor.issuer).post(url + step, waiver).status_code == 403
    officer = people.api(floor.officer)
    assert officer.post(f"{url}waive/", waiver | {"steps": ["mark"]}).status_code == 422
    assert officer.post(f"{url}waive/", waiver).json()["waived"] == ["orders"]
    floor.at(EX_DAY)
    assert officer.post(f"{url}new-shares-listed/").json()["new_shares_listed_on"] == "2026-12-23"


def test_an_officer_calls_an_action_off_on_its_page(floor):
    floor.list("ABC")
    action = confirm(floor, **DIVIDEND)
    waiver = {"steps": ["orders", "reference", "mark"], "reason": "The meeting reversed it."}
    officer = people.signed_in(floor.officer)
    page = officer.post(f"{action.get_absolute_url()}waive/", waiver, follow=True)
    assert "The meeting reversed it." in page.text
    assert page.context["action"].state == "waived"


def test_the_lists_take_as_many_queries_for_many_actions_as_for_one(
    floor, client, django_assert_max_num_queries
):
    for symbol in ("ABC", "DEF", "GHI", "JKL"):
        floor.list(symbol)
        confirm(floor, **DIVIDEND, instrument=symbol)
    floor.at(EX_DAY)
    for url in ("/corporate-actions/", API, "/api/v1/instruments/"):
        with django_assert_max_num_queries(3):
            assert client.get(url).status_code == 200


def test_a_senseless_answer_is_an_error_and_never_a_crash(floor):
    floor.list("ABC")
    good = {**DIVIDEND, "instrument": "ABC", "shares": 1, "new_shares": 2, "factor": "0.5"}
    for kind, key in [
        ("dividend", "amount"),
        ("dividend", "currency"),
        ("dividend", "record_day"),
        ("spin_off", "factor"),
        ("split", "shares"),
    ]:
        for value in ("0", "9" * 400, "NaN", "2199-12-31", "ß"):
            draft = services.open_case(KEY, floor.issuer, good | {"kind": kind, key: value})
            assert key in services.checklist(draft).answers.invalid
