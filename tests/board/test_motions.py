from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from exchange import rulebook
from exchange.accounts import demo as demo_accounts
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.models import Case, PublicNotice
from exchange.board.services import voting
from exchange.board.sheets import fill
from exchange.refusal import Refusal
from exchange.rulebook.descriptions import TITLES
from exchange.trading import instruments, rules
from exchange.trading.motions import demo, editors
from tests import people

COLLARS = {
    "class_key": "main.shares",
    "parameter": "static_collars",
    "rows": [{"from": "0,01", "percent": "12,5"}],
    "effective": "2026-12-31",
    "grounds": "Confidential grounds",
}
AUCTIONS = {
    "instruments": "abc",
    "class_key": "main.shares.two_auctions",
    "effective": "2026-12-28",
    "grounds": "Thin trading",
}


@pytest.fixture
def move(office):
    return lambda kind, answers: office.file(f"trading.{kind}", office.officer, answers)


def listed(class_key="main.shares", symbol="ABC", isin="PL0000000006", **facts):
    return instruments.list_instrument(
        symbol=symbol, isin=isin, name=symbol, class_key=class_key, reference=600_000, **facts
    )


def comparison(case):
    return next(line["rows"] for line in case.version.lines if line["key"] == "change")


def test_every_parameter_of_every_class_survives_its_form_unchanged():
    book, day = rulebook.load(), date(2026, 12, 21)
    values = {
        (name, repr(getattr(book.rules(key, day), name))): key
        for key in book.classes
        for name in TITLES
    }
    amendments = []
    for (name, _value), key in values.items():
        editor, present = (
            editors.editor_for(name),
            editors.present_value(book.rules(key, day), name),
        )
        sheet = fill(partial(editor.ask, present), Case(), {})
        assert not sheet.problems, (key, name)
        amendments.append(rulebook.Amendment(key, name, editor.read(sheet.answers), day, "Test"))
    amended = rulebook.load(amendments)
    for key in book.classes:
        assert amended.rules(key, day) == book.rules(key, day)


def test_an_amendment_is_published_when_it_passes_and_holds_from_its_day(office, move):
    broker = people.user(Role.SUPERVISING_BROKER)
    case = move("rule", {**COLLARS, "also": ["main.wig20"]})
    [[_title, before, after]] = comparison(case)
    assert ("±10%" in before, after) == (True, "±12.5%")
    office.resolve(case)

    def width(key, day):
        return rules.current().rules(key, date(2026, 12, day)).static_collars[-1].percent

    assert (width("main.shares", 30), width("main.mwig40", 31)) == (10, 10)
    assert width("main.shares", 31) == width("main.wig20", 31) == Decimal("12.5")
    notice = PublicNotice.objects.get()
    assert "From 31 Dec 2026" in notice.body
    assert "Confidential" not in notice.body
    assert broker.notices.get().link == notice.get_absolute_url()


def test_five_business_days_must_pass_between_the_deciding_vote_and_the_change(
    office, move, set_clock
):
    with pytest.raises(Refusal, match=r"31 Dec 2026 or later.*§ 27"):
        move("rule", {**COLLARS, "effective": "2026-12-30"})
    proposal = office.propose(move("rule", COLLARS))
    services.vote(proposal, office.board[0], "for")
    set_clock("2026-12-22T09:00")
    with pytest.raises(Refusal, match="1 Jan 2027 or later"):
        services.vote(proposal, office.board[1], "for")


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"rows": [{"from": "1", "percent": "5", "points": "1"}]}, "row 1: give either percent"),
        ({"rows": [{"from": "2", "percent": "5"}, {"from": "1", "percent": "5"}]}, "rising order"),
        ({"rows": [{"from": "1", "percent": "five"}]}, "Row 1, ± percent"),
        ({"effective": "2150-01-01"}, "In force from"),
        ({"parameter": "hold_seconds", "value": "30"}, "differs from the value in force"),
        ({"parameter": "hold_seconds", "value": "90000"}, "86400"),
        ({"parameter": "schedule", "rows": [{"at": "9:00", "phase": "closed"}]}, "must open"),
        ({"parameter": "call_orders", "rows": [{"types": "magic"}]}, "Choose from: limit, market"),
    ],
)
def test_a_value_that_the_rulebook_would_refuse_cannot_be_submitted(move, answers, message):
    with pytest.raises(Refusal, match=message):
        move("rule", {**COLLARS, **answers})


def test_the_board_does_not_vote_on_a_comparison_that_is_out_of_date(office, move):
    first, second = (
        move("rule", COLLARS),
        move("rule", {**COLLARS, "rows": [{"from": 1, "percent": 7}]}),
    )
    proposal = office.propose(second)
    office.resolve(first)
    with pytest.raises(Refusal, match="Submit its form again"):
        services.vote(proposal, office.board[0], "for")
    services.submit(second, office.officer)
    assert comparison(second)[0][1:] == ["±12.5%", "±7%"]


def test_a_secret_parameter_is_amended_without_being_published(office, move):
    secret = {"class_key": "bondspot.debt", "parameter": "refusals_to_halt", "value": 77}
    resolution = office.resolve(move("rule", {**COLLARS, **secret}))
    assert rules.current().rules("bondspot.debt", date(2026, 12, 31)).refusals_to_halt == 77
    assert "77" not in resolution.text + PublicNotice.objects.get().body


def test_the_calendar_gains_and_loses_sessions(office, move):
    days = [{"day": "2027-01-04", "state": "closed"}, {"day": "31.12.2026", "state": "open"}]
    case = move("calendar", {"days": days, "grounds": "A systems move"})
    assert comparison(case)[0] == [
        "Thursday, 31 December 2026",
        "A day without a session",
        "A trading day",
    ]
    office.resolve(case)
    assert rules.calendar().add(date(2026, 12, 30), 1) == date(2026, 12, 31)
    assert rules.calendar().add(date(2026, 12, 31), 1) == date(2027, 1, 5)


def test_only_important_reasons_cancel_a_session_without_notice(office, move):
    tomorrow = {"days": [{"day": "2026-12-22", "state": "closed"}], "grounds": "Mourning"}
    with pytest.raises(Refusal, match="§ 27"):
        move("calendar", tomorrow)
    office.resolve(move("calendar", {**tomorrow, "urgent": True}))
    assert not rules.calendar().is_open(date(2026, 12, 22))


def test_the_board_is_warned_before_it_cancels_a_debut_day(office, move):
    listed(first_day=date(2027, 1, 4))
    case = move("calendar", {"days": [{"day": "2027-01-04", "state": "closed"}], "grounds": "?"})
    with pytest.raises(Refusal, match="first or last trading day"):
        office.propose(case)


def test_a_change_of_system_needs_three_trading_days_and_tells_the_issuer(office, move, issuer):
    share = listed(issuer=issuer.organisation)
    with pytest.raises(Refusal, match=r"28 Dec 2026 or later.*IV § 4\(2\)"):
        move("class", {**AUCTIONS, "effective": "2026-12-23"})
    with pytest.raises(Refusal, match="is a trading day"):
        move("class", {**AUCTIONS, "effective": "2026-12-31"})
    assert "IV § 54" in office.resolve(move("class", AUCTIONS)).text
    latest = share.history()[-1]
    assert (latest.start, latest.class_key) == (date(2026, 12, 28), "main.shares.two_auctions")
    assert issuer.notices.get().title == "Change of trading system: ABC"


def test_an_index_share_leaves_continuous_trading_only_for_the_alert_list(move):
    listed("main.wig20")
    with pytest.raises(Refusal, match=r"IV § 4\(1\)"):
        move("class", AUCTIONS)
    assert move("class", {**AUCTIONS, "qualified": True}).state == "complete"


def test_tick_bands_change_from_the_next_trading_day(office, move):
    shares = [listed(), listed(symbol="XYZ", isin="PL0000000014")]
    answers = {"instruments": "ABC, XYZ", "band": 2, "effective": "2026-12-22", "grounds": "Yearly"}
    case = move("class", answers)
    assert comparison(case)[1] == ["XYZ", "Shares, liquidity band 6", "Shares, liquidity band 2"]
    assert "IV § 70f" in office.resolve(case).text
    assert [share.history()[-1].band for share in shares] == [2, 2]


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"instruments": "ABC NOPE"}, "Nothing is listed as NOPE"),
        ({"instruments": "ABC FUND"}, "one market and one kind"),
        ({"instruments": "FUND"}, "New class and trading system"),
        ({"instruments": "FUND", "class_key": "", "band": 1}, "is listed, and changes"),
        ({"class_key": "newconnect.shares"}, "New class and trading system"),
    ],
)
def test_a_class_motion_takes_only_changes_that_can_be_made(move, answers, message):
    listed()
    listed("main.etf", "FUND", "PL0000000014")
    with pytest.raises(Refusal, match=message):
        move("class", {**AUCTIONS, **answers})


def test_the_demo_has_one_motion_that_one_more_vote_passes(db):
    demo_accounts.seed()
    demo.seed()
    demo.seed()
    assert services.vote(voting.agenda().get(), demo_accounts.demo_user("board_1"), "for")
