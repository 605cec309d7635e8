"""From an issuer's notice to the engine (Detailed Rules IV § 112-150)."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from exchange.board import services
from exchange.board.samples import complete_with_placeholders
from exchange.rulebook import money
from exchange.trading import instruments, rules
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from issuers.actions import aftermath, carrying_out, navigation
from issuers.actions.procedure import KEY
from issuers.models import CorporateAction
from listings import rates
from tests.issuers.floor import announced, marked, refusal
from tests.trading.rig import order

pytestmark = pytest.mark.django_db(databases="__all__")

DAYS = {"record_day": "2026-12-28", "payment_day": "2027-01-11"}
DIVIDEND = {"kind": "dividend", "amount": "2,00", **DAYS}
RIGHTS = {"kind": "rights_issue", "new_shares": 250_000, "amount": 40, **DAYS}
SPLIT = {"kind": "split", "record_day": "2026-12-23", "shares": 1, "new_shares": 10}
BONUS = {"kind": "bonus", "new_shares": 1_500_000, **DAYS}
EX_DAY = "2026-12-23T10:00"


def notify(floor, **answers):
    return floor.notify(KEY, **{"instrument": "ABC", **answers})


def confirm(floor, terms=None, **answers):
    case = notify(floor, **answers)
    floor.propose(case, terms=terms, waivers={"notice": "The market has long known of it."})
    floor.at()
    return CorporateAction.objects.get(resolution__case=case)


def unmet(floor, **answers):
    case = services.open_case(KEY, floor.issuer, {"instrument": "ABC", **answers})
    return [each.key for each in services.checklist(case).findings if not each.met]


@pytest.mark.parametrize(
    ("answers", "reference", "mark", "issued"),
    [
        (DIVIDEND, "58.00", ["bd"], 1_000_000),
        (DIVIDEND | {"kind": "advance_dividend"}, "58.00", ["bzd"], 1_000_000),
        (RIGHTS, "56.00", ["bp"], 1_000_000),
        ({"kind": "share_dividend", "new_shares": 100_000, **DAYS}, "54.55", ["bd"], 1_000_000),
        (SPLIT, "6.00", ["pw"], 10_000_000),
        (
            SPLIT | {"kind": "reverse_split", "shares": 4, "new_shares": 1},
            "240.00",
            ["pw"],
            250_000,
        ),
        ({"kind": "spin_off", "factor": "0.75", **DAYS}, "45.00", ["bs"], 1_000_000),
        (BONUS, "24.00", [], 1_000_000),
    ],
)
def test_an_action_takes_effect_after_its_last_day(floor, answers, reference, mark, issued):
    share = floor.list("ABC")
    action = confirm(floor, **answers)
    assert (action.last_day, action.ex_day) == (date(2026, 12, 22), date(2026, 12, 23))
    assert action.resolution.case.answers["reference"] == f"{reference}\N{NO-BREAK SPACE}PLN"
    floor.rig.send(order("resting", price="59.00", symbol="ABC", validity="gtc"))
    floor.at("2026-12-22T17:00")
    assert (floor.quote("ABC")["bids"], marked("ABC")) == ([["59.00", 10, 1]], [])
    floor.at(EX_DAY)
    quote = floor.quote("ABC")
    assert (quote["bids"], quote["reference"], marked("ABC")) == ([], reference, mark)
    share.refresh_from_db()
    assert (share.issued, share.reference) == (issued, money.parse(reference))
    assert share.adjustments.get().ratio == Fraction(reference) / 60
    assert CorporateAction.objects.get().state == "applied"
    floor.at("2026-12-28T10:00")
    assert marked("ABC") == []


def test_the_issuer_sees_what_a_right_is_worth_at_the_latest_price(floor):
    floor.list("ABC", reference="59.00")
    floor.trade("ABC", "60.00")
    assert notify(floor, **RIGHTS).answers["right"] == "4.00\N{NO-BREAK SPACE}PLN"


def test_a_record_day_without_settlement_counts_as_the_one_before(floor):
    floor.list("ABC")
    assert confirm(floor, **DIVIDEND | {"record_day": "2026-12-27"}).last_day == date(2026, 12, 21)


def test_a_fund_distributes_income_and_nothing_else(floor):
    floor.list("ABC", "main.etf")
    assert refusal(notify, floor, **SPLIT).reason == "incomplete"
    confirm(floor, **DIVIDEND | {"kind": "distribution"})
    floor.at(EX_DAY)
    assert (floor.quote("ABC")["reference"], marked("ABC")) == ("58.00", ["bd"])


def test_a_worker_that_was_down_applies_it_from_the_real_close_and_once(floor):
    share = floor.list("ABC")
    floor.trade("ABC", "61.00")
    floor.propose(notify(floor, **SPLIT), waivers={"notice": "Known."})
    floor.set_clock("2026-12-29T10:00")
    instruments.update_listing(share, market_makers=["A"])
    floor.rig.restart()
    floor.at()
    tables.clear(SHARD)
    floor.at()
    share.refresh_from_db()
    assert floor.quote("ABC")["reference"] == "6.10"
    assert share.issued == floor.rig.engine.facts("ABC")[0].issued == 10_000_000


def test_a_foreign_dividend_is_converted_at_the_rate_of_its_last_day(floor):
    floor.list("ABC")
    rates.record([rates.Quote(date(2026, 12, 21), "EUR", Decimal("4.20"))], None)
    case = confirm(floor, **DIVIDEND | {"amount": "0.50", "currency": "EUR"}).resolution.case
    assert case.answers["reference"].startswith("57.90")
    floor.at("2026-12-22T12:00")
    assert [need.title for need in navigation.needs(floor.officer)] == [
        "Enter today's NBP rate for EUR"
    ]
    rates.record([rates.Quote(date(2026, 12, 22), "EUR", Decimal("4.30"))], None)
    floor.at()
    assert not list(navigation.needs(floor.officer))
    floor.at(EX_DAY)
    assert floor.quote("ABC")["reference"] == "57.85"


def test_a_session_that_the_board_cancels_moves_the_dates(floor):
    floor.list("ABC")
    confirm(floor, **DIVIDEND)
    rules.amend_calendar(date(2026, 12, 23), is_open=False, source="Resolution 1/2026")
    floor.at()
    floor.at("2026-12-22T10:00")
    assert (floor.quote("ABC")["reference"], marked("ABC")) == ("58.00", ["bd"])
    assert "ABC: Dividend: new dates" in announced("ABC")


def test_bonus_shares_that_halve_the_price_mean_weekly_auctions_until_they_list(floor):
    share = floor.list("ABC", "main.wig20")
    confirm(floor, **BONUS)
    floor.at(EX_DAY)
    assert floor.quote("ABC")["class"] == "main.shares.one_auction"
    floor.at("2027-01-11T00:01")
    instruments.update_listing(share, issued=2_500_000)
    assert floor.phase("ABC") == "closed"
    assert floor.phase("ABC", "2027-01-11T10:00") == "opening_call"
    assert floor.phase("ABC", "2027-01-12T10:00") == "continuous"
    assert floor.quote("ABC")["class"] == "main.wig20"


def test_one_bonus_share_for_each_leaves_the_trading_system_alone(floor):
    floor.list("ABC")
    confirm(floor, **BONUS | {"new_shares": 1_000_000})
    assert floor.phase("ABC", EX_DAY) == "continuous"


def test_bonus_shares_below_a_grosz_suspend_trading_until_they_list(floor):
    floor.list("ABC", reference="0.02")
    action = confirm(floor, **BONUS)
    assert floor.phase("ABC", EX_DAY) == "suspended"
    floor.at("2026-12-28T07:00")
    aftermath.note_new_shares(action, floor.officer)
    assert floor.phase("ABC", "2026-12-28T10:00") == "continuous"
    assert floor.quote("ABC")["reference"] == "0.01"
    assert refusal(aftermath.note_new_shares, action, floor.officer).reason == "not_awaited"


def test_a_split_below_a_grosz_is_designated_until_a_reverse_split(floor):
    share = floor.list("ABC", reference="0.05")
    confirm(floor, **SPLIT)
    assert (floor.phase("ABC", EX_DAY), marked("ABC")) == ("suspended", ["23"])
    reverse = {"kind": "reverse_split", "record_day": "2026-12-29", "shares": 100, "new_shares": 1}
    assert confirm(floor, **reverse).resolution.case.answers["reference"].startswith("0.50")
    assert (floor.phase("ABC", "2026-12-29T10:00"), marked("ABC")) == ("continuous", ["pw"])
    share.refresh_from_db()
    assert (share.reference, share.issued) == (money.parse("0.50"), 100_000)
    assert {
        "Trading in ABC is suspended from 23 Dec 2026",
        "Trading in ABC resumes on 29 Dec 2026",
    } <= set(announced("ABC"))


def test_the_rights_start_from_the_shares_last_close(floor):
    floor.list("ABC")
    confirm(floor, **RIGHTS)
    floor.list("ABCPP", "main.rights", "3.00", first_day=date(2026, 12, 28))
    floor.at(EX_DAY)
    floor.trade("ABC", "58.00")
    floor.at("2026-12-28T08:30")
    assert floor.quote("ABCPP")["reference"] == "4.50"


def test_an_officer_waives_some_steps_with_a_public_reason(floor):
    floor.list("ABC")
    case = notify(floor, **DIVIDEND)
    assert refusal(floor.propose, case, terms={"waive_orders": True}).reason == "incomplete"
    floor.propose(case, terms={"waive_orders": True, "waiver_reason": "It is small."})
    carrying_out.waive(CorporateAction.objects.get(), floor.officer, ["mark"], "As above.")
    floor.rig.send(order("resting", price="57.00", symbol="ABC", validity="gtc"))
    floor.at(EX_DAY)
    quote = floor.quote("ABC")
    assert (quote["bids"], quote["reference"], marked("ABC")) == ([["57.00", 10, 1]], "58.00", [])


def test_waiving_every_step_calls_the_action_off_until_its_close(floor):
    floor.list("ABC")
    bonus, dividend = confirm(floor, **BONUS), confirm(floor, **DIVIDEND)
    carrying_out.waive(bonus, floor.officer, ["orders", "reference"], "The court refused it.")
    floor.set_clock("2026-12-22T17:05")
    assert refusal(carrying_out.waive, dividend, floor.officer, ["mark"], "x").reason == "too_late"
    assert (floor.phase("ABC", EX_DAY), floor.quote("ABC")["reference"]) == ("continuous", "58.00")


def test_a_correction_replaces_the_earlier_notice_and_a_repeat_is_refused(floor):
    floor.list("ABC")
    earlier = confirm(floor, **DIVIDEND | {"amount": ""})
    assert unmet(floor, **DIVIDEND) == ["new"]
    confirm(floor, **DIVIDEND, corrects=earlier.pk)
    floor.at(EX_DAY)
    assert (floor.quote("ABC")["reference"], marked("ABC")) == ("58.00", ["bd"])
    assert set(CorporateAction.objects.values_list("state", flat=True)) == {"applied", "replaced"}


@pytest.mark.parametrize(
    ("answers", "keys"),
    [
        (DIVIDEND | {"record_day": "2026-12-22"}, ["in_time"]),
        (DIVIDEND | {"payment_day": "2026-12-23"}, ["payment"]),
        (SPLIT | {"record_day": "2026-12-28"}, []),
        (SPLIT, ["notice"]),
        (SPLIT | {"record_day": "2026-12-28", "shares": 10}, ["ratio"]),
        (BONUS | {"record_day": "2026-12-29"}, ["notice"]),
        (BONUS | {"record_day": "2026-12-30"}, []),
    ],
)
def test_the_form_says_what_is_wrong_with_the_terms(floor, answers, keys):
    floor.list("ABC")
    assert unmet(floor, **answers) == keys


def test_a_notice_cannot_be_confirmed_once_the_right_has_gone(floor):
    floor.list("ABC")
    case = notify(floor, **DIVIDEND)
    floor.at(EX_DAY)
    assert refusal(floor.propose, case).reason == "overtaken"


def test_staff_enter_an_action_for_an_issuer_without_an_account(floor):
    floor.list("ABC", issuer=None)
    case = services.open_case(KEY, floor.officer, {"instrument": "ABC", **DIVIDEND})
    complete_with_placeholders(case, floor.officer)
    services.submit(case, floor.officer)
    floor.propose(case)
    floor.at(EX_DAY)
    assert floor.quote("ABC")["reference"] == "58.00"


def test_a_later_split_is_not_taken_for_the_listing_of_bonus_shares(floor):
    share = floor.list("ABC")
    confirm(floor, **BONUS)
    confirm(floor, **SPLIT | {"record_day": "2026-12-29"})
    floor.at("2026-12-29T10:00")
    floor.at("2026-12-30T10:00")
    assert floor.quote("ABC")["class"] == "main.shares.one_auction"
    instruments.update_listing(share, issued=25_000_000)
    floor.at()
    floor.at("2027-01-04T10:00")
    assert floor.quote("ABC")["class"] == "main.shares"


def test_rights_listed_on_the_morning_of_their_first_day_start_from_the_shares_close(floor):
    floor.list("ABC")
    confirm(floor, **RIGHTS)
    floor.at(EX_DAY)
    floor.trade("ABC", "58.00")
    floor.at("2026-12-28T07:00")
    floor.list("ABCPP", "main.rights", "3.00", first_day=date(2026, 12, 28))
    floor.at()
    floor.at("2026-12-28T08:30")
    assert floor.quote("ABCPP")["reference"] == "4.50"
