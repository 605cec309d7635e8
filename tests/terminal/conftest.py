import pytest

from exchange.accounts.roles import Role
from exchange.rulebook import money
from exchange.trading import participants
from exchange.trading.models import Instrument
from tests import people


@pytest.fixture
def trader():
    person = people.user(Role.TRADER)
    participants.admit(person.organisation, "ONE", by=None)
    return person


@pytest.fixture
def listed():
    """Makes instruments' rows. Nothing here needs the engine to know them."""

    def make(*symbols, class_key="main.shares", **fields):
        return Instrument.objects.bulk_create(
            Instrument(
                **{"name": f"{symbol} S.A.", **fields},
                symbol=symbol,
                isin=symbol,
                market=class_key.partition(".")[0],
                class_key=class_key,
                reference=money.parse(10),
            )
            for symbol in symbols
        )

    return make
