"""Each way in which the texts let the chair end a halting."""

import pytest

from exchange.board.models import PublicNotice
from exchange.rulebook import money, times
from exchange.trading.desk.models import Ruling
from tests.desk.session import act, decide, offered

pytestmark = pytest.mark.django_db(databases="__all__")

ALWAYS = ["collars", "reference", "postpone", "suspend"]


def test_while_trading_goes_on_nothing_is_offered_to_end(session, desk):
    assert offered(desk) == ALWAYS
    answer = desk.get("/desk/instruments/DEMO/end_trading/", follow=True)
    assert "That is not possible now." in answer.text


def test_a_halting_outside_the_collars_offers_the_two_ways_of_paragraph_61(session, desk):
    session.halt()
    assert offered(desk) == ["shift_reference", "resume_with_collars", "extend_halting", *ALWAYS]
    page = desk.get("/desk/instruments/DEMO/").text
    assert "A price outside the static collars" in page
    assert "70.00\N{NO-BREAK SPACE}PLN" in page


def test_the_breached_collar_becomes_the_reference(session, desk):
    session.list("NC", "newconnect.shares", "10.00")
    session.halt("NC", "13.00")
    act(desk, "shift_reference", "NC")
    assert session.phase("NC") == "continuous"
    figures = session.figures("last", "reference", "static", symbol="NC")
    assert figures == ("13.00", "12.00", ("9.60", "14.40"))
    assert PublicNotice.objects.get().source == "ATS Trading Rules § 60-61"


def test_the_reference_moves_on_a_market_with_dynamic_collars_too(session, desk):
    session.halt()
    proposed = desk.get("/desk/instruments/DEMO/shift_reference/").context["form"].initial
    assert proposed == {"dynamic_high": "70.00"}
    act(desk, "shift_reference", **proposed)
    assert session.figures("last", "reference") == ("70.00", "66.00")


def test_the_form_proposes_collars_that_let_the_auction_through(session, desk):
    session.halt()
    proposed = desk.get("/desk/instruments/DEMO/resume_with_collars/").context["form"].initial
    assert proposed == {"static_high": "70.00", "dynamic_high": "70.00"}
    act(desk, "resume_with_collars", **proposed)
    assert session.phase() == "continuous"
    assert session.figures("last", "reference", "static") == ("70.00", "60.00", ("54.00", "70.00"))


def test_a_halting_whose_price_is_inside_the_collars_is_simply_resumed(session, desk):
    session.cross("64.00")  # outside the dynamic 6%, inside the 9% that a halting expands it to
    assert offered(desk)[0] == "resume"
    answer = act(desk, "resume")
    assert "Done: End of the halting of DEMO." in answer.text
    assert (session.phase(), *session.figures("last")) == ("continuous", "64.00")
    assert Ruling.objects.get().rule == "Detailed Rules IV § 66-68"


def test_a_refusal_shows_its_paragraph_is_logged_and_is_not_announced(session, desk):
    session.halt()
    answer = act(desk, "resume_with_collars", static_high="68,00")
    [error] = answer.context["form"].non_field_errors()
    assert "The auction price, 70.00, is outside the collars" in error
    assert "§ 61(4)" in error
    assert 'value="68,00"' in answer.text
    assert session.phase() == "halted"
    assert not PublicNotice.objects.exists()
    assert "is outside the collars" in desk.get("/desk/decisions/?outcome=refused").text
    assert not desk.get("/desk/decisions/?outcome=applied").context["page"]


@pytest.mark.parametrize(
    ("class_key", "call", "auction", "close", "rule"),
    [
        ("main.shares", "08:45", "09:00:01", None, "Detailed Rules IV § 59"),
        ("newconnect.shares", "16:55", "17:00:01", "60.00", "ATS Trading Rules § 59"),
        ("newconnect.shares.two_auctions", "10:30", "11:00:01", "60.00", "ATS Trading Rules § 68"),
    ],
)
def test_a_halting_at_an_auction_can_close_the_day(
    session, desk, class_key, call, auction, close, rule
):
    session.list("ONE", class_key)
    session.move_clock(f"2026-12-22T{call}")
    session.cross("90.00", "ONE")
    session.move_clock(f"2026-12-22T{auction}")
    assert offered(desk, "ONE")[:2] == ["resume_with_collars", "end_trading"]
    act(desk, "end_trading", "ONE")
    assert session.phase("ONE") == "closed"
    assert session.figures("last", "close", symbol="ONE") == (None, close)
    assert PublicNotice.objects.get().source == rule


def test_the_second_stage_on_globalconnect_waits_for_the_chairs_collars(session, desk):
    session.list("GC", "globalconnect.shares", "100.00")
    session.cross("150.00", "GC")
    session.move_clock("10:06")
    assert offered(desk, "GC") == ["resume_with_collars", *ALWAYS]
    act(desk, "resume_with_collars", "GC", static_high="150")
    assert session.figures("last", "reference", symbol="GC") == ("150.00", "110.00")
    assert PublicNotice.objects.get().source == "GlobalConnect Rules § 62"


def test_an_extended_halting_outlasts_its_five_minutes(session, desk):
    session.cross("64.00")
    act(desk, "extend_halting", until="10.20")
    session.move_clock("10:19")
    assert session.phase() == "halted"
    session.move_clock("10:21")
    assert session.phase() == "continuous"


def test_a_halting_is_seen_and_ended_over_rest(session, api):
    session.list("AAA")
    session.halt()
    session.move_clock("10:06")
    first, second = api.get("/api/v1/desk/instruments/").json()["results"]
    assert (first["symbol"], second["symbol"]) == ("DEMO", "AAA")
    assert first == api.get("/api/v1/desk/instruments/DEMO/").json()
    expected = {"needs_decision": True, "auction_price": "70.00", "static": ["54.00", "66.00"]}
    assert expected.items() <= first.items()
    assert times.parse(first["since"]) < times.parse("2026-12-21T10:05")

    refused = decide(api, "resume", symbol="DEMO")
    assert (refused.status_code, refused.json()["reason"]) == (422, "auction_outside_collars")
    done = decide(api, "resume", symbol="DEMO", static=["54", "72"], dynamic=["54", "72"])
    assert (done.status_code, done.json()["outcome"]) == (201, "applied")
    assert done.json()["notice"] == PublicNotice.objects.get().pk
    assert session.engine.quote("DEMO").last == money.parse("70.00")
    log = api.get("/api/v1/desk/decisions/").json()["results"]
    assert [each["outcome"] for each in log] == ["applied", "refused"]
    assert "§ 61(4)" in log[1]["refusal"]["rule"]
