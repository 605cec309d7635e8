import pytest

from exchange import bus
from exchange.trading import gateway, outbox, protocol
from tests.board.office import Office
from tests.members.access.floor import Firm
from tests.trading.conftest import rig as rig


@pytest.fixture
def floor(rig, monkeypatch):
    """Whoever would wait for the worker and the projector gives them their turn instead."""
    await_outcome = outbox.await_outcome

    def submit(item):
        rig.turn()
        reply_to = bus.key("replies", "floor")
        bus.connection().xadd(protocol.keys.requests, gateway._message(reply_to, 0, [item]))
        rig.worker.turn()
        rig.project()
        return protocol.decode_reply(bus.connection().lpop(reply_to)).answers[0]

    def outcome(decision):
        rig.turn()
        rig.project()
        return await_outcome(decision)

    monkeypatch.setattr(gateway, "submit", submit)
    monkeypatch.setattr(outbox, "await_outcome", outcome)
    return rig


@pytest.fixture
def firm(floor):
    return Firm(floor, "AAA")


@pytest.fixture
def rival(floor):
    return Firm(floor, "BBB")


@pytest.fixture
def office():
    return Office()
