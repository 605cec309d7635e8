import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from rest_framework.test import APIClient

from exchange.accounts.demo import fictional_lei
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import Role
from tests import people

LEI = "DEMO00UNREALMINING93"
FORM = {
    "name": "Unreal Mining S.A.",
    "lei": LEI,
    "country": "PL",
    "full_name": "Issuer administrator",
    "email": "office@unreal.example",
    "password": people.PASSWORD,
}


@pytest.fixture
def officer():
    return people.user(Role.LISTING_OFFICER)


@pytest.fixture
def issuer(client, officer, committed):
    with committed():
        client.post("/sign-up/", FORM)
    return Organisation.objects.get(lei=LEI)


def verify(actor, issuer):
    body = {"name": FORM["name"], "lei": LEI}
    return people.api(actor).post(f"/api/v1/organisations/{issuer.pk}/verify/", body)


def test_signing_up_makes_the_administrator_of_an_unverified_issuer(issuer, client):
    me = client.get("/api/v1/me/").json()
    assert me["roles"] == ["issuer_admin"]
    assert (me["organisation"]["kind"], me["organisation"]["verified"]) == ("issuer", False)


def test_the_request_cannot_choose_the_exchange_its_roles_or_verification():
    for kind in ("exchange", "client"):
        assert APIClient().post("/api/v1/sign-up/", FORM | {"kind": kind}).status_code == 400
    wishes = {"verified": True, "roles": ["administrator"]}
    me = APIClient().post("/api/v1/sign-up/", FORM | wishes).json()
    assert me["roles"] == ["issuer_admin"]
    assert (me["organisation"]["kind"], me["organisation"]["verified"]) == ("issuer", False)


def test_an_lei_is_read_with_spaces_and_in_lower_case(client):
    client.post("/sign-up/", FORM | {"lei": f" demo 00un-real mining {LEI[-2:]}"})
    assert Organisation.objects.get().lei == LEI


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("lei", LEI.replace("R", "P"), "check digits"),
        ("lei", "98", "20 letters and digits"),
        ("lei", "ż" * 20, "20 letters and digits"),
        ("country", "XX", "XX|ISO 3166"),
        ("email", "office", "valid email"),
        ("password", "short", "at least 12"),
        ("password", "office@unreal.example", "too similar"),
        ("name", "x" * 201, "200"),
    ],
    ids=range(8),
)
def test_a_mistake_is_named_beside_its_field_and_nothing_is_saved(client, field, value, cause):
    page = client.post("/sign-up/", FORM | {field: value})
    answer = APIClient().post("/api/v1/sign-up/", FORM | {field: value}).json()
    assert re.search(cause, page.context["form"].errors[field][0])
    assert re.search(cause, answer["fields"][field][0])
    assert FORM["full_name"] in page.text
    assert not Organisation.objects.exists()


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        ({"email": "other@unreal.example"}, "lei_taken"),
        ({"lei": fictional_lei("other"), "email": "OFFICE@unreal.example"}, "email_taken"),
    ],
)
def test_an_lei_or_an_address_registers_once(issuer, other, reason):
    assert APIClient().post("/api/v1/sign-up/", FORM | other).json()["reason"] == reason
    assert Organisation.objects.filter(kind="issuer").count() == 1


def test_sign_ups_from_one_address_are_limited(settings):
    settings.ACCOUNT_RATE_LIMITS = {"signup": "1/h/ip"}
    answers = [APIClient().post("/api/v1/sign-up/", FORM) for _ in range(2)]
    assert [answer.status_code for answer in answers] == [201, 429]


def test_the_officer_is_told_and_verifies_once(issuer, officer, committed, last_link, mailoutbox):
    assert last_link(officer.email) == issuer.get_absolute_url()
    assert "Verify Unreal Mining S.A." in people.signed_in(officer).get("/").text
    with committed():
        assert verify(officer, issuer).json()["verified"]
    assert mailoutbox[-1].to == [FORM["email"]]
    assert verify(officer, issuer).json()["reason"] == "already_decided"


def test_an_issuer_cannot_verify_itself_nor_invite_before_it_is_verified(issuer):
    person = issuer.people.get()
    assert verify(person, issuer).status_code == 403
    body = {"email": "staff@unreal.example", "roles": ["issuer_staff"]}
    assert people.api(person).post("/api/v1/invitations/", body).json()["reason"] == "not_verified"


def test_details_changed_after_the_officer_read_them_are_not_verified(issuer, officer, client):
    client.post(f"/organisations/{issuer.pk}/edit/", FORM | {"name": "Somebody Else S.A."})
    assert verify(officer, issuer).json()["reason"] == "details_changed"


def test_once_verified_only_the_exchange_changes_the_details(issuer, officer, administrator):
    verify(officer, issuer)
    path, change = f"/api/v1/organisations/{issuer.pk}/", {"name": "Renamed S.A."}
    assert people.api(issuer.people.get()).patch(path, change).status_code == 403
    changed = people.api(administrator).patch(path, change).json()
    assert (changed["name"], changed["lei"]) == ("Renamed S.A.", LEI)


def test_with_a_mail_server_the_registrant_first_confirms_the_address_while_signed_in(
    mail_server, issuer, officer, client, last_link
):
    link = last_link(FORM["email"])
    assert Client().get(link).status_code == 302
    assert people.signed_in(officer).get(link).status_code == 422
    assert verify(officer, issuer).json()["reason"] == "email_unconfirmed"
    client.get(link)
    assert verify(officer, issuer).json()["verified"]


def test_a_declined_registration_is_closed_and_frees_its_lei_and_address(
    issuer, officer, client, committed, mailoutbox
):
    with committed():
        reason = {"reason": "The LEI is 100% another firm's."}
        people.signed_in(officer).post(f"/organisations/{issuer.pk}/decline/", reason)
    assert mailoutbox[-1].to == [FORM["email"]]
    assert reason["reason"] in mailoutbox[-1].body
    assert client.get("/api/v1/me/").status_code == 401
    assert APIClient().post("/api/v1/sign-up/", FORM).status_code == 201


class Keyboard(io.StringIO):
    def isatty(self):
        return True


def create_admin(*arguments):
    call_command("create_admin", *arguments, stdout=io.StringIO())


@pytest.mark.django_db(databases="__all__")
class TestTheFirstAdministrator:
    ARGUMENTS = ("--email=Admin@test.example", "--name=Administrator", "--password-stdin")

    def test_is_made_by_a_script_together_with_the_exchange(self, monkeypatch, client):
        assert "create_admin" in client.get("/").text
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{people.PASSWORD}\r\n"))
        create_admin(*self.ARGUMENTS, "--exchange-name=Test Venue")
        person = User.objects.with_role(Role.ADMINISTRATOR).get(email="admin@test.example")
        assert person.check_password(people.PASSWORD)
        assert person.organisation.name == "Test Venue"
        assert "create_admin" not in client.get("/").text

    def test_is_asked_for_at_a_terminal(self, monkeypatch):
        monkeypatch.setattr("sys.stdin", Keyboard("admin@test.example\nAdministrator\n"))
        monkeypatch.setattr("getpass.getpass", lambda prompt: people.PASSWORD)
        create_admin()
        assert User.objects.get().check_password(people.PASSWORD)

    @pytest.mark.parametrize(
        ("arguments", "cause"),
        [
            (ARGUMENTS, "too short"),
            (ARGUMENTS[:2], "Without a terminal"),
            ((*ARGUMENTS, "--email=x"), "valid email"),
        ],
    )
    def test_is_not_made_from_bad_input(self, monkeypatch, arguments, cause):
        monkeypatch.setattr("sys.stdin", io.StringIO("short\n"))
        with pytest.raises(CommandError, match=cause):
            create_admin(*arguments)
        assert not Organisation.objects.exists()
