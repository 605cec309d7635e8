from datetime import date

import pytest

from exchange.accounts.roles import TRADING_ROLES, Role
from exchange.trading.models import Instrument
from marketdata.models import Watchlist
from marketdata.terminal.watchlists import MAX_WATCHED
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")
WATCHLIST = "/api/v1/watchlist/"


def symbols(response):
    return [instrument["symbol"] for instrument in response.json()]


def test_the_default_is_the_longest_listed_of_each_market(trader, listed):
    listed("BOND", class_key="bondspot.debt")
    listed("E", "D", "C", "B", "A")
    listed("SMALL", class_key="newconnect.shares")

    assert symbols(people.api(trader).get(WATCHLIST)) == ["E", "D", "C", "SMALL", "BOND"]


def test_a_change_is_remembered_for_that_person_alone(trader, listed):
    listed("A", "B", "C", "D", "E.BS")
    api, colleague = people.api(trader), people.user(Role.TRADER, of=trader.organisation)

    api.delete(f"{WATCHLIST}B/")
    api.put(f"{WATCHLIST}E.BS/")
    api.put(f"{WATCHLIST}E.BS/")

    assert symbols(api.get(WATCHLIST)) == ["A", "C", "E.BS"]
    assert symbols(people.api(colleague).get(WATCHLIST)) == ["A", "B", "C"]


def test_an_emptied_watchlist_stays_empty_and_the_terminal_still_opens(trader, listed):
    listed("A")

    assert symbols(people.api(trader).delete(f"{WATCHLIST}A/")) == []
    assert people.signed_in(trader).get("/terminal/").context["start"]["watchlist"] == []


def test_an_excluded_instrument_drops_out_and_cannot_be_added(trader, listed):
    listed("A", "B")
    api = people.api(trader)
    api.put(f"{WATCHLIST}B/")

    Instrument.objects.filter(symbol="B").update(excluded_on=date(2026, 12, 21))

    assert symbols(api.get(WATCHLIST)) == ["A"]
    assert api.put(f"{WATCHLIST}B/").status_code == 404


def test_a_full_watchlist_refuses_one_more(trader, listed):
    *full, extra = [f"S{number}" for number in range(MAX_WATCHED + 1)]
    listed(*full, extra)
    Watchlist.objects.create(user=trader, symbols=full)

    assert people.api(trader).put(f"{WATCHLIST}{extra}/").json()["reason"] == "watchlist_full"
    assert Watchlist.objects.get().symbols == full


@pytest.mark.parametrize("role", sorted(set(Role) - set(TRADING_ROLES)))
def test_other_roles_have_no_watchlist_or_trading_rights(role, listed):
    listed("A")
    api = people.api(people.user(role))
    answers = [api.get(WATCHLIST), api.put(f"{WATCHLIST}A/"), api.get("/api/v1/trading-rights/")]

    assert {answer.status_code for answer in answers} == {403}


def test_a_search_among_thousands_puts_the_exact_symbol_first(client, listed):
    listed(*(f"B{number:04}" for number in range(2_000)), name="A bond of ZED S.A.")
    listed("ZEDA", "ZED")

    found = client.get("/api/v1/instruments/", {"search": "zed", "page_size": 3}).json()

    assert [each["symbol"] for each in found["results"]] == ["ZED", "ZEDA", "B0000"]
    assert found["count"] == 2_002
