from contextlib import suppress

import pytest
from rest_framework.test import APIClient

from exchange.accounts import invitations
from exchange.accounts import people as accounts
from exchange.accounts.demo import fictional_lei
from exchange.accounts.models import Invitation, Organisation, User
from exchange.accounts.roles import Kind, Role
from exchange.refusal import Forbidden, Refusal
from tests import people

ADDRESS = "newcomer@test.example"
JOINING = {"name": "Newcomer", "password": people.PASSWORD}


def invite(actor, *roles, to=None, email=ADDRESS):
    body = {"email": email, "roles": roles, "organisation": (to or actor.organisation).pk}
    return people.api(actor).post("/api/v1/invitations/", body)


def accept(sent, **changes):
    token = sent.json()["link"].split("/")[-2]
    return APIClient().post("/api/v1/invitations/accept/", {"token": token, **JOINING, **changes})


def test_the_exchange_enters_a_member_whose_supervising_broker_then_invites_a_trader(
    administrator,
):
    details = {"kind": "member", "name": "Notional Brokers", "lei": fictional_lei("notional")}
    entered = people.api(administrator).post("/api/v1/organisations/", details).json()
    assert "first supervising broker of Notional" in people.signed_in(administrator).get("/").text
    firm = Organisation.objects.get(pk=entered["id"])
    accept(invite(administrator, Role.SUPERVISING_BROKER, to=firm))
    trader = accept(invite(firm.people.get(), Role.TRADER, email="trader@test.example")).json()
    assert (trader["roles"], trader["organisation"]) == (["trader"], entered)


def test_with_a_mail_server_only_the_invited_person_gets_the_link(
    mail_server, supervisor, committed, last_link, client
):
    with committed():
        assert invite(supervisor, Role.TRADER).json()["link"] is None
    assert last_link(ADDRESS).split("/")[-2] not in str(Invitation.objects.values())
    client.post(last_link(ADDRESS), JOINING)
    assert client.get("/api/v1/me/").json()["email"] == ADDRESS


@pytest.mark.parametrize(
    ("holder", "kind", "grantable"),
    [
        (Role.ADMINISTRATOR, None, {"administrator", "listing_officer", "board_member", "chair"}),
        (Role.ADMINISTRATOR, Kind.MEMBER, {"supervising_broker"}),
        (Role.ADMINISTRATOR, Kind.ISSUER, {"issuer_admin"}),
        (Role.SUPERVISING_BROKER, None, {"trader"}),
        (Role.SUPERVISING_BROKER, Kind.MEMBER, set()),
        (Role.ISSUER_ADMIN, None, {"issuer_admin", "issuer_staff"}),
        (Role.ISSUER_ADMIN, Kind.EXCHANGE, set()),
        (Role.LISTING_OFFICER, Kind.ISSUER, set()),
        (Role.ISSUER_STAFF, None, set()),
        (Role.TRADER, None, set()),
    ],
)
def test_each_role_hands_out_only_its_share(holder, kind, grantable):
    actor, organisation = people.user(holder), kind and people.organisation(kind)
    sent = set()
    for role in Role:
        with suppress(Forbidden):
            invitations.invite(actor, organisation or actor.organisation, ADDRESS, [role])
            sent.add(role)
    assert sent == grantable


def test_a_link_works_once(supervisor):
    sent = invite(supervisor, Role.TRADER)
    assert [accept(sent).status_code, accept(sent).status_code] == [201, 410]


def test_a_weak_password_does_not_use_up_the_link(supervisor):
    sent = invite(supervisor, Role.TRADER)
    assert accept(sent, password="123456789012").json()["reason"] == "weak_password"
    assert accept(sent).status_code == 201


@pytest.mark.parametrize(("at", "status"), [("2027-03-08T09:59", 201), ("2027-03-08T10:01", 410)])
def test_a_link_lasts_seven_days(supervisor, set_clock, at, status):
    set_clock("2027-03-01T10:00")
    sent = invite(supervisor, Role.TRADER)
    set_clock(at)
    assert accept(sent).status_code == status


def test_a_withdrawn_or_replaced_link_opens_no_account(supervisor):
    replaced, withdrawn = invite(supervisor, Role.TRADER), invite(supervisor, Role.TRADER)
    people.signed_in(supervisor).post(f"/invitations/{withdrawn.json()['id']}/withdraw/")
    assert [accept(replaced).status_code, accept(withdrawn).status_code] == [410, 410]
    assert not User.objects.filter(email=ADDRESS).exists()


def test_a_link_lapses_with_the_right_of_its_sender(administrator, supervisor):
    sent = invite(supervisor, Role.TRADER)
    accounts.deactivate(administrator, supervisor)
    assert accept(sent).status_code == 410


def test_an_address_with_an_account_cannot_be_invited(supervisor, trader):
    refused = invite(supervisor, Role.TRADER, email=trader.email.upper()).json()
    assert refused["fields"] == {"email": ["This address already has an account."]}


def test_open_invitations_are_limited(supervisor, monkeypatch):
    monkeypatch.setattr(invitations, "MAX_OPEN_PER_ORGANISATION", 1)
    invite(supervisor, Role.TRADER)
    with pytest.raises(Refusal, match="Withdraw some"):
        invitations.invite(supervisor, supervisor.organisation, "b@test.example", [Role.TRADER])
