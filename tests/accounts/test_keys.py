import pytest
from django.test import Client

from exchange.accounts import keys
from exchange.accounts.models import ApiKey, AuditEntry
from exchange.refusal import Refusal
from tests import people


def me(secret, scheme="Bearer"):
    return Client().get("/api/v1/me/", headers={"Authorization": f"{scheme} {secret}"})


def test_a_key_acts_as_its_owner_and_its_secret_is_stored_nowhere(trader):
    _key, secret = keys.issue(trader, "Robot")
    answer = me(secret).json()
    assert (answer["email"], answer["roles"]) == (trader.email, ["trader"])
    assert secret not in str([*ApiKey.objects.values(), *AuditEntry.objects.values()])
    assert ApiKey.objects.get().last_used_at is not None


def test_the_page_shows_a_secret_once(trader):
    client = people.signed_in(trader)
    created = client.post("/keys/", {"name": "Robot"})
    secret = created.context["secret"]
    assert secret in created.text
    assert "no-store" in created["Cache-Control"]
    assert me(secret).status_code == 200
    assert secret not in client.get("/keys/").text


def test_the_api_shows_a_secret_once_and_revokes_it(trader):
    client = people.signed_in(trader)
    created = client.post("/api/v1/keys/", {"name": "Robot"}, "application/json").json()
    assert me(created["secret"]).status_code == 200
    assert created["secret"] not in client.get("/api/v1/keys/").text
    assert client.delete(f"/api/v1/keys/{created['id']}/").status_code == 204
    assert me(created["secret"]).status_code == 401


def test_a_supervising_broker_revokes_a_traders_key_and_sockets_are_told_after_the_commit(
    supervisor, trader, committed, rechecked
):
    key, secret = keys.issue(trader, "Robot")
    with committed():
        people.signed_in(supervisor).post(f"/keys/{key.pk}/revoke/")
        assert rechecked == []
    assert rechecked == [trader.pk]
    assert me(secret).status_code == 401


def test_a_trader_cannot_revoke_a_colleagues_key(supervisor, trader):
    key, secret = keys.issue(supervisor, "Robot")
    assert people.signed_in(trader).post(f"/keys/{key.pk}/revoke/").status_code == 404
    assert people.api(trader).delete(f"/api/v1/keys/{key.pk}/").status_code == 404
    assert me(secret).status_code == 200


@pytest.mark.parametrize(
    ("scheme", "secret"), [("Bearer", ""), ("Bearer", "é" * 5000), ("Basic", "abc")], ids=range(3)
)
def test_a_bad_key_is_refused_in_the_error_shape(scheme, secret):
    answer = me(secret, scheme)
    assert (answer.status_code, answer["WWW-Authenticate"]) == (401, "Bearer")
    assert answer.json()["reason"] == "not_authenticated"


def test_the_twenty_first_key_is_refused_until_one_is_revoked(trader):
    issued = [keys.issue(trader, "Robot")[0] for _ in range(20)]
    with pytest.raises(Refusal, match="20 keys"):
        keys.issue(trader, "One more")
    keys.revoke(issued[0], by=trader)
    assert keys.authenticate(keys.issue(trader, "One more")[1]).user == trader


def test_a_session_changes_nothing_through_the_api_without_the_csrf_token(trader):
    client = Client(enforce_csrf_checks=True)
    client.force_login(trader)
    answer = client.post("/api/v1/keys/", {"name": "Robot"}, content_type="application/json")
    assert (answer.status_code, ApiKey.objects.count()) == (403, 0)


def test_a_key_cannot_create_another(trader):
    answer = people.api(trader).post("/api/v1/keys/", {"name": "Spare"})
    assert (answer.status_code, ApiKey.objects.count()) == (403, 1)
