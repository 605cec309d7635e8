import pytest

from tests.posttrade.fees.books import Books


@pytest.fixture
def books(set_clock):
    """On Monday 2 November 2026."""
    set_clock("2026-11-02T10:00")
    return Books(set_clock)


@pytest.fixture
def a(books):
    return books.firm()


@pytest.fixture
def b(books):
    return books.firm()


@pytest.fixture
def bond(books):
    """On BondSpot, with no issuer to bill."""
    return books.bond()
