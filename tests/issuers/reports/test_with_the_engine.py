"""What depends on the state of the session, against a real worker."""

import pytest

from exchange import bus
from exchange.engine import commands
from exchange.rulebook import times
from exchange.trading import outbox, protocol
from issuers.models import Report
from issuers.reports import release
from issuers.supervision import status
from tests.issuers.reports.steps import codes, list_for, publish
from tests.trading.rig import Rig

pytestmark = pytest.mark.django_db(databases="__all__")


@pytest.fixture
def rig(issuer):
    keys = (protocol.keys.requests, protocol.keys.pulse, protocol.keys.views)
    bus.connection().delete(*keys)
    yield Rig()
    bus.connection().delete(*keys)


def test_a_periodic_report_waits_for_a_session_that_the_chair_has_extended(issuer, rig, set_clock):
    assert publish(issuer, "annual") is None
    outbox.decide(
        commands.Postpone(times.parse("2025-12-01T17:30:00"), market="main"), None, "A fault"
    )
    rig.turn()
    published = []
    for at in ("17:06", "17:50"):
        set_clock(f"2025-12-01T{at}")
        rig.turn()
        release.release_due()
        published.append(Report.objects.count())
    assert published == [0, 1]


def test_a_bond_shows_zw_for_as_long_as_the_chair_suspends_it(issuer, rig):
    bond, shown = list_for(issuer.organisation, "bondspot.debt"), []
    for command in (commands.Suspend(bond.symbol), commands.Resume(bond.symbol)):
        outbox.decide(command, None, "Pending news")
        rig.turn()
        status.refresh()
        shown.append(codes(bond))
    assert shown == [["zw"], []]
