"""REST and both sockets, against every real process."""

import json
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.venue import receive

pytestmark = pytest.mark.live

ORDER = {"symbol": "DEMO", "side": "buy", "qty": 10, "price": "60.00"}


@pytest.fixture(autouse=True)
def _empty_book(venue):
    for trader in ("trader_a", "trader_b"):
        venue.api(trader).post("cancel-all/").raise_for_status()


def test_two_members_trade_and_each_sees_only_its_own_side(venue):
    venue.order("trader_a", "buy", 10, "60.00", id="bid")
    assert venue.book()["bids"] == [["60.00", 10]]

    sold = venue.order("trader_b", "sell", 4, "60.00", id="ask")

    assert (sold["status"], sold["filled"], sold["filled_value"]) == ("filled", 4, "240.00")
    assert "bid" not in json.dumps(sold)
    bought = venue.api("trader_a").get("orders/bid/").json()
    assert (bought["status"], bought["filled"], bought["open_qty"]) == ("open", 4, 6)
    trade = venue.api("supervisor_a").get("trades/").json()["results"][0]
    assert (trade["side"], trade["buy"], trade["sell"], trade["qty"]) == ("buy", "bid", None, 4)
    public = venue.api().get("instruments/DEMO/trades/").json()["results"][0]
    assert public == {name: trade[name] for name in trade.keys() - {"side", "buy", "sell"}}
    assert venue.api().get("instruments/DEMO/candles/").json()[-1]["close"] == "60.00"


def test_another_member_cannot_read_change_or_cancel_an_order(venue):
    id, other = venue.order("trader_a", "buy", 10, "59.00")["id"], venue.api("trader_b")

    assert other.get(f"orders/{id}/").status_code == 404
    assert other.patch(f"orders/{id}/", json={"qty": 1}).status_code == 404
    assert other.delete(f"orders/{id}/").status_code == 404
    assert other.post("cancel-all/").json() == {"events": []}
    assert id not in other.get("orders/").text
    assert venue.book()["bids"] == [["59.00", 10]]


def test_an_order_with_any_id_can_be_modified_and_cancelled(venue):
    id, api = "zlecenie 1/2026 <ż>", venue.api("trader_a")
    venue.order("trader_a", "buy", 10, "59.00", id=id)
    path = f"orders/{quote(id, safe='')}/"

    modified = api.patch(path, json={"qty": 7, "price": "59.10"}).json()
    assert (modified["id"], modified["qty"], modified["price"]) == (id, 7, "59.10")
    assert api.delete(path).json()["status"] == "cancelled"
    assert venue.book()["bids"] == []


def test_a_resend_gets_the_first_answer(venue):
    first = venue.order("trader_a", "buy", 10, "59.00", id="twice", op="order")

    assert venue.order("trader_a", "buy", 10, "59.00", id="twice") == first
    assert venue.api("trader_a").post("orders/", json=ORDER | {"id": "twice"}).status_code == 409
    assert venue.book()["bids"] == [["59.00", 10]]


@pytest.mark.parametrize(
    ("change", "status", "reason", "rule"),
    [
        ({"price": "60.013"}, 422, "tick", "Detailed Rules IV § 13(4)"),
        ({"price": "50.00"}, 422, "confirmation_required", "Detailed Rules IV § 14(3)"),
        ({"symbol": "NOTHING"}, 422, "unknown_instrument", None),
        ({"price": 60.5}, 400, "invalid", None),
        ({"qty": 10**30}, 400, "invalid", None),
        ({"colour": "red"}, 400, "invalid", None),
    ],
)
def test_a_refusal_names_its_cause_and_paragraph(venue, change, status, reason, rule):
    response = venue.api("trader_a").post("orders/", json=ORDER | {"id": "bad"} | change)

    assert response.status_code == status
    assert (response.json()["reason"], response.json()["rule"]) == (reason, rule)


def test_the_socket_takes_many_orders_in_flight_and_keeps_their_order(venue):
    ids = [f"burst-{number}" for number in range(500)]
    with venue.socket("orders", "trader_a", max_queue=None) as socket:
        for id in ids:
            socket.send(json.dumps({"op": "order", "id": id, **ORDER, "price": "59.00"}))
        messages = []
        while sum(each["event"] in ("answer", "accepted") for each in messages) < 2 * len(ids):
            messages.append(json.loads(socket.recv(timeout=60)))

    assert [each["id"] for each in messages if each.get("outcome") == "accepted"] == ids
    assert [each["id"] for each in messages if each["event"] == "accepted"] == ids
    assert [each["seq"] for each in messages] == list(range(1, len(messages) + 1))
    assert venue.book()["bids"] == [["59.00", 5_000]]


def test_a_socket_hears_only_its_own_members_events(venue):
    with venue.socket("orders", "trader_b") as socket:
        receive(socket, "hello")
        venue.order("trader_a", "buy", 10, "60.00", id="secret")
        venue.order("trader_b", "sell", 10, "60.00", id="mine")
        heard = [socket.recv(timeout=60)]
        while '"trade"' not in heard[-1]:
            heard.append(socket.recv(timeout=60))

    assert "secret" not in "".join(heard)
    assert json.loads(heard[-1]).items() >= {"id": "mine", "side": "sell", "qty": 10}.items()


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("charset=UTF-8", 200),
        ("charset=windows-1250", 200),
        ("charset=hex", 415),
        ("charset=unicode_escape", 415),
        ("charset*=utf-8''%00", 415),
    ],
)
def test_a_claimed_charset_cannot_spell_what_a_database_refuses(venue, claim, status):
    address = urlsplit(venue.url)
    with closing(HTTPConnection(address.netloc)) as connection:
        headers = {"Content-Type": f"text/plain; {claim}"}
        connection.request("GET", "/notices/?q=%5Cud800", headers=headers)
        assert connection.getresponse().status == status


def test_a_long_ref_is_refused_and_not_echoed(venue):
    with venue.socket("orders", "trader_a") as socket:
        socket.send(json.dumps({"op": "cancel_all", "ref": "r" * 201}))
        answer = receive(socket, "answer")
    assert (list(answer["fields"]), "ref" in answer) == (["ref"], False)


@pytest.mark.parametrize("text", ["", "[]", "{", "[" * 30_000, '{"op": []}', '{"op": "order"}'])
def test_a_malformed_message_is_answered_and_the_socket_stays_open(venue, text):
    with venue.socket("orders", "trader_a") as socket:
        socket.send(text)
        assert receive(socket, "answer")["outcome"] == "rejected"
        socket.send(json.dumps({"op": "cancel_all", "ref": 7}))
        assert receive(socket, "answer", ref=7)["outcome"] == "accepted"


@pytest.mark.parametrize(
    ("role", "origin"),
    [(None, None), ("chair", None), ("issuer_a", None), ("trader_a", "http://other.example")],
)
def test_the_order_socket_refuses_strangers_and_other_sites(venue, role, origin):
    with pytest.raises(InvalidStatus, match="403"):
        venue.socket("orders", role, origin=origin)


def test_a_supervising_broker_cannot_enter_orders_through_the_socket(venue):
    with venue.socket("orders", "supervisor_a") as socket:
        socket.send(json.dumps({"op": "order", "id": "no", **ORDER}))
        assert receive(socket, "answer")["reason"] == "forbidden"


def test_revoking_a_key_closes_its_open_socket(venue):
    with venue.socket("orders", "supervisor_b") as socket:
        receive(socket, "hello")
        venue.python(
            "from exchange.accounts import demo, keys\n"
            "keys.revoke(demo.demo_user('supervisor_b').api_keys.get(), by=None)"
        )
        with pytest.raises(ConnectionClosed) as closed:
            receive(socket, "never")

    assert closed.value.rcvd.code == 4403


def test_the_public_socket_gives_a_snapshot_and_then_anonymous_updates(venue):
    venue.order("trader_a", "buy", 1_000, "60.00", display=100)
    with venue.socket("market") as socket:
        socket.send(json.dumps({"op": "subscribe", "symbols": ["DEMO"]}))
        assert receive(socket, "quote")["bids"] == [["60.00", 100]]

        venue.order("trader_b", "sell", 30, "60.00")

        trade = receive(socket, "trade")
        assert receive(socket, "quote")["bids"] == [["60.00", 70]]
        assert receive(socket, "heartbeat")["at"].startswith("2026-12-21T10:")
    assert (trade["price"], trade["qty"]) == ("60.00", 30)
    assert not any(name.startswith(("buy", "sell", "member", "id")) for name in trade)


def test_the_public_socket_closes_on_a_flood(venue):
    def flood(socket):
        for _ in range(10_000):
            socket.send("{}")
        receive(socket, "never")

    with venue.socket("market", max_queue=None) as socket, pytest.raises(ConnectionClosed) as end:
        flood(socket)

    assert end.value.rcvd.code == 4429
