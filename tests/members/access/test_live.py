"""Open sockets on a running exchange."""

import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import httpx
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from exchange.accounts.demo import ACCOUNTS
from exchange.accounts.roles import TRADING_ROLES
from tests.venue import receive
from tests.waiting import eventually

pytestmark = pytest.mark.live

CANCELLING = "cancel_on_disconnect=true"


def order(order_id, side="buy", price="59.00"):
    return {"id": order_id, "symbol": "DEMO", "side": side, "qty": 10, "price": price}


def send(socket, order_id, **terms):
    socket.send(json.dumps({"op": "order", **order(order_id, **terms)}))
    return receive(socket, "answer", id=order_id)


def removal(venue, role, order_id):
    return venue.api(role).get(f"orders/{order_id}/").json().get("removal")


def client_of(venue, role):
    return venue.api(role).get("clients/").json()["results"][0]["id"]


def heard(socket):
    """The ids in a socket's events, up to the first heartbeat after a command that is sent now."""
    socket.send(json.dumps({"op": "cancel", "id": "none"}))
    ids, answered = set(), False
    while (message := json.loads(socket.recv(timeout=60)))["event"] != "heartbeat" or not answered:
        answered |= message["event"] == "answer"
        if message["event"] in ("accepted", "trade"):
            ids.add(message["id"])
    return ids


def test_each_role_hears_its_own_orders_on_the_socket_and_nobody_elses(venue):
    for name, account in ACCOUNTS.items():
        if account.role not in TRADING_ROLES:
            with pytest.raises(InvalidStatus):
                venue.socket("orders", name).close()
    admitted = [name for name, account in ACCOUNTS.items() if account.role in TRADING_ROLES]
    with ExitStack() as stack:
        sockets = {name: stack.enter_context(venue.socket("orders", name)) for name in admitted}
        public = stack.enter_context(venue.socket("market"))
        public.send(json.dumps({"op": "subscribe", "symbols": ["DEMO"]}))
        receive(public, "quote")

        venue.order("trader_a", "sell", 10, "60.00", id="ta")
        venue.order("client_a", "buy", 10, "60.00", id="ca")
        venue.order("client_b", "sell", 10, "60.00", id="cb")
        venue.order("trader_a", "buy", 10, "60.00", id="ta2")

        ids = {name: heard(socket) for name, socket in sockets.items()}
        tape = receive(public, "trade")

    assert ids == {
        **dict.fromkeys(("supervisor_a", "trader_a"), frozenset({"ta", "ta2", "7001~ca"})),
        **dict.fromkeys(("supervisor_b", "trader_b"), frozenset({"7002~cb"})),
        "client_a": {"ca"},
        "client_b": {"cb"},
    }
    assert not {"IMAG", "ta", "7001~ca"} & set(map(str, tape.values()))


def test_a_daily_limit_is_exact_across_sockets_and_rest_at_once(venue):
    broker = venue.api("trader_b").get("me/").json()["id"]
    path, supervisor = f"limits/brokers/{broker}/", venue.api("supervisor_b")
    none = dict.fromkeys(("order_qty", "order_value", "daily_value", "messages_a_second"))
    venue.move_clock("2026-12-22T10:00")
    supervisor.put(path, json=none | {"daily_value": str(25 * 590)}).raise_for_status()

    def over_socket(name):
        with venue.socket("orders", "trader_b") as socket:
            for number in [*range(20), *range(20)]:
                socket.send(json.dumps({"op": "order", **order(f"{name}{number}")}))
            answers = [receive(socket, "answer") for _ in range(40)]
        return {each["id"] for each in answers if each["outcome"] == "accepted"}

    def over_rest(name):
        answers = [
            venue.api("trader_b").post("orders/", json=order(f"{name}{n}")) for n in range(9)
        ]
        return {each.json()["id"] for each in answers if each.status_code == 201}

    with ThreadPoolExecutor() as pool:
        ways = [pool.submit(over_rest, "r"), *(pool.submit(over_socket, name) for name in "xyz")]

    assert sum(len(way.result()) for way in ways) == 25
    supervisor.put(path, json=none).raise_for_status()
    supervisor.post("cancel-all/", json={}).raise_for_status()


def test_a_stop_and_then_the_end_of_access_reach_a_socket_that_is_open(venue):
    supervisor, client = venue.api("supervisor_b"), client_of(venue, "client_b")
    with venue.socket("orders", "client_b") as socket:
        send(socket, "resting")

        supervisor.post("stops/", json={"target": f"client:{client}"}).raise_for_status()

        assert receive(socket, "removed", id="resting")["reason"] == "kill_switch"
        assert send(socket, "next")["reason"] == "stopped"
        supervisor.post(f"clients/{client}/end/", json={"reason": "Over."}).raise_for_status()
        with pytest.raises(ConnectionClosed) as closed:
            receive(socket, "nothing more")
    assert closed.value.rcvd.code == 4403


def test_closing_a_socket_that_asked_for_it_cancels_that_sockets_orders_alone(venue):
    with venue.socket("orders", "client_a") as plain:
        send(plain, "stays")
    with venue.socket("orders", "client_a", query=CANCELLING) as other:
        send(other, "others")
        with venue.socket("orders", "client_a", query=CANCELLING) as socket:
            assert receive(socket, "hello")["cancel_on_disconnect"] is True
            send(socket, "goes")

        assert receive(other, "removed")["id"] == "goes"
        removals = [removal(venue, "client_a", each) for each in ("stays", "others", "goes")]
    assert removals == ["", "", "disconnected"]


def test_a_misspelt_option_is_not_taken_for_the_safeguard(venue):
    for query in ("cancel_on_disconect=true", "cancel_on_disconnect=yes"):
        with pytest.raises(InvalidStatus):
            venue.socket("orders", "trader_a", query=query).close()


def test_the_orders_go_too_when_the_web_process_is_killed(venue):
    with venue.socket("orders", "trader_a", query=CANCELLING) as socket:
        send(socket, "orphan")

        os.kill(venue.pids["web server"], signal.SIGKILL)

    eventually(
        lambda: removal(venue, "trader_a", "orphan") == "disconnected",
        seconds=120,
        ignoring=httpx.TransportError,
    )
