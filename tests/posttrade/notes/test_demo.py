import pytest

from exchange.accounts import demo as accounts
from exchange.posttrade.demo import trades
from exchange.posttrade.models import ContractNote
from exchange.trading import demo as trading
from exchange.trading.models import Order

pytestmark = pytest.mark.django_db(databases="__all__")


@pytest.mark.parametrize(("start", "at_once"), [("10:00", 6), ("08:59", 0)])
def test_both_demo_members_get_three_notes_and_no_live_order(market, start, at_once):
    market.at(f"2026-12-22T{start}")
    for module in (accounts, trading, trades):
        module.seed()
    market.settle()
    assert ContractNote.objects.count() == at_once

    market.at("2026-12-22T10:01")
    for step in (trades.catch_up, trades.catch_up, trades.seed):
        step()
        market.settle()
    assert sorted(note.member for note in ContractNote.objects.all()) == ["IMAG"] * 3 + ["PRET"] * 3
    assert {order.status for order in Order.objects.all()} == {"filled"}
