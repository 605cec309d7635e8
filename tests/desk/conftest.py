import pytest

from exchange import bus
from exchange.accounts.roles import Role
from exchange.trading import outbox, protocol
from exchange.trading.desk import skipping
from tests import people
from tests.desk.session import Session


@pytest.fixture
def session(set_clock, monkeypatch):
    """Monday morning, with DEMO at 60.00. The worker turns whenever a page waits for it."""
    set_clock("2026-12-21T10:00")
    bus.connection().delete(protocol.keys.requests, protocol.keys.pulse, protocol.keys.views)
    session = Session(set_clock)
    session.list("DEMO")
    really_await = outbox.await_outcome

    def turn_and_await(decision):
        if session.is_running:
            session.settle()
        return really_await(decision, seconds=0)

    monkeypatch.setattr(outbox, "await_outcome", turn_and_await)
    monkeypatch.setattr(skipping, "CATCH_UP_SECONDS", 0)
    yield session
    bus.connection().delete(protocol.keys.pulse)


@pytest.fixture
def chair():
    return people.user(Role.CHAIR)


@pytest.fixture
def desk(chair):
    return people.signed_in(chair)


@pytest.fixture
def api(chair):
    return people.api(chair)
