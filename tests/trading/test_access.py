"""Who reaches order entry. These refusals come before the worker, so none is running."""

import pytest

from exchange import bus
from exchange.accounts.roles import ISSUER_ROLES, STAFF_ROLES, Role
from exchange.trading import gateway, participants, protocol
from exchange.trading.models import Decision, Participant
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")

ORDER = {"id": "a", "symbol": "DEMO", "side": "buy", "qty": 10, "price": "60.00"}
ENTERING = [("post", "orders/"), ("patch", "orders/a/"), ("post", "crosses/")]
CANCELLING = [("delete", "orders/a/"), ("post", "cancel-all/")]
READING = [("get", "orders/"), ("get", "orders/a/"), ("get", "trades/")]


def statuses(person, calls):
    client = people.api(person)
    return {getattr(client, method)(f"/api/v1/{path}").status_code for method, path in calls}


@pytest.fixture
def trader():
    bus.connection().delete(protocol.keys.pulse, protocol.keys.requests)
    person = people.user(Role.TRADER)
    participants.admit(person.organisation, "AAA", by=None)
    return person


@pytest.mark.parametrize("role", [*STAFF_ROLES, *ISSUER_ROLES, Role.TRADER])
def test_nobody_outside_a_participant_reaches_orders_or_trades(role):
    assert statuses(people.user(role), ENTERING + CANCELLING + READING) == {403}


def test_a_supervising_broker_sees_orders_and_cannot_enter_them(trader):
    supervisor = people.user(Role.SUPERVISING_BROKER, of=trader.organisation)

    assert statuses(supervisor, ENTERING) == {403}
    assert statuses(supervisor, [("get", "orders/"), ("get", "trades/")]) == {200}


def test_a_trader_cannot_act_for_another_member(trader):
    response = people.api(trader).post("/api/v1/orders/", ORDER | {"member": "BBB"})

    assert response.status_code == 403
    assert "your own member, AAA" in response.json()["message"]


def test_a_withdrawal_cancels_the_members_orders_and_refuses_new_ones(trader):
    administrator = people.signed_in(people.user(Role.ADMINISTRATOR))
    page = f"/participants/{Participant.objects.get().pk}/withdraw/"

    assert administrator.post(page, {"reason": "No clearing member."}).status_code == 302

    assert Decision.objects.get(action="permission").command.permission.voids
    assert statuses(trader, ENTERING) == {403}


def test_an_administrator_gives_a_firm_a_code_that_is_not_taken(trader):
    administrator = people.signed_in(people.user(Role.ADMINISTRATOR))
    firm = people.organisation()

    taken = administrator.post("/participants/", {"organisation": firm.pk, "code": "aaa"})
    administrator.post("/participants/", {"organisation": firm.pk, "code": "bbb"})

    assert "already exists" in taken.text
    assert Participant.objects.get(organisation=firm).code == "BBB"
    assert people.signed_in(trader).get("/participants/").status_code == 403


def test_without_a_worker_an_order_is_refused_at_once_and_not_queued(trader):
    response = people.api(trader).post("/api/v1/orders/", ORDER)

    assert (response.status_code, response.json()["reason"]) == (503, "unavailable")
    assert bus.connection().xlen(protocol.keys.requests) == 0


def test_a_full_queue_refuses_more(trader, monkeypatch):
    monkeypatch.setattr(protocol, "MAX_QUEUED", 1)
    bus.connection().set(protocol.keys.pulse, 1, ex=60)
    protocol.wake_worker()

    assert people.api(trader).post("/api/v1/orders/", ORDER).json()["reason"] == "overloaded"


def test_a_silent_worker_makes_the_outcome_unknown(trader, monkeypatch):
    monkeypatch.setattr(gateway, "ANSWER_WAIT_MS", 0)
    bus.connection().set(protocol.keys.pulse, 1, ex=60)

    response = people.api(trader).post("/api/v1/orders/", ORDER)

    assert (response.status_code, response.json()["reason"]) == (504, "outcome_unknown")
    assert "send it again unchanged" in response.json()["message"]
