"""Faults in a running exchange, judged only by what its clients were told."""

import json
import os
import signal
from contextlib import suppress

import pytest
from websockets.exceptions import ConnectionClosed

from tests.venue import receive
from tests.waiting import eventually

pytestmark = pytest.mark.live

BID = {"op": "order", "symbol": "DEMO", "side": "buy", "qty": 1, "price": "60.00"}


def all_results(client, path):
    page = {"next": f"{path}?symbol=DEMO&page_size=1000"}
    while page["next"]:
        page = client.get(page["next"]).raise_for_status().json()
        yield from page["results"]


def test_killing_every_process_during_order_flow_loses_and_doubles_nothing(new_venue):
    venue = new_venue.start()
    sent, acknowledged = [], []
    with venue.socket("orders", "trader_a", max_queue=None) as socket, suppress(ConnectionClosed):
        while True:
            while len(sent) - len(acknowledged) < 50:
                sent.append(f"o{len(sent)}")
                socket.send(json.dumps({**BID, "id": sent[-1]}))
            answer = receive(socket, "answer")
            assert answer["outcome"] == "accepted"
            acknowledged.append(answer["id"])
            if len(acknowledged) == 300:
                venue.kill()

    venue.start()
    api = venue.api("trader_a")
    survivors = [order["id"] for order in all_results(api, "orders/")][::-1]
    assert survivors[: len(acknowledged)] == acknowledged
    assert survivors == sent[: len(survivors)]

    # The client cannot tell what became of the rest, so it sends everything again.
    with venue.socket("orders", "trader_a", max_queue=None) as socket:
        for id in sent:
            socket.send(json.dumps({**BID, "id": id}))
        assert {receive(socket, "answer")["outcome"] for _ in sent} == {"accepted"}
    assert venue.book()["bids"] == [["60.00", len(sent)]]

    venue.order("trader_b", "sell", len(sent), "60.00")
    assert [trade["buy"] for trade in all_results(api, "trades/")][::-1] == sent
    assert "The journal is sound" in venue.manage("verify_journal").stdout


def test_each_process_that_dies_is_started_again(new_venue):
    venue = new_venue.start()
    venue.order("trader_a", "buy", 10, "60.00", id="before")
    first = venue.pids

    for pid in first.values():
        os.kill(pid, signal.SIGKILL)

    def all_replaced():
        return venue.pids.keys() == first.keys() and not {*venue.pids.values()} & {*first.values()}

    eventually(all_replaced, ignoring=json.JSONDecodeError)
    sell = {**BID, "id": "after", "side": "sell", "qty": 10}
    venue.wait_until_healthy()
    eventually(lambda: venue.api("trader_b").post("orders/", json=sell).status_code == 201)
    eventually(lambda: venue.api("trader_a").get("orders/before/").json().get("filled") == 10)
