import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.accounts.roles import Role
from exchange.posttrade.models import BlockCorrection, Indication, PurchaseOffer, SpecialOrder
from exchange.trading.models import Trade
from tests import people
from tests.posttrade.special.dealing import made, pages

pytestmark = pytest.mark.django_db(databases="__all__")

TERMS = {"qty": "2 000", "price": "60,50", "settles_on": "23.12.2026", "account": "client"}


def submit(client, path, **fields):
    return client.post(path, fields, follow=True).text


def test_a_block_and_its_correction_through_the_pages(market, client):
    seller, buyer = pages(market.seller.trader), pages(market.buyer.trader)
    block = {"instrument": "demo", "side": "sell", "to": "BBB", **TERMS}
    assert "from 54.00 to 66.00" in submit(seller, "/blocks/orders/new/", **block | {"price": 70})
    assert "Your order is sent" in submit(seller, "/blocks/orders/new/", **block)
    assert "buy 2,000 DEMO at 60.50" in buyer.get("/").text
    url = SpecialOrder.objects.first().get_absolute_url()
    assert "Trade 2 is made" in submit(buyer, url, account="own")
    assert "121,000.00" in client.get("/special-trades/").text

    for firm in (market.seller, market.buyer):
        submit(pages(firm.supervisor), f"{url}correct/", **TERMS | {"qty": 2500}, reasons="A slip.")
    url, chair = BlockCorrection.objects.get().get_absolute_url(), people.user(Role.CHAIR)
    assert "Decide on the correction of trade 2" in people.signed_in(chair).get("/").text
    submit(people.signed_in(chair), url, reason="Both agree.", verdict="approve")
    assert "Enter the order that corrects trade 2" in seller.get("/").text
    submit(seller, f"{url}enter/")
    assert "Trade 3 is made" in submit(buyer, f"{url}enter/")
    assert "Corrected" in seller.get("/blocks/corrections/").text


def test_a_buy_in_through_the_pages(market):
    seller, buyer = pages(market.seller.trader), pages(market.buyer.trader)
    wanted = {"instrument": "DEMO", "side": "buy", "ground": "shortfall", **TERMS, "account": "own"}
    assert "All members can now see" in submit(buyer, "/blocks/indications/buy-in/", **wanted)
    url = f"/blocks/indications/{Indication.objects.get().pk}/"
    submit(seller, f"{url}respond/", **TERMS)
    order = SpecialOrder.objects.get().get_absolute_url()
    assert "The order is declined" in submit(buyer, f"{order}decline/")
    assert "The indication is withdrawn" in submit(buyer, f"{url}withdraw/")


def test_a_buy_back_through_the_pages(market):
    agent = pages(market.buyer.supervisor)
    when = {"day": "23.12.2026", "opens": "9:00", "closes": "15.00"}
    submit(agent, "/purchase-offers/new/", kind="buy_back", instrument="DEMO", **TERMS, **when)
    url = PurchaseOffer.objects.get().get_absolute_url()
    assert "Upload the schedule" in agent.get("/").text
    file = SimpleUploadedFile("a.csv", b"Member;Orders;Volume\nAAA;1;900\n")
    assert "The schedule is in" in submit(agent, f"{url}schedule/", file=file)
    market.at("2026-12-23T10:00")
    seller, buyer = pages(market.seller.trader), pages(market.buyer.trader)
    assert "Send your sell orders" in seller.get("/").text
    assert "Complete" in submit(seller, f"{url}sell/", qty=900, account="client")
    assert "The trades are made" in submit(buyer, f"{url}buy/", account="client")
    assert Trade.objects.first().kind == "buy_back"


def test_an_officer_sets_a_minimum_that_the_public_sees(market, client):
    officer = people.signed_in(people.user(Role.LISTING_OFFICER))
    minimum = {"instrument": "DEMO", "first_day": "22.12.2026", "value": "1 250 000"}
    submit(officer, "/special-trades/conditions/new/", **minimum)
    assert "1,250,000.00" in client.get("/special-trades/conditions/").text


def test_a_third_member_finds_nothing_of_two_others_business(market, outsider):
    traded, waiting = market.block(), made(market.send(qty=4321))
    terms = {"qty": 2000, "price": "61.00", "settles_on": "2026-12-23", "reasons": "A slip."}
    correction = made(market.act(market.seller.supervisor, "correct", traded, **terms))["id"]
    hidden = made(market.indicate())["id"]
    made(market.buyer.trader.post(f"indications/{hidden}/withdraw/"))
    families = {
        ("special-orders", "orders", waiting["id"]): ("", "accept/", "decline/", "withdraw/"),
        ("special-orders", "orders", traded["id"]): ("", "correct/"),
        ("block-corrections", "corrections", correction): ("", "decide/", "enter/"),
        ("indications", "indications", hidden): ("", "respond/", "withdraw/"),
    }
    for desk in (outsider.trader, outsider.supervisor, outsider.sponsor(7001)):
        browser = pages(desk)
        for (endpoint, page, pk), steps in families.items():
            assert desk.results(f"{endpoint}/") == []
            for step in steps:
                method = "post" if step else "get"
                answers = (
                    getattr(desk.api, method)(f"/api/v1/{endpoint}/{pk}/{step}"),
                    getattr(browser, method)(f"/blocks/{page}/{pk}/{step}"),
                )
                assert {each.status_code for each in answers} <= {403, 404}, (endpoint, step)
        assert desk.results("special-orders/waiting/") == []
        for path in ("/", "/blocks/", "/blocks/corrections/"):
            assert "4,321" not in browser.get(path).text
    assert market.status(waiting) == "open"


def test_queries_do_not_grow_with_the_orders(market):
    browser = pages(market.buyer.trader)

    def queries():
        market.block()
        made(market.send())
        with CaptureQueriesContext(connection) as captured:
            for path in ("/blocks/", "/special-trades/"):
                browser.get(path)
            market.buyer.trader.api.get("/api/v1/special-orders/")
        return len(captured)

    queries()
    assert queries() == queries()
