from datetime import date

import pytest

from exchange.engine.commands import SpecialTrade
from exchange.engine.terms import Deal, Leg, Origin
from exchange.posttrade.cancellation import services
from exchange.refusal import Refusal
from exchange.rulebook.money import parse
from exchange.trading import outbox
from exchange.trading.models import Trade

pytestmark = pytest.mark.django_db(databases="__all__")
MONDAY, TUESDAY = date(2026, 12, 21), date(2026, 12, 22)


def special(market, symbol="DEMO", price="60.50", kind="block", settles_on=TUESDAY, **more):
    """A buys 10,000 from B outside the book. Gives A's note."""
    legs = Leg("AA", "S:1", "buy", Origin("own")), Leg("BB", "S:2", "sell", Origin("own"))
    outbox.decide(SpecialTrade(symbol, *legs, Deal(kind, parse(price), 10_000, settles_on, **more)))
    market.settle()
    return market.note("A")


def cancel_by_consent(market):
    case = market.announced("A")
    assert case.consented_at is None
    market.consent(case, "B")
    services.cancel(case, market.chair)
    market.settle()


def test_a_block_has_its_own_settlement_date_and_is_cancelled_alone_at_any_price(market):
    assert special(market).settles_on == TUESDAY
    market.trade("C", "D", 5, "61.00")
    before = market.quote()
    cancel_by_consent(market)
    assert [trade.kind for trade in Trade.objects.standing()] == ["continuous"]
    assert market.quote() == before


def test_a_cancelled_bondspot_block_no_longer_sets_the_next_reference(market):
    market.rig.list("BS", "bondspot.debt", "100.00", par=parse(1000))
    market.trade("C", "D", 100, "100.50", "BS")
    special(market, "BS", "103.00", sets_reference=True)
    cancel_by_consent(market)
    market.at("2026-12-22T10:00")
    assert market.quote("BS").reference == parse("100.50")


@pytest.mark.parametrize("terms", [{"settles_on": MONDAY}, {"kind": "biso"}])
def test_a_buy_in_and_a_block_that_settles_today_cannot_be_cancelled(market, terms):
    special(market, **terms)
    with pytest.raises(Refusal, match=r"§ 82\(3\)"):
        market.apply("A")


def test_a_block_that_settles_today_is_confirmed_at_once(market):
    assert special(market, settles_on=MONDAY).status == "confirmed"
