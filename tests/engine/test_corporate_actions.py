"""Detailed Rules IV § 75 and § 112-150, and the suspensions that the rules impose."""

from datetime import date

import pytest
from msgspec.structs import replace

from exchange.engine import commands
from exchange.engine.corporate import Action
from exchange.rulebook import times
from tests.engine.market import DEBT, MONDAY, TUESDAY, WEDNESDAY, Market

DIVIDEND = Action("d", "dividend", date(2026, 12, 21), 20_000)


def act(market, kind, last_day=MONDAY, **terms):
    return market.do("corporate_action", kind=kind, last_day=last_day, **terms)


def issued(market):
    return market.engine.facts("ABC")[0].issued


def embargo(market, *spans):
    def instant(text):
        return text and times.parse(f"2026-12-{text}")

    spans = tuple((instant(start), instant(end)) for start, end in spans)
    return market.apply(commands.SetEmbargo("ABC", "table", spans, "Detailed Rules I § 24(4)"))


@pytest.mark.parametrize(
    ("kind", "terms", "reference", "count"),
    [
        ("dividend", {"amount": "2.00"}, "58.00", 1000),
        ("dividend", {"amount": "1.995"}, "58.01", 1000),
        ("dividend", {"amount": "70"}, "0.01", 1000),
        ("dividend", {}, "60.00", 1000),
        ("rights_issue", {"shares": 4, "new_shares": 1, "amount": "40"}, "56.00", 1000),
        ("rights_issue", {"shares": 4, "new_shares": 1, "amount": "61"}, "60.00", 1000),
        ("rights_issue", {"shares": 4, "new_shares": 1}, "60.00", 1000),
        ("share_dividend", {"shares": 10, "new_shares": 1}, "54.55", 1000),
        ("split", {"shares": 1, "new_shares": 10}, "6.00", 10_000),
        ("split", {"shares": 5, "new_shares": 1}, "300.00", 200),
        ("split", {"shares": 1, "new_shares": 10, "reprice": False}, "60.00", 10_000),
        ("spin_off", {"factor": "0.7", "shares": 10, "new_shares": 8}, "42.00", 800),
        ("bonus", {"shares": 2, "new_shares": 3}, "24.00", 1000),
    ],
)
def test_the_close_empties_the_book_and_sets_the_reference(kind, terms, reference, count):
    market = Market(reference="59", issued=1000)
    act(market, kind, **terms)
    market.trade("60")
    market.buy("b", 1, "59", validity="gtc")
    market.sell("s", 1, type="stop_loss", stop="58", validity="gtc")
    assert market.at("17:04").removed == {}
    closing = market.at("17:05")
    assert closing.removed == {"b": "corporate_action", "s": "corporate_action"}
    assert closing.of("day_closed")[0]["next_reference"] == reference
    market.at("10:00", TUESDAY)
    assert market["reference", "previous_close"] == (reference, reference)
    assert issued(market) == count


def test_a_clock_that_jumps_applies_each_action_once_and_dividends_first():
    market = Market()
    act(market, "split", TUESDAY, shares=1, new_shares=2)
    act(market, "dividend", TUESDAY, amount="2")
    act(market, "dividend", WEDNESDAY, amount="1")
    applied = market.at("10:00", "2027-01-15").of("action_applied")
    assert [each["reference"] for each in applied] == ["58.00", "29.00", "28.00"]
    assert market["static"] == ["25.20", "30.80"]


def test_a_last_day_without_a_session_takes_effect_before_the_next():
    market = Market()
    act(market, "dividend", "2026-12-24", amount="2")
    market.at("18:00", WEDNESDAY)
    assert market["reference"] == "60.00"
    market.at("08:30", "2026-12-28")
    assert market["reference", "previous_close"] == ("58.00", "58.00")


@pytest.mark.parametrize(("day", "time"), [(MONDAY, "18:00"), (TUESDAY, "08:29")])
def test_an_action_that_comes_between_the_sessions_is_applied_at_once(day, time):
    market = Market()
    market.at(time, day)
    assert act(market, "dividend", amount="2").of("action_applied")
    market.at("18:00", TUESDAY)
    assert market["reference"] == "58.00"


def test_an_action_is_refused_once_the_next_session_has_begun():
    market = Market()
    market.at("08:30", TUESDAY)
    assert act(market.tries, "dividend", amount="2").reason == "action_too_late"


def test_an_action_can_be_changed_or_withdrawn_only_until_it_is_applied():
    market = Market()
    market.buy("b", 1, "59", validity="gtc")
    for action in (DIVIDEND, replace(DIVIDEND, key="e"), replace(DIVIDEND, expire_orders=False)):
        market.apply(commands.ScheduleAction("ABC", action))
    market.apply(commands.WithdrawAction("ABC", "e"))
    market.at("18:00")
    assert market.apply(commands.ScheduleAction("ABC", DIVIDEND)).reason == "action_applied"
    assert market.apply(commands.WithdrawAction("ABC", "d")).reason == "action_applied"
    assert market["reference", "orders"] == ("58.00", {"b": 1})


def test_facts_sent_before_a_split_was_heard_of_do_not_undo_it():
    market = Market(issued=1000)
    stale, _ = market.engine.facts("ABC")
    act(market, "split", shares=1, new_shares=10)
    market.at("18:00")
    market.apply(commands.UpdateListing(replace(stale, market_makers=("M1",))))
    assert issued(market) == 10_000
    market.apply(commands.UpdateListing(replace(stale, issued=12_000, recounts=1)))
    assert issued(market) == 12_000


def test_a_split_below_a_grosz_suspends_until_a_reverse_split_makes_up_for_it():
    market = Market(reference="0.05", issued=1000)
    act(market, "split", shares=1, new_shares=100)
    market.at("10:00", TUESDAY)
    assert (*market["phase", "reference"], issued(market)) == ("suspended", "0.05", 1000)
    assert market.tries.do("resume").reason == "embargoed"
    act(market, "split", TUESDAY, shares=10, new_shares=1)  # 0.005 is still too low
    act(market, "split", WEDNESDAY, shares=20, new_shares=1)
    market.at("10:00", WEDNESDAY)
    assert market["phase"] == "suspended"
    market.at("10:00", "2026-12-28")
    assert (*market["phase", "reference"], issued(market)) == ("continuous", "0.10", 500)


@pytest.mark.parametrize(("traded_without_right", "value"), [(None, "4.00"), ("58", "4.50")])
def test_a_right_starts_from_the_last_close_of_its_shares(traded_without_right, value):
    market = Market()
    terms = {"shares": 1_000_000, "new_shares": 250_000, "amount": "40"}
    act(market, "rights_issue", **terms)
    market.at("10:00", TUESDAY)
    if traded_without_right:
        market.trade(traded_without_right)
    rights = {"symbol": "ABCPP", "class": "main.rights", "first_day": WEDNESDAY}
    market.do("instrument", reference="1", **rights)
    act(market, "right", TUESDAY, parent="ABC", **terms)
    market.at("08:30", WEDNESDAY)
    assert market["reference"] == value


def test_an_embargo_begins_and_ends_by_the_clock():
    market = Market("main.debt", **DEBT)
    embargo(market, ("21T16:30", "23T00:00"))
    market.at("16:29:59")
    assert market["phase"] == "continuous"
    market.at("16:30")
    assert market["phase"] == "suspended"
    state = market.oversight()
    assert (state["embargo"], state["waits_for_chair"]) == ("Detailed Rules I § 24(4)", False)
    market.at("10:00", TUESDAY)
    assert market["phase"] == "suspended"
    market.at("10:00", WEDNESDAY)
    assert market["phase"] == "continuous"


def test_the_end_of_an_embargo_leaves_another_suspension_in_force():
    market = Market("main.debt", **DEBT)
    embargo(market, ("21T09:00", None))
    market.do("suspend")
    embargo(market)
    assert market["phase"] == "suspended"
    market.do("resume")
    assert market["phase"] == "continuous"


@pytest.mark.parametrize("until", [None, f"{MONDAY}T12:00"])
def test_the_end_of_another_suspension_leaves_an_embargo_in_force(until):
    market = Market("main.debt", **DEBT)
    market.do("suspend", until=until)
    embargo(market, ("21T11:00", "21T14:00"))
    market.at("13:00")
    if until is None:
        market.do("resume")
    assert market["phase"] == "suspended"
    market.at("14:00")
    assert market["phase"] == "continuous"
