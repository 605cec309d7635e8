"""Kill switches, and orders whose connection has gone."""

import pytest

from exchange import bus
from exchange.accounts.roles import Role
from exchange.engine.commands import Suspend
from exchange.trading import entry, gateway, outbox, participants, protocol
from exchange.trading.worker import connections
from tests import people
from tests.members.access.floor import Desk, refusal

pytestmark = pytest.mark.django_db(databases="__all__")

STOPPED = ("stopped", "ATS Trading Rules § 21")
BY_THE_EXCHANGE = {"reason": "Runaway algorithm.", "until": "2026-12-21T12:00:00"}


@pytest.fixture
def chair(floor):
    return Desk(floor, people.user(Role.CHAIR))


def stop(desk, target, **terms):
    response = desk.post("stops/", {"target": target, **terms})
    assert response.status_code == 201, response.text
    return f"stops/{response.json()['id']}/lift/"


@pytest.mark.parametrize(
    ("whom", "stopped"),
    [("member", {"first", "second", "client"}), ("client", {"client"}), ("broker", {"first"})],
)
def test_a_stop_empties_and_refuses_its_target_alone_until_it_is_lifted(firm, rival, whom, stopped):
    client = firm.sponsor(1001)
    desks = {"first": firm.trader, "second": firm.desk(), "client": client, "rival": rival.trader}
    for name, desk in desks.items():
        desk.enter(id=name)
    keys = {"member": "AAA", "client": client.client.pk, "broker": firm.trader.user.pk}

    lift = stop(firm.supervisor, f"{whom}:{keys[whom]}")

    assert {name for name, desk in desks.items() if desk.removal(name) == "kill_switch"} == stopped
    assert {name for name, desk in desks.items() if desk.send().status_code != 201} == stopped
    assert {refusal(desks[name].cross()) for name in stopped} == {STOPPED}
    firm.supervisor.post(lift)
    assert {desk.send().status_code for desk in desks.values()} == {201}


def test_a_member_cannot_lift_the_exchanges_stop_even_by_lifting_its_own(firm, chair):
    lift = stop(chair, "member:AAA", requester="clearing_member", **BY_THE_EXCHANGE)

    assert refusal(firm.supervisor.post(lift)) == ("forbidden", "ATS Trading Rules § 21")
    assert firm.supervisor.post(stop(firm.supervisor, "member:AAA")).status_code == 200
    assert firm.trader.send().json()["message"] == "The exchange has stopped the member's orders."
    assert "Runaway algorithm." in firm.trader.user.notices.order_by("pk")[0].body
    assert refusal(chair.post(lift))[0] == "no_reason"
    chair.post(lift, {"reason": "It is repaired."})
    assert firm.trader.send().status_code == 201


def test_the_exchanges_stop_has_a_period_and_may_leave_resting_orders(firm, chair, set_clock):
    order = firm.trader.enter()
    endless = chair.post("stops/", {"target": "member:AAA", "reason": "Runaway algorithm."})
    assert refusal(endless) == ("no_period", "ATS Trading Rules § 21(1)")
    far = BY_THE_EXCHANGE | {"target": "member:AAA", "requester": "nobody"}
    far["until"] = "9999-12-31T23:59-12:00"
    assert "or earlier" in people.signed_in(chair.user).post("/kill-switches/", far).text

    stop(chair, "member:AAA", cancel_orders=False, **BY_THE_EXCHANGE)

    assert refusal(firm.trader.modify(order, qty=5)) == STOPPED
    set_clock("2026-12-21T12:00")
    assert firm.trader.modify(order, qty=5).status_code == 200
    assert chair.results("stops/?in_force=true") == []


def test_a_client_stops_only_itself_and_cannot_lift_its_members_stop(firm):
    client, other = firm.sponsor(1001), firm.sponsor(1002)
    own = f"client:{client.client.pk}"

    for target in ("member:AAA", f"client:{other.client.pk}", f"broker:{firm.trader.user.pk}"):
        assert refusal(client.post("stops/", {"target": target}))[0] == "unknown_target"
    assert client.post(stop(client, own)).status_code == 200
    assert client.post(stop(firm.supervisor, own)).status_code == 403
    assert other.results("stops/") == []


def test_neither_a_trader_nor_another_member_stops_anybody(firm, rival):
    assert firm.trader.post("stops/", {"target": "member:AAA"}).status_code == 403
    assert refusal(rival.supervisor.post("stops/", {"target": "member:AAA"}))[0] == "unknown_target"


def test_a_stop_also_removes_orders_that_a_suspension_has_frozen(firm):
    firm.trader.enter()
    outbox.decide(Suspend("DEMO", cancel_orders=False, entry="closed"))

    people.signed_in(firm.supervisor.user).post("/kill-switches/", {"target": "member:AAA"})

    assert firm.trader.live() == set()


def enter_through(connection, desk):
    order = {"id": connection, "symbol": "DEMO", "side": "buy", "qty": 10, "price": "60.00"}
    bus.connection().set(protocol.keys.connection(connection), 1, ex=60)
    entry.check(
        gateway.submit(entry.prepare("order", order, participants.standing(desk.user), connection))
    )


def test_the_worker_cancels_the_orders_of_a_connection_that_gives_no_sign_of_life(
    firm, monkeypatch
):
    monkeypatch.setattr(connections, "LOOK_MS", 0)
    monkeypatch.setattr(connections, "GRACE_MS", 60_000)
    over_rest = firm.trader.enter()
    for connection in ("living", "dead"):
        enter_through(connection, firm.trader)

    bus.connection().delete(protocol.keys.connection("dead"))

    assert firm.trader.live() == {over_rest, "living", "dead"}
    monkeypatch.setattr(connections, "GRACE_MS", 0)
    assert firm.trader.live() == {over_rest, "living"}
    assert firm.trader.removal("dead") == "disconnected"


def test_a_new_worker_cancels_at_once_for_connections_that_died_with_the_last(firm, floor):
    enter_through("dead", firm.trader)
    bus.connection().delete(protocol.keys.connection("dead"))

    floor.restart()

    assert floor.engine.open_orders("DEMO") == []
