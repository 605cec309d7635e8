from datetime import date, datetime
from types import SimpleNamespace

import pytest

from exchange.accounts.roles import Role
from exchange.clock import WARSAW
from exchange.web import navigation
from exchange.web.navigation import Need
from tests import people

pytestmark = pytest.mark.django_db


def test_needs_from_every_app_come_soonest_first_with_their_urgency(monkeypatch, set_clock):
    set_clock("2027-03-02T13:00")
    client = people.signed_in(people.user(Role.CHAIR))
    client.get("/")
    first = [Need("Whenever", "/"), Need("Tonight", "/", due=date(2027, 3, 2))]
    second = [
        Need("Friday", "/", due=date(2027, 3, 5)),
        Need("Noon", "/", due=datetime(2027, 3, 2, 12, tzinfo=WARSAW)),
    ]
    apps = [SimpleNamespace(needs=lambda user: first), SimpleNamespace(needs=lambda user: second)]
    monkeypatch.setattr(navigation, "discover", lambda name: apps)
    page = client.get("/").text
    words = ["Noon", "Overdue", "Tonight", "Due today", "Friday", "Due in 3 days", "Whenever"]
    assert sorted(words, key=page.index) == words


def test_a_new_exchange_tells_its_administrator_which_roles_to_fill():
    people.user(Role.CHAIR)
    page = people.signed_in(people.user(Role.ADMINISTRATOR)).get("/").text
    assert "Fill the role “Board member”" in page
    assert "Fill the role “Chair" not in page


def test_page_links_keep_the_search_and_a_page_past_the_end_is_the_last():
    for _ in range(51):
        people.organisation()
    client = people.signed_in(people.user(Role.ADMINISTRATOR))
    assert "?kind=member&amp;page=2" in client.get("/organisations/?kind=member").text
    assert "51–51 of 51" in client.get("/organisations/?kind=member&page=99").text
