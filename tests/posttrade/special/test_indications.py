import pytest

from exchange.engine import commands
from exchange.trading import outbox
from exchange.trading.models import Trade
from tests.members.access.floor import Firm
from tests.posttrade.special.dealing import made, pages, reason

pytestmark = pytest.mark.django_db(databases="__all__")

BUY_IN = {"kind": "biso", "ground": "shortfall", "account": "own", "qty": 100, "price": "80.00"}


def test_a_response_need_not_follow_the_indication(market):
    indication = made(market.indicate(qty=5000, price="59.00"))
    order = made(market.respond(indication, qty=3000, price="61.00"))
    assert (order["side"], order["counterparty"]) == ("sell", "BBB")
    made(market.accept(order))
    assert [(t["kind"], t["qty"]) for t in market.special_trades()] == [("block", 3000)]


def test_a_member_keeps_one_of_each_kind_until_it_lapses_or_is_withdrawn(market):
    made(market.indicate(until="10:30"))
    made(market.indicate(side="sell"))
    assert reason(market.indicate()) == "duplicate_indication"
    market.at("10:30")
    second = made(market.indicate())
    path = f"indications/{second['id']}/withdraw/"
    assert market.seller.trader.post(path).status_code == 403
    made(market.buyer.trader.post(path))
    assert market.respond(second).status_code == 404
    market.at("2026-12-22T00:00")
    assert market.seller.trader.results("indications/") == []


def test_an_anonymous_member_stays_so_after_the_trade(market):
    indication, seller = made(market.indicate(anonymous=True)), market.seller.trader
    shown = seller.get("indications/").text + pages(seller).get("/blocks/").text
    order = made(market.respond(indication))
    assert made(market.accept(order))["counterparty"] == "AAA"
    shown += seller.get("special-orders/").text
    for path in ("/", "/blocks/", f"/blocks/orders/{order['id']}/"):
        shown += pages(seller).get(path).text
    assert "Anonymous" in shown
    assert "BBB" not in shown
    assert market.buyer.organisation.name not in shown


@pytest.mark.parametrize("class_key", ["globalconnect.shares", "bondspot.debt"])
def test_two_markets_have_no_indications(market, class_key):
    market.list("X", class_key)
    assert reason(market.indicate(symbol="X")) == "not_offered"


def test_a_buy_in_has_no_minimum_or_band_and_works_in_a_suspension(market):
    outbox.decide(commands.Suspend("DEMO"))
    indication = made(market.indicate(**BUY_IN))
    order = made(market.respond(indication, qty=100, price="80.00"))
    assert reason(market.accept(order, account="client")) == "ground"
    made(market.accept(order, account="own"))
    assert Trade.objects.first().kind == "biso"
    assert market.seller.trader.results("indications/") == []


def test_a_buy_in_buys_no_more_than_is_missing(market):
    indication = made(market.indicate(**BUY_IN))
    assert reason(market.respond(indication, qty=101)) == "more_than_needed"
    first, second = (made(market.respond(indication, qty=60)) for _ in range(2))
    made(market.accept(first, account="own"))
    assert reason(market.accept(second)) == "more_than_needed"


def test_a_covered_buy_in_is_over_and_does_not_block_the_next(market):
    covered = made(market.indicate(**BUY_IN))
    made(market.accept(made(market.respond(covered, qty=100)), account="own"))
    made(market.indicate(**BUY_IN))
    assert reason(market.buyer.trader.post(f"indications/{covered['id']}/withdraw/")) == "not_open"


def test_a_buy_in_needs_its_ground_and_only_the_clearing_house_sells_out(market):
    for wrong in ({"side": "sell"}, {"account": "client"}, {"ground": "clearing"}):
        assert reason(market.indicate(**BUY_IN | wrong)) == "ground"
    assert reason(market.indicate(kind="biso", ground="shortfall", qty=5)) == "invalid"
    house = Firm(market.rig, "CCP").trader
    indication = made(market.indicate(house, **BUY_IN | {"side": "sell", "ground": "clearing"}))
    made(market.act(house, "accept", made(market.respond(indication, qty=100)), account="own"))
    assert (Trade.objects.first().sell_member, Trade.objects.first().kind) == ("CCP", "biso")


def test_a_sponsored_client_makes_blocks_only_and_sees_only_its_own(market):
    client, members_own = market.buyer.sponsor(7001), made(market.send())
    buy_in = made(market.indicate(**BUY_IN))
    assert client.results("special-orders/") == client.results("indications/") == []
    assert market.act(client, "accept", members_own).status_code == 404
    assert market.respond(buy_in, client).status_code == 404
    assert market.indicate(client, **BUY_IN).status_code == 403

    order = made(market.respond(made(market.indicate(client))))
    assert market.accept(order).status_code == 403
    made(market.act(client, "accept", order))
    assert [trade["kind"] for trade in client.results("trades/")] == ["block"]
