import pytest

from tests.browsing import sign_in_to_demo


@pytest.fixture
def window_of(venue, new_window):
    def open_as(role):
        page = new_window(venue.url)
        sign_in_to_demo(page, role)
        return page

    return open_as
