import pytest

from exchange.accounts.roles import Role
from exchange.board.models import PublicNotice
from exchange.board.registry import procedures
from tests import people
from tests.board.office import Office
from tests.board.procedures import PROCEDURES

ANSWERS = {"kind": "shares", "series": "A", "equity": "5000000", "foreign": False}
TERMS = {"first_day": "2027-03-01"}


def applied():
    """What the test procedures' effects have done, in order."""
    titles = PublicNotice.objects.order_by("pk").values_list("title", flat=True)
    return [title.split()[0] for title in titles]


@pytest.fixture(autouse=True)
def _test_procedures(monkeypatch, set_clock):
    set_clock("2026-12-21T10:00")
    for procedure in PROCEDURES:
        monkeypatch.setitem(procedures(), procedure.key, procedure)


@pytest.fixture
def office(db):
    return Office()


@pytest.fixture
def issuer(db):
    return people.user(Role.ISSUER_ADMIN)


@pytest.fixture
def rival(db):
    return people.user(Role.ISSUER_ADMIN)


@pytest.fixture
def case(office, issuer):
    """An application submitted on Monday 21 December 2026."""
    return office.file("test.application", issuer, ANSWERS)


@pytest.fixture
def motion(office, issuer):
    """A motion to exclude the issuer's instruments, of which it has not been told."""
    grounds = {"grounds": "Persistent breaches"}
    return office.file("test.exclusion", office.officer, grounds, about=issuer.organisation)
