import json
import os
import socket
import stat

import pytest

from tests.venue import receive

pytestmark = pytest.mark.live

ROLES = {
    *("trader_a", "trader_b", "supervisor_a", "supervisor_b", "issuer_a", "issuer_b"),
    *("officer", "chair", "board_1", "board_2", "board_3"),
}


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def test_a_demo_starts_before_an_opening_auction_and_reopens_as_it_was_left(new_venue):
    venue = new_venue.start(at=None)
    keys, pids = venue.data.read("demo-keys.json"), venue.pids
    assert json.loads(keys).keys() >= ROLES
    assert stat.S_IMODE((venue.data / "demo-keys.json").stat().st_mode) == 0o600
    assert (venue.book()["phase"], venue.book()["reference"]) == ("opening_call", "60.00")
    day = venue.order("trader_a", "buy", 10, "59.00")["accepted_at"][:10]
    venue.move_clock(f"{day}T13:00:00")
    venue.order("trader_a", "buy", 5, "58.00")
    assert "already running" in venue.manage("demo", "--port", "0").stderr

    venue.stop()
    assert venue.process.returncode == 0
    assert not any(map(is_running, pids.values()))
    assert "Snapshots compared: 1" in venue.manage("verify_journal").stdout
    assert "belongs to `demo`" in venue.manage("serve", "--port", "0").stderr

    venue.start()
    assert venue.data.read("demo-keys.json") == keys
    assert venue.book()["bids"] == [["59.00", 10], ["58.00", 5]]
    with venue.socket("market") as feed:
        assert receive(feed, "heartbeat")["at"].startswith(f"{day}T13:")


def test_serve_has_no_demo_data_and_cannot_become_a_demo(new_venue):
    venue = new_venue.start("serve")

    assert venue.api().get("instruments/").json()["results"] == []
    assert venue.data.read("demo-keys.json") is None
    assert len(venue.data.secret_key) >= 50
    assert "Trader A" not in venue.api().get(f"{venue.url}/accounts/login/").text
    venue.stop()
    assert "belongs to `serve`" in venue.manage("demo", "--port", "0").stderr


def test_a_port_that_is_taken_is_named(new_venue):
    with socket.create_server(("127.0.0.1", new_venue.port)):
        result = new_venue.manage("serve", "--port", new_venue.port)

    assert result.returncode == 1
    assert f"Cannot listen on 127.0.0.1:{new_venue.port}" in result.stderr
