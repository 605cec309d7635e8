"""Detailed Rules VI § 28-43. BBB is the agent."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.accounts.roles import Role
from exchange.board.models import PublicNotice
from exchange.trading.models import Trade
from tests import people
from tests.posttrade.special.dealing import made, pages, reason

pytestmark = pytest.mark.django_db(databases="__all__")

SCHEDULE = b"Member,Orders,Volume\nAAA,2,3000\nCCC,2,700\n"
THE_DAY = "2026-12-23T10:00"


def announce(market, **changes):
    terms = {"kind": "tender", "symbol": "DEMO", "qty": 5000, "price": "90.00"}
    when = {"day": "2026-12-23", "opens": "09:00", "closes": "15:00", "settles_on": "2026-12-29"}
    return market.buyer.supervisor.post("purchase-offers/", terms | when | changes)


def upload(firm, offer, content=SCHEDULE):
    file = SimpleUploadedFile("schedule.csv", content)
    path = f"/api/v1/purchase-offers/{offer['id']}/schedule/"
    return firm.supervisor.api.post(path, {"file": file}, format="multipart")


def act(firm, offer, step, **body):
    return firm.trader.post(f"purchase-offers/{offer['id']}/{step}/", body)


@pytest.fixture
def offer(market, outsider):
    return made(upload(market.buyer, made(announce(market))))


@pytest.mark.parametrize("kind", ["tender", "buy_back"])
def test_the_agent_buys_from_members_whose_orders_match_the_schedule(market, outsider, kind):
    offer = made(upload(market.buyer, made(announce(market, kind=kind))))
    market.at(THE_DAY)
    for firm, qty in ((market.seller, 1000), (market.seller, 2000), (outsider, 300)):
        made(act(firm, offer, "orders", qty=qty))
    assert act(market.seller, offer, "execute").status_code == 403
    made(act(market.buyer, offer, "execute"))
    assert reason(act(market.buyer, offer, "execute")) == "nothing_to_buy"

    trades = Trade.objects.special().values_list("kind", "sell_member", "qty", "price")
    assert list(trades) == [(kind, "AAA", 2000, 900_000), (kind, "AAA", 1000, 900_000)]
    assert market.special_trades()[0]["settles_on"] == "2026-12-29"
    assert "3,000 shares" in PublicNotice.objects.get(title__endswith="result").body
    market.at("2026-12-23T15:00")
    assert outsider.trader.results("special-orders/")[0]["status"] == "lapsed"


def test_orders_come_in_the_hours_and_fit_the_line(market, offer):
    def refusal(qty, firm=market.seller):
        return reason(act(firm, offer, "orders", qty=qty))

    assert refusal(1000) == "outside_hours"
    market.at(THE_DAY)
    assert refusal(1, market.buyer) == "not_scheduled"
    assert [refusal(qty) for qty in (3000, 1000, 1999, 2001, 2000, 1)] == [
        *("off_schedule", None, "off_schedule", "off_schedule", None, "off_schedule")
    ]
    order = market.seller.trader.results("special-orders/")[0]
    assert reason(market.accept(order)) == "in_offer"
    assert reason(upload(market.buyer, offer, b"Member,Orders,Volume\nAAA,1,5\n")) == "has_orders"


def test_the_day_needs_two_sessions_notice_and_is_for_shares(market):
    assert reason(announce(market, day="2026-12-22")) == "too_soon"
    assert reason(announce(market, day="2026-12-24")) == "too_soon"
    market.list("X", "catalyst.debt")
    assert reason(announce(market, symbol="X")) == "not_offered"


def test_the_exchange_can_object_within_one_session(market, offer):
    officer, late = people.api(people.user(Role.LISTING_OFFICER)), made(announce(market))

    def object_to(offer, api=officer):
        return api.post(f"/api/v1/purchase-offers/{offer['id']}/object/", {"reason": "A split."})

    assert object_to(offer, market.seller.supervisor.api).status_code == 403
    market.at("2026-12-22T23:00")
    assert made(object_to(offer))["status"] == "objected"
    market.at(THE_DAY)
    assert reason(object_to(late)) == "too_late"
    assert reason(act(market.seller, offer, "orders", qty=1000)) == "outside_hours"


def test_a_polish_spreadsheet_reads_like_a_clean_file(market, offer):
    text = "Zestawienie\r\n\r\nCzłonek giełdy;Liczba zleceń;Wolumen\r\naaa;2;3 000\r\nCCC;2;700\r\n"
    again = made(upload(market.buyer, offer, f"{text}Razem;4;3 700\r\n".encode("cp1250")))
    assert again["schedule"] == offer["schedule"]
    assert [(line["member"], line["qty"]) for line in offer["schedule"]] == [
        *(("AAA", 3000), ("CCC", 700))
    ]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("ZZZ,1,5", "No member has this code"),
        ("AAA,1,5\nAAA,1,5", "twice"),
        ("AAA,6,5", "cannot make up"),
        ("AAA,1,5001", "the offer is for 5,000"),
    ],
)
def test_a_bad_schedule_says_why_and_keeps_the_old_one(market, offer, rows, cause):
    refused = upload(market.buyer, offer, f"Member,Orders,Volume\n{rows}\n".encode())
    assert cause in refused.json()["message"]
    assert market.buyer.trader.get(f"purchase-offers/{offer['id']}/").json() == offer


def test_a_member_sees_only_its_own_line_and_cannot_replace_the_schedule(market, offer, outsider):
    shown = outsider.trader.get(f"purchase-offers/{offer['id']}/").json()["schedule"]
    assert [line["member"] for line in shown] == ["CCC"]
    page = pages(outsider.trader).get(f"/purchase-offers/{offer['id']}/").text
    assert "700" in page
    assert market.seller.organisation.name not in page
    assert upload(outsider, offer).status_code == 403
