import pytest

from tests.board.office import Office
from tests.members.firm import Firm
from tests.members.session import Session
from tests.trading.conftest import rig as rig


@pytest.fixture
def office(set_clock):
    set_clock("2026-12-21T10:00")
    return Office()


@pytest.fixture
def firm(office):
    return Firm(office, "AAA")


@pytest.fixture
def applicant(office):
    return Firm(office, "NEW", let_in=False)


@pytest.fixture
def session(rig, set_clock):
    return Session(rig, set_clock)
