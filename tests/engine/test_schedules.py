"""Detailed Rules IV § 5-8, § 38, § 56; ATS Trading Rules § 3."""

from datetime import date

import pytest

from exchange.engine import commands
from exchange.rulebook import times, trading_calendar
from tests.engine.market import MONDAY, TUESDAY, WEDNESDAY, Market

CALL, TRADING, CLOSING, LAST = "opening_call", "continuous", "closing_call", "trading_at_last"


def phases_of(result):
    seen, now = [], None
    for event in result.events:
        now = event["at"][11:16] if event["event"] == "time" else now
        if event["event"] == "phase":
            seen += [now, event["phase"]]
    return seen


@pytest.mark.parametrize(
    ("class_key", "day"),
    [
        ("main.shares", ["09:00", TRADING, "16:50", CLOSING, "17:00", LAST]),
        ("main.etf", ["09:05", TRADING, "16:50", CLOSING, "17:02", LAST]),
        ("main.etc_etn", ["09:05", TRADING, "16:50", CLOSING, "17:02", LAST]),
        ("main.debt", ["09:00", TRADING, "16:50", CLOSING, "17:00", CALL]),
        ("catalyst.debt", ["09:00", TRADING, "16:50", CLOSING, "17:00", CALL]),
        ("newconnect.debut", ["11:00", TRADING, "16:50", CLOSING, "17:00", LAST]),
        ("main.shares.two_auctions", ["11:00", LAST, "11:30", CALL, "15:00", LAST, "15:30", CALL]),
        (
            "newconnect.debut.two_auctions",
            ["11:00", LAST, "12:00", CALL, "15:00", LAST, "15:30", CALL],
        ),
        ("newconnect.shares.one_auction", []),
    ],
)
def test_each_class_runs_its_day_by_the_clock(class_key, day):
    market = Market(class_key, at="08:30", par=100)
    assert phases_of(market.at("18:00")) == [*day, "17:05", "closed"]


@pytest.mark.parametrize("day", ["2026-12-24", "2026-12-26", "2026-12-31"])
def test_holidays_and_weekends_have_no_session(day):
    market = Market()
    market.at("10:00", day)
    assert market.tries.buy("b1", 1, "60").refusal["rule"] == "Detailed Rules IV § 5(1)"


def test_hours_are_warsaws_in_summer_too():
    market = Market(restarts=False)
    market.at("08:59", "2027-03-29")
    market.at("08:59", "2027-03-30")
    assert times.to_text(market.engine.next_timer_ms()) == "2027-03-30T09:00:00+02:00"


def test_a_day_without_trades_carries_the_reference_over():
    market = Market()
    market.trade("61")
    (closed,) = market.at("17:05").of("day_closed")
    assert (closed["close"], closed["next_reference"], closed["volume"]) == ("61.00", "61.00", 1)
    (closed,) = market.at("17:05", TUESDAY).of("day_closed")
    assert (closed["close"], closed["next_reference"]) == (None, "61.00")


def test_the_call_after_a_bonds_close_is_for_the_next_day():
    market = Market("catalyst.debt", reference="99", par=100)
    market.trade("101")
    market.at("17:01")
    assert market["close", "static"] == ("101.00", ["96.00", "106.00"])
    market.buy("b1", 1, "105", validity="gtc")
    market.sell("s1", 1, "105", validity="gtc")
    assert market.at("08:59", TUESDAY).trades == []
    assert market.at("09:00").trades == [("b1", "s1", 1, "105.00")]


def test_an_instrument_joins_the_phase_that_its_schedule_has():
    market = Market(at="16:55")
    market.do("instrument", symbol="NEW", reference="10", **{"class": "main.shares"})
    assert market["symbol", "phase"] == ("NEW", "closing_call")


def test_a_calendar_change_cancels_a_session_only_if_it_has_not_begun():
    market = Market()
    market.apply(commands.SetCalendar((date.fromisoformat(MONDAY),)))
    assert market["phase"] == "continuous"
    market.at("07:00", TUESDAY)
    market.apply(commands.SetCalendar((date.fromisoformat(TUESDAY),)))
    assert phases_of(market.at("18:00")) == []


@pytest.mark.parametrize(
    ("closed", "auction_days"),
    [((), [13]), ((13,), [14]), ((13, 14), [15]), ((13, 14, 15), [])],
)
def test_the_weekly_auction_is_on_wednesday_or_the_weeks_next_trading_day(closed, auction_days):
    market = Market("main.shares.one_auction", restarts=False)
    holidays = (*trading_calendar().closed, *(date(2027, 1, day) for day in closed))
    market.apply(commands.SetCalendar(holidays))
    seen = []
    for day in range(11, 20):
        market.at("12:59", f"2027-01-{day}")
        seen += [day] * (market["phase"] == LAST)
    assert seen == auction_days


def test_orders_wait_through_idle_days_for_the_weekly_auction():
    market = Market("newconnect.shares.one_auction")
    market.buy("b1", 1, "61", validity="gtc")
    market.sell("s1", 1, "61", validity="gtc")
    assert market.at("10:59", WEDNESDAY).trades == []
    assert market.at("11:00").trades == [("b1", "s1", 1, "61.00")]


def test_each_single_price_is_the_next_ones_reference():
    market = Market("main.shares.two_auctions")
    market.trade("66")
    market.at("12:00")
    assert market["static", "close"] == (["59.40", "72.60"], None)
    market.trade("72")
    market.at("15:00")
    assert market["open", "close"] == ("66.00", "72.00")


def test_a_single_price_halting_lasts_until_the_next_auction():
    market = Market("main.shares.two_auctions")
    market.trade("67")
    market.at("11:01")
    market.modify("x0s", price="65")
    assert market.at("14:59").trades == []
    assert market["phase"] == "halted"
    assert market.at("15:00").trades == [("x0b", "x0s", 1, "65.00")]


@pytest.mark.parametrize(("time", "phase"), [("11:10", LAST), ("12:00", CALL)])
def test_the_chair_can_announce_a_single_price_during_the_halting(time, phase):
    market = Market("main.shares.two_auctions")
    market.trade("67")
    market.at(time)
    market.do("resume", static=["54", "67"])
    assert market["phase", "last", "reference"] == (phase, "67.00", "67.00")


def test_a_stop_armed_by_a_single_price_joins_the_next_call():
    market = Market("main.shares.two_auctions")
    market.buy("t", 5, type="stop_loss", stop="61")
    market.trade("61")
    market.at("11:29")
    assert market["bids"] == []
    market.at("11:30")
    assert market["bids"] == [[None, 5]]
