import time

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.test import Client

from exchange.accounts import audit, demo, keys
from exchange.accounts.models import User
from exchange.accounts.signals import access_changed
from tests import people

NEW_PASSWORD = "another good password"


def sign_in(email, password=people.PASSWORD, **more):
    client = Client()
    return client, client.post("/accounts/login/", {"login": email, "password": password, **more})


def is_in(client):
    return client.get("/api/v1/me/").status_code == 200


def turn_on_second_factor(client):
    client.post("/accounts/reauthenticate/", {"password": people.PASSWORD})
    secret = client.get("/accounts/2fa/on/").context["form"].secret
    code = format_hotp_value(hotp_value(secret, int(time.time()) // 30))
    return client.post("/accounts/2fa/on/", {"code": code}, follow=True)


def test_the_address_signs_in_whatever_its_case_and_the_trail_notes_it(trader):
    client, answer = sign_in(f" {trader.email.upper()} ", next="/keys/")
    assert (answer.url, is_in(client)) == ("/keys/", True)
    assert audit.history(trader).get().action == "person.signed_in"


def test_signing_in_never_leads_to_another_site(trader):
    assert sign_in(trader.email, next="https://elsewhere.example/")[1].url == "/"


def test_five_wrong_passwords_lock_out_even_the_right_one(trader):
    for _ in range(5):
        assert not is_in(sign_in(trader.email, "wrong")[0])
    client, answer = sign_in(trader.email)
    assert "Too many failed login attempts" in answer.text
    assert not is_in(client)


@pytest.mark.parametrize("closed", [lambda person: person, lambda person: person.organisation])
def test_a_deactivated_person_or_organisation_cannot_sign_in(trader, closed):
    closed(trader).is_active = False
    closed(trader).save()
    client, answer = sign_in(trader.email)
    assert (answer.url, is_in(client)) == ("/accounts/inactive/", False)


@pytest.mark.django_db(transaction=True)
def test_the_session_is_already_gone_when_a_sign_out_is_announced(trader):
    client, seen = people.signed_in(trader), []
    session = client.session

    def look(user_ids, **signal_arguments):
        seen.append((user_ids, session.exists(session.session_key)))

    access_changed.connect(look)
    client.post("/accounts/logout/")
    access_changed.disconnect(look)
    assert seen == [([trader.pk], False)]


def test_a_reset_link_sets_a_password_once_and_ends_old_sessions(
    trader, committed, last_link, rechecked
):
    old_session, client = people.signed_in(trader), Client()
    with committed():
        client.post("/accounts/password/reset/", {"email": trader.email})
    link = last_link(trader.email)
    with committed():
        client.post(client.get(link).url, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})
    assert is_in(sign_in(trader.email, NEW_PASSWORD)[0])
    assert not is_in(old_session)
    assert trader.pk in rechecked
    assert Client().get(link, follow=True).context["token_fail"]


def test_a_reset_does_not_tell_whether_an_address_has_an_account(trader, committed, mailoutbox):
    with committed():
        known, unknown = (
            Client().post("/accounts/password/reset/", {"email": email}).url
            for email in (trader.email, "nobody@test.example")
        )
    assert known == unknown
    assert [message.to for message in mailoutbox] == [[trader.email]]


def test_a_password_change_keeps_this_session_and_ends_the_others(trader):
    here, elsewhere = people.signed_in(trader), people.signed_in(trader)
    here.post(
        "/accounts/password/change/",
        {"oldpassword": people.PASSWORD, "password1": NEW_PASSWORD, "password2": NEW_PASSWORD},
    )
    assert (is_in(here), is_in(elsewhere)) == (True, False)


def test_other_browsers_can_be_signed_out(trader):
    here, elsewhere = people.signed_in(trader), people.signed_in(trader)
    here.post("/account/sign-out-elsewhere/")
    assert (is_in(here), is_in(elsewhere)) == (True, False)


def test_with_a_second_factor_the_password_alone_is_not_enough(trader):
    recovery_codes = turn_on_second_factor(sign_in(trader.email)[0]).context["unused_codes"]
    client, answer = sign_in(trader.email)
    client.post(answer.url, {"code": "000"})
    assert not is_in(client)
    client.post(answer.url, {"code": recovery_codes[0]})
    assert is_in(client)


def test_only_an_administrator_turns_off_a_lost_second_factor(administrator, supervisor, trader):
    turn_on_second_factor(sign_in(trader.email)[0])
    path = f"/api/v1/people/{trader.pk}/remove-second-factor/"
    assert people.api(supervisor).post(path).status_code == 403
    assert not is_in(sign_in(trader.email)[0])
    people.signed_in(administrator).post(f"/people/{trader.pk}/remove-2fa/")
    assert is_in(sign_in(trader.email)[0])


def test_the_demo_offers_each_role_in_one_click(settings, client):
    settings.DEMO = True
    demo.seed()
    page = client.get("/accounts/login/").text
    for name, account in demo.ACCOUNTS.items():
        assert f'value="{name}"' in page
        client.post("/demo/", {"account": name})
        assert client.get("/api/v1/me/").json()["roles"] == [account.role]


@pytest.mark.parametrize(
    ("onward", "reached"),
    [("/keys/", "/keys/"), ("//elsewhere.example", "/"), ("home", "/"), ("/a\nb", "/")],
)
def test_the_demo_goes_on_only_to_its_own_pages(settings, client, onward, reached):
    settings.DEMO = True
    demo.seed()
    assert client.post("/demo/", {"account": "chair", "next": onward}).url == reached


def test_outside_the_demo_its_accounts_cannot_be_entered(client):
    demo.seed()
    assert "trader_a" not in client.get("/accounts/login/").text
    assert client.post("/demo/", {"account": "admin"}).status_code == 404
    assert not is_in(client)
    assert not demo.demo_user("admin").has_usable_password()


def test_seeding_twice_adds_nothing_and_each_demo_key_is_its_roles():
    demo.seed()
    demo.seed()
    owners = {name: keys.authenticate(key).user for name, key in demo.issue_demo_keys().items()}
    assert User.objects.count() == len(set(owners.values())) == len(demo.ACCOUNTS)
    assert owners["trader_a"].organisation == owners["supervisor_a"].organisation
    assert owners["trader_a"].organisation != owners["trader_b"].organisation
