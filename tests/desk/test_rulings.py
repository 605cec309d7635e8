import re
from datetime import timedelta

import pytest

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.roles import Role
from exchange.board.models import Notice, PublicNotice
from exchange.rulebook import money
from exchange.trading import instruments, participants, stops
from exchange.trading.desk.models import Ruling
from exchange.trading.journal import reading
from exchange.trading.models import Instrument
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from tests import people
from tests.desk.session import act, decide, offered

pytestmark = pytest.mark.django_db(databases="__all__")


def test_a_ruling_is_journalled_audited_and_announced_without_its_reason(session, desk, chair):
    act(desk, "collars", static_high="72.004", reason="A tip.", statement="<b>News</b> is due.")
    assert session.figures("static") == (("54.00", "72.00"),)
    batches = reading.batches(SHARD, 0, reading.head(SHARD))
    signed = [entry for batch in batches for _, entry in batch.timed_entries() if entry.author]
    assert [(entry.author, entry.reason) for entry in signed] == [(str(chair.pk), "A tip.")]
    [entry] = audit.history(Ruling.objects.get())
    assert (entry.actor, entry.action, entry.details["reason"]) == (chair, "desk.collars", "A tip.")
    notice = PublicNotice.objects.get()
    assert (notice.title, notice.subject) == ("New collars for DEMO", "DEMO")
    assert "54.00 PLN to 72.00 PLN" in notice.body.replace("\N{NO-BREAK SPACE}", " ")
    page = desk.get(notice.get_absolute_url()).text
    assert "&lt;b&gt;News" in page
    assert "A tip." not in page


def test_a_notice_waits_for_the_engine_and_is_published_once(session, desk, api):
    session.is_running = False
    assert "has not answered yet" in act(desk, "reference", price="61", collars="both").text
    assert decide(api, "reference", symbol="DEMO", price="62").status_code == 202
    assert not PublicNotice.objects.exists()
    session.settle()
    tables.clear(SHARD)
    session.project()
    assert PublicNotice.objects.count() == 2
    assert session.figures("static") == (("55.80", "68.20"),)


@pytest.mark.parametrize(("choice", "left"), [({}, 1), ({"cancel_orders": "on"}, 0)])
def test_the_chair_chooses_what_a_suspension_does_to_orders(session, desk, choice, left):
    session.enter("buy", "59.00")
    act(desk, "suspend", entry="cancel_only", **choice)
    quote = session.engine.quote("DEMO")
    assert (quote.phase, len(quote.bids), quote.ticket.orders) == ("suspended", left, ())
    act(desk, "resume")
    assert session.phase() == "continuous"
    assert PublicNotice.objects.first().title == "End of the suspension of DEMO"


def test_a_suspension_until_another_day_ends_by_itself(session, desk):
    act(desk, "suspend", entry="open", until="22.12.2026 9:30")
    assert "until 22 Dec 2026, 09:30" in PublicNotice.objects.get().body
    session.move_clock("2026-12-22T09:29")
    assert session.phase() == "suspended"
    session.move_clock("2026-12-22T09:31")
    assert session.phase() == "continuous"


def test_on_bondspot_a_suspension_always_cancels_orders(session, desk, api):
    session.list("BOND", "bondspot.debt", "100.00", par=money.parse(1000))
    session.enter("buy", "99.00", "BOND", qty=100)
    refused = decide(api, "suspend", symbol="BOND", cancel_orders=False).json()
    assert refused["rule"] == "BondSpot Rules Annex 2 § 13(2)"
    act(desk, "suspend", "BOND", entry="cancel_only")
    assert session.engine.quote("BOND").bids == []


def test_the_chair_can_neither_end_nor_shorten_the_boards_suspension(session, desk, api):
    instruments.suspend(Instrument.objects.get(), reason="Resolution 1/2026")
    session.settle()
    assert offered(desk) == ["collars", "reference", "postpone"]
    assert "only the Board can change that" in act(desk, "resume").text
    assert decide(api, "suspend", symbol="DEMO", until="2026-12-21T10:30").status_code == 403
    session.move_clock("10:31")
    assert session.phase() == "suspended"
    assert not Ruling.objects.exists()
    assert not PublicNotice.objects.exists()


def test_the_opening_is_delayed_for_an_instrument_or_a_market(session, desk):
    for symbol, class_key in [("OTHER", "main.shares"), ("NC", "newconnect.shares")]:
        session.list(symbol, class_key)
    session.move_clock("2026-12-22T08:45")
    desk.post("/desk/markets/main/postpone/", {"until": "9:15", "reason": "A line is down."})
    act(desk, "postpone", until="09:30")
    phases = {}
    for time in ("09:01", "09:16", "09:31"):
        session.move_clock(f"2026-12-22T{time}")
        phases[time] = [s for s in ("DEMO", "OTHER", "NC") if session.phase(s) == "continuous"]
    assert phases == {"09:01": ["NC"], "09:16": ["OTHER", "NC"], "09:31": ["DEMO", "OTHER", "NC"]}
    assert PublicNotice.objects.last().title == "New timetable today: Regulated market"


def test_the_chairs_stop_is_listed_logged_and_told_to_the_member_alone(session, desk, chair):
    trader = people.user(Role.TRADER)
    member = participants.admit(trader.organisation, "FIRM", by=None)
    until = clock.now() + timedelta(hours=1)
    stop, _ = stops.place(chair, member, reason="A runaway algorithm.", until=until)
    session.settle()
    assert "A runaway algorithm." in desk.get("/desk/").text
    assert Notice.objects.filter(recipient=trader).exists()
    stops.lift(chair, stop, reason="It is switched off.")
    stops.place(people.user(Role.SUPERVISING_BROKER, of=trader.organisation), member)
    session.settle()
    assert [(each.title, each.decision.reason) for each in Ruling.objects.all()] == [
        (f"End of the stop on the orders of {trader.organisation}", "It is switched off."),
        (f"Stop on the orders of {trader.organisation}", "A runaway algorithm."),
    ]
    assert not PublicNotice.objects.exists()


def test_a_form_names_what_is_wrong_and_decides_nothing(session, desk):
    for key, fields, problem in [
        ("suspend", {"entry": "open", "reason": "  "}, "This field is required."),
        ("suspend", {"entry": "open", "reason": "a\0b"}, "Null characters"),
        ("collars", {}, "Give at least one new collar."),
        ("collars", {"static_low": "67"}, "The lower collar is above the upper."),
        ("collars", {"static_high": "9" * 40}, "is-invalid"),
        ("reference", {"price": "60.00001", "collars": "both"}, "4 decimal places"),
        ("postpone", {"until": "25:00"}, "Write the time like 14:30"),
        ("postpone", {"until": "2150-01-01 10:00"}, "Write the time like 14:30"),
    ]:
        assert problem in act(desk, key, **fields).text, fields
    assert not Ruling.objects.exists()


def test_rest_names_what_is_wrong_and_decides_nothing(session, api):
    later = "2026-12-21T17:00"
    for action, fields, status, field in [
        ("suspend", {"symbol": "DEMO", "reason": ""}, 400, "reason"),
        ("suspend", {"symbol": "DEMO", "reason": "x" * 1001}, 400, "reason"),
        ("suspend", {"symbol": "DEMO", "colour": "red"}, 400, "colour"),
        ("suspend", {"symbol": "NONE"}, 422, "symbol"),
        ("stop_member", {"member": "A"}, 400, "action"),
        ("collars", {"symbol": "DEMO", "static": [1.5, {}]}, 400, "static"),
        ("postpone", {"until": later}, 422, "symbol"),
        ("postpone", {"until": later, "market": "moon"}, 422, "market"),
        ("postpone", {"until": later, "market": "main", "symbol": "DEMO"}, 422, "market"),
    ]:
        answer = decide(api, action, **fields)
        assert (answer.status_code, list(answer.json()["fields"])) == (status, [field]), fields
    assert not Ruling.objects.exists()


def test_rest_names_a_bad_filter(session, api):
    assert list(api.get("/api/v1/desk/instruments/?phase=nap").json()["fields"]) == ["phase"]


def test_only_the_chair_decides_and_the_board_reads_the_log(session):
    for role in set(Role) - {Role.CHAIR}:
        client = people.api(people.user(role))
        assert decide(client, "suspend", symbol="DEMO").status_code == 403
        assert client.post("/api/v1/desk/skip/", {}, format="json").status_code == 403
        assert client.get("/api/v1/desk/instruments/DEMO/").status_code == 403
        may_read = client.get("/api/v1/desk/decisions/").status_code == 200
        assert may_read == (role == Role.BOARD_MEMBER)


def opened(desk, key):
    """What the form for an action remembers of the moment at which it was opened."""
    return re.search('name="seen" value="(.*?)"', desk.get(f"/desk/instruments/DEMO/{key}/").text)[
        1
    ]


@pytest.mark.parametrize("key", ["resume", "suspend"])
@pytest.mark.parametrize("resumed_between", [True, False])
def test_a_form_left_open_leaves_a_later_suspension_alone(session, desk, key, resumed_between):
    act(desk, "suspend", entry="open")
    seen = opened(desk, key)
    if resumed_between:
        act(desk, "resume")
    act(desk, "suspend", entry="open", reason="Fresh news.")
    decided = Ruling.objects.count()

    assert "after you opened this form" in act(desk, key, entry="open", seen=seen).text
    assert (session.phase(), Ruling.objects.count()) == ("suspended", decided)

    act(desk, "resume", seen=opened(desk, "resume"))
    assert session.phase() == "continuous"


def test_a_halting_that_began_meanwhile_does_not_hold_up_a_suspension(session, desk):
    seen = opened(desk, "suspend")
    session.halt()
    act(desk, "suspend", entry="open", seen=seen)
    assert session.phase() == "suspended"


def test_on_bondspot_collars_widen_to_fifteen_points_and_no_further(session, api):
    session.list("BOND", "bondspot.debt", "100.00", par=money.parse(1000))
    refused = decide(api, "collars", symbol="BOND", static=["85.00", "115.01"]).json()
    assert refused["rule"] == "BondSpot Rules Annex 2 § 17(1)"
    assert decide(api, "collars", symbol="BOND", static=["85.00", "115.00"]).status_code == 201
