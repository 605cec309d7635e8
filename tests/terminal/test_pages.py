"""Who may open the terminal, and what it adds to the header and the home page."""

from itertools import count

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.accounts.roles import TRADING_ROLES, Role
from exchange.trading import participants
from exchange.trading.models import Order
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")
_numbers = count(1)


def order(member, symbol, **fields):
    number = next(_numbers)
    terms = {"side": "buy", "qty": 10, "type": "limit", "validity": "day", **fields}
    flags = {"all_or_none": False, "electronic_access": False, "accepted_ms": 0, "updated_ms": 0}
    Order.objects.create(number=number, member=member, instrument_id=symbol, **terms, **flags)


def rights(person):
    return people.signed_in(person).get("/terminal/").context["start"]["rights"]


@pytest.mark.parametrize("path", ["/terminal/", "/terminal/ABC/"])
def test_the_terminal_is_only_for_those_who_trade_or_supervise(client, listed, path):
    listed("ABC")
    answers = {role: people.signed_in(people.user(role)).get(path).status_code for role in Role}

    assert answers == {role: 200 if role in TRADING_ROLES else 403 for role in Role}
    assert client.get(path).url.startswith("/accounts/login/")


def test_whoever_cannot_enter_orders_is_told_why(trader, listed):
    listed("ABC")
    supervisor = people.user(Role.SUPERVISING_BROKER, of=trader.organisation)

    assert rights(trader) == {"user": trader.pk, "member": "ONE", "refusal": None}
    assert rights(supervisor)["refusal"]["rule"] == "Detailed Rules III § 3"
    assert "not yet given your firm" in rights(people.user(Role.TRADER))["refusal"]["message"]
    participants.withdraw(trader.organisation.participant, by=None, reason="A test.")
    assert rights(trader)["member"] == "ONE"
    assert "withdrawn" in rights(trader)["refusal"]["message"]


def test_the_address_names_the_instrument_in_either_case(trader, listed):
    listed("ABC", "ABC0127.BS")
    client = people.signed_in(trader)

    assert "<title>ABC0127.BS" in client.get("/terminal/abc0127.bs/").text
    assert client.get("/terminal/NOTHING/").status_code == 404


def test_an_exchange_without_instruments_says_so(trader):
    assert "No instrument is listed yet" in people.signed_in(trader).get("/terminal/").text


def test_an_instruments_name_stays_text(trader, listed):
    listed("ABC", name="</script><img src=x>")

    assert "<img src=x>" not in people.signed_in(trader).get("/terminal/").text


@pytest.mark.parametrize("path", ["/terminal/", "/"])
def test_more_instruments_and_orders_take_no_more_queries(trader, listed, path):
    client, queries = people.signed_in(trader), []
    for symbols in (["A"], ["B", "C", "D", "E"]):
        for instrument in listed(*symbols):
            order("ONE", instrument.symbol)
        client.get(path)
        with CaptureQueriesContext(connection) as captured:
            client.get(path)
        queries.append(len(captured))

    assert queries[0] == queries[1]


def test_the_home_page_sums_up_the_firms_own_live_orders(trader, listed, set_clock):
    set_clock("2026-12-21T10:00")
    listed("OURS", "HELD", "THEIRS")
    held = {"until": "2026-12-21T10:30:00+01:00", "rule": "Detailed Rules IV § 61"}
    order("ONE", "OURS", qty=1_500, filled=200, annulled=66)
    order("ONE", "OURS", qty=9_000, status="cancelled")
    order("ONE", "HELD", status="held", held=held)
    order("TWO", "THEIRS", status="held", held=held)
    client = people.signed_in(trader)

    home = client.get("/").text

    assert ">1,234<" in home
    assert "Confirm a held remainder in HELD" in home
    assert "/terminal/THEIRS/" not in home
    set_clock("2026-12-21T10:31")
    assert "Confirm a held remainder" not in client.get("/").text


def test_everybody_sees_the_exchanges_time(client, set_clock):
    set_clock("2027-07-01T09:00")

    assert 'datetime="2027-07-01T09:0' in client.get("/").text
    assert client.get("/api/v1/clock/").json()["now"].startswith("2027-07-01T09:0")
