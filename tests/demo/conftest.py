import pytest

from exchange.accounts import demo as accounts
from exchange.trading import demo


@pytest.fixture
def seeded(db, set_clock):
    set_clock("2026-12-21T08:59")
    accounts.seed()
    demo.seed()
