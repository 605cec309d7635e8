from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from threading import Barrier

import pytest
from django.db import connection

from exchange.accounts import audit
from exchange.accounts import people as accounts
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from tests import people


def set_roles(actor, person, *roles):
    return people.api(actor).put(f"/api/v1/people/{person.pk}/roles/", {"roles": roles})


def switch(actor, person, verb):
    return people.api(actor).post(f"/api/v1/people/{person.pk}/{verb}/")


def statuses(*clients):
    return [client.get("/api/v1/me/").status_code for client in clients]


def test_a_lost_role_is_lost_to_open_sessions_keys_and_sockets(administrator, committed, rechecked):
    person = people.user(Role.ADMINISTRATOR, Role.CHAIR)
    session, key = people.signed_in(person), people.api(person)
    with committed():
        assert set_roles(administrator, person, Role.CHAIR).json()["roles"] == ["chair"]
    assert session.get("/audit/").status_code == key.get("/api/v1/audit/").status_code == 403
    assert rechecked == [person.pk]
    assert (
        audit.history(person)
        .first()
        .summary.endswith("from Administrator, Chair of the session to Chair of the session.")
    )


def test_a_supervising_broker_makes_itself_a_trader_and_keeps_the_role_it_cannot_grant(supervisor):
    people.signed_in(supervisor).post(f"/people/{supervisor.pk}/", {"roles": ["trader"]})
    supervisor.refresh_from_db()
    assert supervisor.roles == {Role.SUPERVISING_BROKER, Role.TRADER}


@pytest.mark.parametrize("role", [Role.SUPERVISING_BROKER, Role.ADMINISTRATOR, Role.ISSUER_ADMIN])
def test_a_supervising_broker_grants_no_role_but_trader(supervisor, trader, role):
    assert set_roles(supervisor, trader, Role.TRADER, role).status_code == 403
    people.signed_in(supervisor).post(f"/people/{trader.pk}/", {"roles": ["trader", role]})
    trader.refresh_from_db()
    assert trader.roles == {Role.TRADER}


def test_everybody_keeps_at_least_one_role(supervisor, trader):
    assert set_roles(supervisor, trader).json()["reason"] == "no_role"


def test_the_last_administrator_can_neither_step_down_nor_leave(administrator):
    assert set_roles(administrator, administrator, Role.CHAIR).json()["reason"] == "last_manager"
    assert switch(administrator, administrator, "deactivate").status_code == 403
    assert User.objects.with_role(Role.ADMINISTRATOR).get() == administrator


def test_deactivation_ends_sessions_and_keys_for_good(supervisor, trader, committed, rechecked):
    key, session, idle_session = people.api(trader), *map(people.signed_in, [trader, trader])
    with committed():
        people.signed_in(supervisor).post(f"/people/{trader.pk}/deactivate/")
    assert statuses(key, session) == [401, 401]
    assert set(rechecked) == {trader.pk}
    people.signed_in(supervisor).post(f"/people/{trader.pk}/reactivate/")
    trader.refresh_from_db()
    assert statuses(key, idle_session, people.signed_in(trader)) == [401, 401, 200]


def test_a_firm_cannot_bring_back_somebody_whom_the_exchange_deactivated(
    administrator, supervisor, trader
):
    switch(supervisor, trader, "deactivate")
    switch(administrator, trader, "deactivate")
    assert switch(supervisor, trader, "reactivate").status_code == 403
    assert switch(administrator, trader, "reactivate").json()["is_active"]


def test_only_the_exchange_deactivates_a_supervising_broker(administrator, supervisor):
    other = people.user(Role.SUPERVISING_BROKER, of=supervisor.organisation)
    assert switch(supervisor, other, "deactivate").status_code == 403
    assert switch(administrator, other, "deactivate").json()["is_active"] is False


def test_deactivating_an_organisation_shuts_out_all_its_people(
    administrator, supervisor, trader, committed, rechecked
):
    clients, staff = [people.signed_in(supervisor), people.api(trader)], people.api(administrator)
    path = f"/api/v1/organisations/{trader.organisation_id}"
    with committed():
        staff.post(f"{path}/deactivate/")
    assert statuses(*clients) == [401, 401]
    assert set(rechecked) == {supervisor.pk, trader.pk}
    assert not User.objects.with_role(Role.TRADER).exists()
    staff.post(f"{path}/reactivate/")
    assert User.objects.with_role(Role.TRADER).get() == trader


def test_the_exchange_cannot_deactivate_itself(administrator):
    path = f"/api/v1/organisations/{administrator.organisation_id}/deactivate/"
    assert people.api(administrator).post(path).json()["reason"] == "one_exchange"


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_two_administrators_who_deactivate_each_other_at_once_leave_one():
    if connection.vendor != "postgresql":
        pytest.skip("needs PostgreSQL's row locks")
    pair = [people.user(Role.ADMINISTRATOR).pk for _ in range(2)]
    together = Barrier(2)

    def deactivate(ids):
        actor, person = (User.objects.get(pk=pk) for pk in ids)
        assert actor.has_role(Role.ADMINISTRATOR)
        together.wait()
        with suppress(Refusal), closing(connection):
            accounts.deactivate(actor, person)

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(deactivate, [pair, pair[::-1]]))
    assert User.objects.with_role(Role.ADMINISTRATOR).count() == 1
