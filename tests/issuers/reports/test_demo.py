import pytest

from exchange.accounts import demo as accounts
from exchange.board.models import Case, Penalty
from exchange.trading import demo as trading
from issuers.demo import reports as demo
from issuers.models import Duty, Report
from tests.issuers.reports.steps import sweep


@pytest.mark.parametrize("day", ["2026-12-21", "2027-01-04", "2027-06-15"])
def test_the_demos_issuers_have_reports_and_a_penalty_and_owe_nothing_overdue(db, set_clock, day):
    set_clock(f"{day}T10:00")
    accounts.seed()
    trading.seed()
    demo.seed()
    counts = (Report.objects.count(), Case.objects.count())
    demo.seed()
    sweep()
    assert (Report.objects.count(), Case.objects.count()) == counts
    assert not Duty.objects.overdue().exists()
    for label in ("issuer_a", "issuer_b"):
        issuer = accounts.demo_organisation(label)
        assert Report.objects.filter(issuer=issuer).exists()
        assert Penalty.objects.filter(organisation=issuer).exists()
