import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange import bus, clock
from exchange.accounts.roles import Role
from exchange.trading import instruments, protocol
from exchange.trading.desk import navigation
from tests import people
from tests.desk.session import act

pytestmark = pytest.mark.django_db(databases="__all__")


def test_what_waits_for_the_chair_comes_first_on_the_desk_and_the_home_page(session, desk, chair):
    listed = {symbol: session.list(symbol) for symbol in ("BOARD", "OWN", "TIMED", "WAITS")}
    instruments.suspend(listed["BOARD"], reason="Resolution 1/2026")
    act(desk, "suspend", "OWN", entry="open")
    session.halt("WAITS")
    session.move_clock("10:06")
    session.halt("TIMED")
    context = desk.get("/desk/").context
    assert [row.symbol for row in context["page"]] == ["WAITS", "TIMED", "OWN", "BOARD", "DEMO"]
    assert (len(context["interrupted"]), context["waiting"]) == (4, 2)
    assert [need.title for need in navigation.needs(chair)] == [
        "End the halting of WAITS",
        "TIMED is halted",
        "OWN is suspended until you resume it",
    ]
    assert "End the halting of WAITS" in desk.get("/").text
    assert not list(navigation.needs(people.user(Role.TRADER)))


def test_a_poll_keeps_the_filters_and_brings_no_page_around_it(session, desk):
    session.list("NC", "newconnect.shares")
    answer = desk.get("/desk/?market=newconnect&search=test", headers={"HX-Request": "true"})
    assert [row.symbol for row in answer.context["page"]] == ["NC"]
    assert "<html" not in answer.text
    assert len(desk.get("/desk/?market=moon&page=x").context["page"]) == 2


def test_queries_do_not_grow_with_instruments_or_rulings(session, desk):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            for path in ("/desk/", "/desk/instruments/DEMO/", "/desk/decisions/"):
                assert desk.get(path).status_code == 200
        return len(captured)

    act(desk, "suspend", entry="open")
    before = queries()
    for symbol in ("A", "B", "C"):
        session.list(symbol)
        session.halt(symbol)
        act(desk, "suspend", entry="closed")
    assert queries() == before


def test_without_a_worker_the_desk_says_so_and_takes_no_ruling(session, desk, api, chair):
    bus.connection().delete(protocol.keys.pulse)
    for path in ("/desk/", "/desk/instruments/DEMO/"):
        assert "The matching worker is not running" in desk.get(path).text
    assert act(desk, "suspend", entry="open").status_code == 503
    assert api.get("/api/v1/desk/instruments/").status_code == 503
    assert [need.title for need in navigation.needs(chair)] == ["Trading is down"]


def test_an_unknown_instrument_action_or_market_is_not_found(session, desk):
    paths = ["instruments/NONE/", "instruments/DEMO/dance/", "markets/moon/postpone/"]
    assert [desk.get(f"/desk/{path}").status_code for path in paths] == [404] * 3


def test_the_demo_skips_phase_by_phase_and_then_over_the_holidays(session, desk):
    session.move_clock("2026-12-23T10:00")
    seen = []
    for _ in range(5):
        desk.post("/desk/skip/next-phase/")
        session.settle()
        seen.append((f"{clock.now():%d %H:%M}", session.phase()))
    assert seen == [
        ("23 16:50", "closing_call"),
        ("23 17:00", "trading_at_last"),
        ("23 17:05", "closed"),
        ("28 08:59", "opening_call"),
        ("28 09:00", "continuous"),
    ]


def test_the_demo_skips_for_one_instrument_or_to_the_next_opening(session, desk, api):
    session.list("TWICE", "main.shares.two_auctions")
    desk.post("/desk/skip/next-phase/DEMO/")
    assert f"{clock.now():%H:%M}" == "16:50"
    answer = api.post("/api/v1/desk/skip/", {"to": "next_opening"}, format="json")
    assert answer.json() == {"now": "2026-12-22T08:59:00+01:00"}


def test_outside_the_demo_there_is_no_skipping(session, desk, api, settings):
    assert "Skip to the next phase" in desk.get("/desk/").text
    settings.DEMO = False
    assert "/desk/skip/" not in desk.get("/desk/").text + desk.get("/desk/instruments/DEMO/").text
    for path in ("next-phase/", "next-phase/DEMO/", "next-opening/"):
        assert desk.post(f"/desk/skip/{path}").status_code == 404
    assert api.post("/api/v1/desk/skip/", {}, format="json").status_code == 404
