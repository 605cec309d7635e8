import pytest
from django.test import Client
from django.urls import include, path
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import AllowAny

from exchange import urls
from exchange.accounts.access import public
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from tests import people

pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]


def refuse(request):
    raise Refusal("tick", "60.013 is <b>off</b> the tick.", "Detailed Rules IV § 13(4)")


def crash(request):
    raise RuntimeError("An inner detail")


handler400, handler404, handler500 = urls.handler400, urls.handler404, urls.handler500
urlpatterns = [
    path("refuse/", public(refuse)),
    path("crash/", public(crash)),
    path("api/v1/refuse/", api_view()(permission_classes([AllowAny])(refuse))),
    path("api/v1/crash/", public(crash)),
    path("", include(urls)),
]


def test_a_refusal_reads_the_same_on_a_page_in_a_fragment_and_in_the_api(client):
    page, api = client.get("/refuse/"), client.get("/api/v1/refuse/")
    fragment = client.get("/refuse/", headers={"HX-Request": "true"})
    assert {page.status_code, api.status_code, fragment.status_code} == {422}
    assert "60.013 is &lt;b&gt;off&lt;/b&gt; the tick." in page.text
    assert "Detailed Rules IV § 13(4)" in page.text
    assert fragment["Content-Type"].startswith("text/plain")
    assert fragment.text == "60.013 is <b>off</b> the tick. (Detailed Rules IV § 13(4))"
    assert api.json() == {
        "reason": "tick",
        "message": "60.013 is <b>off</b> the tick.",
        "rule": "Detailed Rules IV § 13(4)",
        "fields": {},
    }


@pytest.mark.parametrize(
    ("address", "status", "reason", "title"),
    [
        ("nowhere/", 404, "not_found", "Page not found"),
        ("crash/", 500, "server_error", "Something went wrong"),
        ("refuse/?search=%00", 400, "malformed", "could not be read"),
        ("%00/", 400, "malformed", "could not be read"),
    ],
)
def test_an_error_is_a_page_for_people_and_json_for_programs(address, status, reason, title):
    client = Client(raise_request_exception=False)
    page, api = client.get(f"/{address}"), client.get(f"/api/v1/{address}")
    assert (page.status_code, api.status_code, api.json()["reason"]) == (status, status, reason)
    assert title in page.text
    assert "An inner detail" not in page.text + api.text


def test_an_unknown_host_gets_a_page_not_a_crash(client):
    answer = client.get("/", headers={"Host": "elsewhere.example"})
    assert (answer.status_code, "could not be read" in answer.text) == (400, True)


def test_a_form_without_its_token_is_explained():
    answer = Client(enforce_csrf_checks=True).post("/sign-up/")
    assert (answer.status_code, "The form has expired" in answer.text) == (403, True)


def test_a_form_with_too_many_fields_names_the_limit(client):
    answer = client.post("/sign-up/", {f"field{number}": "" for number in range(1001)})
    assert (answer.status_code, "at most 1000 fields" in answer.text) == (400, True)


def test_htmx_is_told_to_move_the_whole_window_to_the_sign_in_page(client):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/people/"}
    assert client.get("/keys/", headers=headers)["HX-Redirect"] == "/accounts/login/?next=/people/"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"{", "JSON parse error"),
        (b"\xff\xfe", "JSON parse error"),
        (b'{"name": NaN}', "JSON parse error"),
        (b'{"name": ' + b"9" * 5000 + b"}", "JSON parse error"),
        (b"[]", "must be a JSON object"),
        (b'{"name": "\\u0000"}', "NUL"),
        (b'{"\\ud800": 1}', "surrogate"),
        (b'{"name": ' + b"[" * 20 + b"]" * 20 + b"}", "limit of 20 levels"),
        (b"[" * 100_000, "limit of 20 levels"),
        (b" " * (2 << 20), "limit of 1 MB"),
        (b'{"name": {"a": 1}}', "name: Not a valid string."),
    ],
    ids=range(11),
)
def test_a_bad_body_is_refused_with_its_cause(body, cause):
    api = people.api(people.user(Role.TRADER))
    answer = api.post("/api/v1/keys/", body, content_type="application/json")
    assert answer.status_code == 400
    assert set(answer.json()) == {"reason", "message", "rule", "fields"}
    assert cause in answer.json()["message"]


def test_errors_inside_a_list_are_named_by_their_place():
    api = people.api(people.user(Role.ADMINISTRATOR))
    answer = api.post("/api/v1/invitations/", {"roles": ["chair", "king"]}).json()
    assert (answer["reason"], set(answer["fields"])) == ("invalid", {"email", "roles.1"})


@pytest.mark.parametrize("pk", ["9" * 30, "x", "-1"])
def test_an_id_that_no_record_could_have_is_not_found(pk):
    session = people.signed_in(people.user(Role.ADMINISTRATOR))
    answers = [session.get(f"{root}/people/{pk}/") for root in ("", "/api/v1")]
    assert [answer.status_code for answer in answers] == [404, 404]
