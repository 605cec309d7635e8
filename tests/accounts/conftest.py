import re

import pytest

from exchange.accounts.roles import Role
from exchange.accounts.signals import access_changed
from tests import people


@pytest.fixture(autouse=True)
def _database(db):
    pass


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """A block whose on-commit work, such as mail and signals, runs when it ends."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture
def mail_server(settings):
    settings.EMAIL_URL = "smtp://mail.test.example"


@pytest.fixture
def last_link(mailoutbox):
    """The path of the link in the latest message to an address."""

    def find(address):
        message = [each for each in mailoutbox if each.to == [address]][-1]
        return re.search(r"https?://[^/]+(/\S*)", message.body)[1]

    return find


@pytest.fixture
def rechecked():
    """The ids that `access_changed` has named."""
    named = []

    def note(user_ids, **signal_arguments):
        named.extend(user_ids)

    access_changed.connect(note)
    yield named
    access_changed.disconnect(note)


@pytest.fixture
def administrator():
    return people.user(Role.ADMINISTRATOR)


@pytest.fixture
def supervisor():
    return people.user(Role.SUPERVISING_BROKER)


@pytest.fixture
def trader(supervisor):
    return people.user(Role.TRADER, of=supervisor.organisation)
