import pytest

from tests.issuers.floor import Floor


@pytest.fixture
def floor(set_clock):
    return Floor(set_clock)
