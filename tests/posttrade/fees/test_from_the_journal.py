"""Billing of trades that the real worker made, and that the real procedure cancelled."""

import pytest

from exchange.posttrade.cancellation import services
from exchange.posttrade.fees import billing, trade_fees
from exchange.posttrade.models import Cancellation, Charge
from exchange.rulebook import money
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from tests.posttrade.market import Market

pytestmark = pytest.mark.django_db(databases="__all__")


@pytest.fixture
def market(set_clock):
    """A buys bonds worth 2,000,000 from B on BondSpot."""
    market = Market(set_clock)
    market.rig.list("BOND", "bondspot.debt", "100", par=money.parse(1_000))
    market.trade("A", "B", 2_000, "100", "BOND")
    return market


def billed(market, who):
    charges = Charge.objects.filter(invoice__organisation=market.supervisor[who].organisation)
    return {each.fee: money.to_text(each.amount) for each in charges.exclude(fee="membership")}


def test_the_applicant_pays_for_a_cancellation_and_nobody_for_the_trade(market):
    case = market.announced("A")
    billing.run()
    assert billed(market, "A") == {"cancellation_request": "1000.00"}
    market.consent(case, "B")
    services.cancel(case, market.chair)
    market.at("2027-01-04T08:00")
    assert Cancellation.objects.get().state == "cancelled"
    billing.run()
    assert billed(market, "A") == {"cancellation_request": "1000.00", "cancellation": "5000.00"}
    assert billed(market, "B") == {}


def test_a_month_is_not_billed_while_the_trade_tables_are_behind(market, set_clock):
    market.trade("A", "B", 2_000, "100", "BOND", project=False)
    set_clock("2027-01-04T08:00")
    assert "trade tables" in billing.run().obstacles[0]
    assert billed(market, "A") == {}
    market.settle()
    invoices = [each for each in billing.run().invoices if each.title.startswith("Trading")]
    assert [money.to_text(each.total) for each in invoices] == ["200.00", "200.00"]


def test_a_rebuild_that_begins_during_billing_loses_no_fee(market, monkeypatch):
    charge_month = trade_fees._charge_month

    def overtaken(*arguments):
        tables.clear(SHARD)
        return charge_month(*arguments)

    billing.run()
    market.at("2027-01-04T08:00")
    with monkeypatch.context() as patch:
        patch.setattr(trade_fees, "_charge_month", overtaken)
        billing.run()
    market.settle()
    billing.run()
    assert billed(market, "A") == billed(market, "B") == {"trade": "100.00"}
