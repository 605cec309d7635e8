from datetime import date

import pytest

from exchange.engine import commands
from exchange.posttrade.models import SpecialOrder
from exchange.posttrade.special import orders
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import limits, outbox, rights, stops
from exchange.trading.gate.permissions import Scope
from exchange.trading.models import Candle, Order, Trade
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from tests.posttrade.special.dealing import made, reason

pytestmark = pytest.mark.django_db(databases="__all__")


def test_a_block_is_a_flagged_trade_that_leaves_the_book_alone(market):
    def figures():
        return market.rig.engine.quote("DEMO"), list(Candle.objects.values())

    before = figures()
    order = made(market.send(price="63.00", settles_on="2026-12-30", account="own"))
    assert made(market.accept(order, client_code=77))["status"] == "traded"

    trade = Trade.objects.first()
    assert (trade.kind, trade.settles_on) == ("block", date(2026, 12, 30))
    assert (trade.buy_member, trade.sell_member, trade.value) == ("BBB", "AAA", 1_260_000_000)
    bought, sold = (Order.objects.get(pk=n) for n in (trade.buy_number, trade.sell_number))
    assert (bought.status, bought.client_code, sold.account) == ("filled", 77, "own")
    assert market.seller.trader.results("instruments/DEMO/trades/")[0]["kind"] == "block"
    assert figures() == before
    market.at("17:10")
    assert market.rig.engine.quote("DEMO").reference == money.parse(60)


def test_a_crash_and_a_rebuild_leave_one_trade(market):
    order = SpecialOrder.objects.get(pk=made(market.send())["id"])
    orders.accept(market.buyer.trader.user, order)
    market.rig.turn()
    market.rig.restart()
    market.catch_up()
    tables.clear(SHARD)
    assert len(market.special_trades()) == 1
    order.refresh_from_db()
    assert order.trade_number == 2


def test_the_engine_never_trades_one_order_twice(market):
    market.block()
    again = outbox.decide(SpecialOrder.objects.first().decision.command)
    outbox.await_outcome(again)
    assert again.refusal.reason == "duplicate_id"


def test_opposite_orders_trade_by_themselves_and_other_terms_do_not(market):
    made(market.send())
    buy = {"by": market.buyer.trader, "side": "buy", "to": "AAA"}
    assert made(market.send(**buy, settles_on="2026-12-22"))["status"] == "open"
    assert made(market.send(**buy))["status"] == "traded"


def test_a_member_can_enter_both_sides(market):
    order = made(market.send(to="AAA", account="own"))
    made(market.act(market.seller.trader, "accept", order))
    assert (Trade.objects.first().buy_member, Trade.objects.first().kind) == ("AAA", "block")


def test_a_resend_with_a_reference_makes_no_second_order(market):
    first = made(market.send(reference="b1"))
    assert made(market.send(reference="b1"))["id"] == first["id"]
    assert reason(market.send(reference="b1", qty=3000)) == "duplicate_id"


@pytest.mark.parametrize("first", ["accept", "withdraw"])
@pytest.mark.parametrize("second", ["accept", "withdraw"])
def test_of_two_who_saw_an_order_open_only_the_first_acts(market, first, second):
    pk = made(market.send())["id"]
    copies = SpecialOrder.objects.get(pk=pk), SpecialOrder.objects.get(pk=pk)
    actors = {"accept": market.buyer.trader.user, "withdraw": market.seller.trader.user}
    getattr(orders, first)(actors[first], copies[0])
    with pytest.raises(Refusal, match="not open"):
        getattr(orders, second)(actors[second], copies[1])
    assert len(market.special_trades()) == (first == "accept")


def test_a_declined_order_cannot_trade(market):
    order = made(market.send())
    assert made(market.act(market.buyer.trader, "decline", order))["status"] == "declined"
    assert reason(market.accept(order)) == "not_open"


def test_the_price_is_checked_again_as_the_trade_is_made(market):
    order = made(market.send(price="66.00"))
    market.trade("DEMO", "59.00")
    refused = market.accept(order).json()
    assert "from 53.10 to 64.90" in refused["message"]
    assert refused["rule"] == "Detailed Rules VI § 12(1)-(2)"
    market.trade("DEMO", "60.00")
    assert made(market.accept(order))["status"] == "traded"


def test_a_suspension_stops_blocks(market):
    order = made(market.send())
    outbox.decide(commands.Suspend("DEMO"))
    assert reason(market.accept(order)) == reason(market.send()) == "special_suspended"


def test_a_kill_switch_removes_waiting_orders_and_refuses_new_ones(market):
    order, firm = made(market.send()), market.seller
    made(market.indicate(by=firm.trader))
    stops.place(firm.supervisor.user, firm.member)
    assert market.status(order) == "withdrawn"
    assert market.buyer.trader.results("indications/") == []
    assert reason(market.send()) == reason(market.indicate(by=firm.trader)) == "stopped"
    assert len(market.buyer.trader.results("special-orders/")) == 1


def test_the_buyer_is_not_told_why_the_sellers_order_failed(market):
    order, firm = made(market.send()), market.seller
    stops.place(firm.supervisor.user, firm.member, cancel_orders=False)
    assert market.accept(order).json()["message"] == "The other side's order is no longer valid."
    path = f"special-orders/{order['id']}/"
    assert firm.trader.get(path).json()["refusal"]["reason"] == "stopped"
    assert market.buyer.trader.get(path).json()["refusal"] is None


def test_a_buyer_outside_its_scope_is_refused_and_the_order_stays(market):
    order = made(market.send())
    rights.set_scope(market.buyer.member, [Scope(("catalyst",))], date(2026, 12, 21), by=None)
    assert reason(market.accept(order)) == "outside_scope"
    assert market.status(order) == "open"


def test_an_order_counts_once_against_a_brokers_daily_limit(market):
    broker = market.seller.desk()
    figures = dict.fromkeys(limits.FIGURES) | {"daily_value": money.parse(240_000)}
    limits.set_limits(market.seller.supervisor.user, broker.user, figures)
    market.block(by=broker)
    market.block(by=broker)
    assert reason(market.send(by=broker)) == "daily_value_limit"


def test_a_supervising_broker_withdraws_but_does_not_trade(market):
    assert market.send(by=market.seller.supervisor).status_code == 403
    order = made(market.send())
    assert market.act(market.buyer.supervisor, "accept", order).status_code == 403
    assert market.act(market.seller.trader, "accept", order).status_code == 403
    assert market.act(market.buyer.trader, "withdraw", order).status_code == 403
    assert made(market.act(market.seller.supervisor, "withdraw", order))["status"] == "withdrawn"


@pytest.mark.parametrize(
    "terms",
    [
        {"qty": 10**30},
        {"qty": 10**10, "price": "10000000"},
        {"price": "NaN"},
        {"price": ["60"]},
        {"symbol": {"a": 1}},
        {"settles_on": "9999-12-31"},
        {"to": "NOBODY"},
    ],
)
def test_nonsense_is_refused(market, terms):
    assert market.send(**terms).status_code in (400, 422)
