import pytest

from tests.posttrade.market import Market


@pytest.fixture
def market(set_clock):
    return Market(set_clock)
