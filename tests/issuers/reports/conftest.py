import pytest

from tests.board.office import Office
from tests.issuers.reports.steps import listed_issuer


@pytest.fixture
def office(db):
    return Office()


@pytest.fixture
def issuer(db, set_clock):
    """At a company whose shares have traded continuously since Monday 1 December 2025."""
    set_clock("2025-12-01T10:00")
    return listed_issuer()


@pytest.fixture
def rival(issuer):
    return listed_issuer()
