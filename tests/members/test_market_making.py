from datetime import date

import pytest

from exchange.board.models import PublicNotice
from exchange.engine import commands
from exchange.rulebook.money import parse
from exchange.trading import outbox
from exchange.trading.demo import fictional_isin
from exchange.trading.models import Instrument
from members import listing_conditions
from members.market_making import agreements, measuring, reliefs
from members.models import Presence
from tests import people
from tests.members.firm import Firm
from tests.members.session import refusal

pytestmark = pytest.mark.django_db(databases="__all__")

MAKER = {"account": "market_maker"}
TUESDAY = "2026-12-22T"
OWN_FIGURES = {"market": "main", "instrument": "DEMO", "presence": 60, "qty": 10, "spread": "2,5"}


def quote(session, firm, bid="59.00", ask="61.00", qty=100, **terms):
    for side, price in (("buy", bid), ("sell", ask)):
        assert session.enter(firm, side, qty, price, **MAKER, **terms) is None


def tuesday(session):
    """The day's figures, with times to the nearest minute."""
    session.at(f"{TUESDAY}18:00")
    measuring.measure()
    day = Presence.objects.get(day=date(2026, 12, 22))
    day.present, day.quoted = (round(ms / 60_000) for ms in (day.present_ms, day.quoted_ms))
    return day


def names():
    return Instrument.objects.get(symbol="DEMO").market_makers


def test_only_an_agreement_opens_its_account_type(session, firm):
    assert session.enter(firm, **MAKER)[0] == "not_market_maker"
    firm.make_market("demo")
    assert (session.enter(firm, **MAKER), names()) == (None, ["AAA"])
    assert session.enter(firm, account="issuer_market_maker")[0] == "not_market_maker"
    refusal(firm.make_market, "DEMO")


def test_orders_lapse_at_five_past_five_on_the_last_day_without_any_job(session, firm):
    firm.make_market("DEMO", last_day="2026-12-27")  # The last session is on the 23rd.
    for account in ("market_maker", "own"):
        session.enter(firm, account=account, validity="gtc")
    session.at("2026-12-23T17:04", sweep=False)
    assert len(session.resting(firm)) == 2
    session.at("2026-12-23T17:05", sweep=False)
    assert session.resting(firm) == [("DEMO", "own")]
    agreements.follow_the_calendar()
    agreements.follow_the_calendar()
    assert names() == []
    assert PublicNotice.objects.filter(title__contains="stopped making a market").count() == 1
    session.at("2026-12-28T10:00")
    assert session.enter(firm, **MAKER)[0] == "not_market_maker"


def test_the_board_suspends_an_agreement_until_the_market_maker_explains(session, firm):
    agreement = firm.make_market("DEMO")
    quote(session, firm)
    firm.decide(firm.move("market_making_measure", agreement=agreement, measure="suspend"))
    assert (session.resting(firm), names()) == ([], [])
    firm.decide(firm.file("market_making_resumption", explanation="A fault, now mended."))
    assert session.enter(firm, **MAKER) is None
    firm.decide(firm.move("market_making_measure", agreement=agreement, measure="end"))
    assert session.resting(firm) == []


def test_an_issuers_market_maker_gives_five_days_notice_and_rests_thirty(session, firm):
    refusal(firm.file, "issuer_market_making", first_day="2026-12-25", **OWN_FIGURES)
    firm.file("issuer_market_making", first_day="2026-12-26", **OWN_FIGURES)
    assert session.enter(firm, account="issuer_market_maker") is not None
    session.at("2026-12-28T10:00")
    assert session.enter(firm, account="issuer_market_maker") is None
    firm.file("market_making_amendment", qty=25)
    assert firm.member.agreements.get().obligation.qty == 25
    firm.file("market_making_end", last_day="2026-12-28")
    refusal(firm.file, "issuer_market_making", first_day="2027-01-27", **OWN_FIGURES)
    firm.file("issuer_market_making", first_day="2027-01-28", **OWN_FIGURES)


def test_an_etf_waits_for_an_agreement_that_follows_it_onto_the_market(session, firm):
    isin = fictional_isin("FUND")
    [needed] = listing_conditions.conditions(issuer=None, market="main", kind="etf", isin=isin)
    assert not needed.holds()
    firm.make_market(isin, row="etf")
    assert needed.holds()
    session.rig.list("FUND", "main.etf")
    agreements.follow_the_calendar()
    assert session.enter(firm, symbol="FUND", **MAKER) is None


def test_quoting_all_day_is_470_minutes_and_both_auctions(session, firm):
    firm.make_market("DEMO", standard="incentive")
    session.at(f"{TUESDAY}08:54")
    quote(session, firm, qty=130)
    day = tuesday(session)
    assert (day.minutes["due"], day.percent["present"], day.required_percent) == (470, 100, 80)
    assert (day.auctions, day.auctions_attended, day.met) == (2, 2, True)


def test_orders_entered_under_five_minutes_before_the_opening_miss_it(session, firm):
    firm.make_market("DEMO")
    session.at(f"{TUESDAY}08:56")
    quote(session, firm)
    day = tuesday(session)
    assert (day.percent["present"], day.auctions_attended, day.met) == (100, 1, False)


def test_a_trade_that_leaves_too_little_ends_the_presence(session, firm):
    firm.make_market("DEMO")
    session.at(f"{TUESDAY}10:00")
    quote(session, firm)
    session.at(f"{TUESDAY}11:00")
    measuring.measure()  # A run in between changes nothing.
    session.enter(Firm(firm.office), "sell", 16, "59.00")  # 84 × 59 is under PLN 5,000.
    day = tuesday(session)
    assert (day.present, day.quoted, day.met) == (60, 410, False)


def test_orders_on_the_firms_ordinary_account_do_not_count(session, firm):
    firm.make_market("DEMO")
    session.at(f"{TUESDAY}10:00")
    session.enter(firm, "buy", 100, "59.00", **MAKER)
    session.enter(firm, "sell", 100, "61.00", account="own")
    assert tuesday(session).quoted == 0


def test_the_days_first_change_of_static_collars_eases_the_duty_for_half_an_hour(session, firm):
    firm.make_market("DEMO", liquid=True)
    session.at(f"{TUESDAY}10:00")
    quote(session, firm, "57.00", "63.00", qty=50)
    for moment in ("11:00", "14:00"):
        session.at(TUESDAY + moment)
        outbox.decide(commands.SetCollars("DEMO", static=(parse(50), parse(70))))
    day = tuesday(session)
    assert (day.minutes["stressed"], day.present) == (30, 30)
    assert PublicNotice.objects.filter(title__startswith="Stressed").count() == 1


def test_exceptional_circumstances_and_exemptions_are_left_out_of_the_session(session, firm):
    agreement, chair = firm.make_market("DEMO"), people.api(people.user("chair"))
    firm.decide(
        firm.file(
            "market_making_exemption",
            cause="A move.",
            remedy="Hurry.",
            first_day="2026-12-23",
            last_day="2026-12-23",
        )
    )
    session.at(f"{TUESDAY}10:00")
    reliefs.report(firm.supervisor, agreement, "Our systems are down.", 45)
    session.at(f"{TUESDAY}12:00")
    url = "/api/v1/market-making-reliefs/"
    relief = chair.post(url, {"kind": "exceptional", "reason": "A blackout."}, format="json").json()
    session.at(f"{TUESDAY}13:00")
    assert people.api(firm.supervisor).post(f"{url}{relief['id']}/end/").status_code == 403
    chair.post(f"{url}{relief['id']}/end/")
    assert tuesday(session).minutes == {"due": 365, "stressed": 0, "exempt": 105}
    session.at("2026-12-23T18:00")
    measuring.measure()
    wednesday = people.api(firm.trader).get("/api/v1/market-making-days/").json()["results"][0]
    assert (wednesday["due_ms"], wednesday["auctions"], wednesday["met"]) == (0, 0, True)


def test_in_the_single_price_system_the_calls_are_the_session(session, firm):
    session.rig.list("CALLS", "main.shares.two_auctions")
    firm.make_market("CALLS")
    session.at(f"{TUESDAY}08:30")
    quote(session, firm, symbol="CALLS")
    day = tuesday(session)
    assert (day.auctions, day.auctions_attended, day.met) == (2, 2, True)
