import pytest

from tests.members.access.conftest import firm as firm
from tests.members.access.conftest import floor as floor
from tests.members.access.conftest import office as office
from tests.members.access.conftest import rival as rival
from tests.members.access.floor import Firm
from tests.posttrade.special.dealing import Market
from tests.trading.conftest import rig as rig


@pytest.fixture
def market(floor, firm, rival, set_clock):
    """Monday at 10:00. DEMO has traded at 60.00 between AAA, which sells blocks, and BBB."""
    market = Market(floor, firm, rival, set_clock)
    market.trade("DEMO", "60.00")
    return market


@pytest.fixture
def outsider(floor):
    return Firm(floor, "CCC")
