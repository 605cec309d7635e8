import pytest

from tests.posttrade.notes.conftest import market as market


@pytest.fixture
def slip(market):
    """NEW trades at 10.00, and then A pays B 11.50: 15% more, where up to 10% stands."""
    market.rig.list("NEW", "newconnect.shares", "10.00", band=1)
    market.trade("C", "B", 10, "10.00", "NEW")
    market.at("10:05")
    market.trade("A", "B", 100, "11.50", "NEW")
    return market
