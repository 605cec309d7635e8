import pytest

from exchange import bus
from exchange.trading import protocol
from tests.trading.rig import Rig


@pytest.fixture
def rig(set_clock):
    """A worker on Monday morning, with DEMO at 60.00 in continuous trading."""
    set_clock("2026-12-21T10:00")
    keys = protocol.keys
    bus.connection().delete(keys.requests, keys.pulse, keys.views)
    rig = Rig()
    rig.list("DEMO")
    return rig
