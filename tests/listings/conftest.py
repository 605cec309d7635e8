import pytest

from tests.listings.desk import Desk


@pytest.fixture
def desk(db, set_clock, settings, tmp_path):
    """An exchange with one issuer, on Monday 2 March 2026."""
    settings.MEDIA_ROOT = tmp_path / "documents"
    set_clock("2026-03-02T10:00")
    return Desk(set_clock)
