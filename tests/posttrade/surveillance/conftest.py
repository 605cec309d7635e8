import pytest

from tests.posttrade.surveillance.floor import Floor


@pytest.fixture
def floor(set_clock):
    return Floor(set_clock)
