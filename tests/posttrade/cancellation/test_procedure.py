from datetime import date

import pytest

from exchange import rulebook
from exchange.accounts.roles import Role
from exchange.board.models import PublicNotice, RegulatorNotice
from exchange.posttrade.cancellation import applications, conditions, services
from exchange.posttrade.models import ClearingFile, Party
from exchange.posttrade.notes import clearing
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook.money import parse
from exchange.trading.models import Trade
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")
MONDAY = date(2026, 12, 21)


def standing():
    return sorted(Trade.objects.standing().values_list("number", flat=True))


def state(case):
    services.sweep()
    case.refresh_from_db()
    return case.state


@pytest.fixture
def bondspot(market):
    market.rig.list("BS", "bondspot.debt", "100.00", par=parse(1000))
    return market


@pytest.mark.parametrize(
    ("class_key", "price", "low", "high"),
    [
        ("main.shares", "60", "54.60", "65.40"),  # 1.5 x 6%
        ("main.wig20", "100", "95.50", "104.50"),  # 1.5 x 3%
        ("main.debt", "100", "97", "103"),  # 1.5 x 2 points
        ("main.shares.two_auctions", "10", "9.20", "10.80"),
        ("newconnect.shares", "10", "9", "11"),
    ],
)
def test_the_no_cancellation_range_is_each_markets_own(class_key, price, low, high):
    rules = rulebook.load().rules(class_key, MONDAY)
    assert conditions.no_cancellation_range(rules, parse(price)).bounds == (parse(low), parse(high))


@pytest.mark.parametrize(
    ("agreed", "silent", "is_met"),
    [
        ((50, 40), (10,), True),
        ((50, 39), (11,), False),
        ((50, 48), (1, 1), False),  # half is not more than half
        ((50, 47, 1), (1, 1), True),
    ],
)
def test_consent_needs_more_than_half_with_90_percent_of_the_volume(agreed, silent, is_met):
    parties = [Party(volume=volume, consents=True, has_veto=False) for volume in agreed]
    parties += [Party(volume=volume, has_veto=False) for volume in silent]
    assert conditions.tally(parties).is_met is is_met


def test_every_trade_from_the_order_to_the_notice_goes(slip):
    case = slip.apply("A")
    slip.trade("C", "B", 5, "11.50", "NEW")
    slip.trade("C", "D", 1, "60.00")
    services.announce(case, slip.chair)
    slip.trade("C", "D", 1, "11.00", "NEW")
    assert (case.trades, case.range_low, case.range_high) == ([2, 3], parse(9), parse(11))
    with pytest.raises(Refusal, match="not open"):
        services.cancel(case, slip.chair)

    slip.consent(case, "B")  # two of three, with 205 of 210
    services.cancel(case, slip.chair)
    slip.settle()
    assert standing() == [1, 4, 5]
    published = " ".join(f"{each.title} {each.body}" for each in PublicNotice.objects.all())
    assert "9.00 to 11.00" in published
    assert "Cancelled trades: 2, numbered from 2 to 3" in published
    assert "AA" not in published
    assert slip.supervisor["A"].organisation.name not in published


def test_a_trade_at_the_edge_of_the_range_stands(market):
    market.rig.list("NEW", "newconnect.shares", "10.00", band=1)
    market.trade("A", "B", 100, "11.00", "NEW")
    with pytest.raises(Refusal, match=r"9\.00 to 11\.00.*§ 90"):
        market.apply("A")


def test_a_stop_order_that_the_error_sets_off_can_carry_it_past_the_range(market):
    market.rig.list("NEW", "newconnect.shares", "10.00", band=1)
    market.enter("B", "sell", 10, "10.50", "NEW")
    market.enter("B", "sell", 10, "11.50", "NEW")
    market.enter("C", "buy", 10, "11.50", "NEW", type="stop_limit", stop="10.50")
    market.enter("A", "buy", 10, "10.50", "NEW")
    assert market.announced("A").trades == [1, 2]


def test_only_the_members_supervising_broker_applies_and_only_for_fifteen_minutes(slip):
    note = slip.note("A")
    trader = people.user(Role.TRADER, of=slip.supervisor["A"].organisation)
    for person in (trader, slip.supervisor["B"]):
        with pytest.raises(Forbidden):
            applications.apply(note, person, mistake="limit")
    slip.at("10:19")
    case = slip.apply("A")
    with pytest.raises(Refusal, match="already being heard"):
        slip.apply("A")
    services.withdraw(case, slip.supervisor["A"])
    slip.at("10:21")
    with pytest.raises(Refusal, match=r"ended at 10:20.*§ 85\(1\)"):
        slip.apply("A")


def test_an_application_and_the_clearing_file_wait_for_each_other(slip):
    case = slip.apply("A")
    slip.at("18:05")
    clearing.issue_due()
    assert not ClearingFile.objects.exists()
    services.refuse(case, slip.chair, "Too late to undo.")
    clearing.issue_due()
    assert ClearingFile.objects.get().cancelled == 0


def test_a_trade_that_has_gone_for_clearing_stays(slip):
    clearing.issue_now(MONDAY, slip.chair)
    with pytest.raises(Refusal, match=r"§ 85\(2\)"):
        slip.apply("A")


def test_everybody_in_an_auction_must_consent(market):
    market.rig.list("NEW", "newconnect.shares", "10.00", band=1)
    market.at("2026-12-22T08:45")
    for who, side, qty in (("B", "sell", 99), ("C", "sell", 1), ("A", "buy", 100)):
        market.enter(who, side, qty, "11.50", "NEW")
    market.at("2026-12-22T09:05")
    case = market.announced("A")
    market.consent(case, "B")
    assert case.consented_at is None
    market.consent(case, "C")
    assert case.consented_at


def test_silence_for_thirty_minutes_refuses_it_unless_the_chair_gave_more(slip):
    case = slip.announced("A")
    slip.at("10:34")
    services.extend(case, slip.chair, 10, "A line is down.")
    slip.at("10:44")
    assert state(case) == "announced"
    slip.at("10:46")
    with pytest.raises(Refusal, match="not open"):
        slip.consent(case, "B")
    assert (state(case), standing()) == ("refused", [1, 2])


def test_a_suspension_outlasts_the_decision_by_thirty_minutes(slip):
    case = slip.announced("A")
    services.suspend(case, slip.chair)
    slip.at("10:10")
    slip.enter("C", "buy", 1, "9.90", "NEW")
    services.refuse(case, slip.chair, "The order was meant.")
    slip.at("10:39")
    assert slip.quote("NEW").phase == "suspended"
    slip.at("10:41")
    assert (slip.quote("NEW").phase, len(slip.quote("NEW").bids)) == ("continuous", 1)


def test_the_regulator_gets_the_application_and_its_explanation(slip):
    case = slip.apply("A")
    services.withdraw(case, slip.supervisor["A"])
    services.explain(case, slip.supervisor["A"], "A digit slipped.")
    first, second = RegulatorNotice.objects.filter(source__endswith="§ 89(5)").order_by("pk")
    assert "of AA" in first.body
    assert "A digit slipped." in second.body


def test_bondspot_has_no_range_and_asks_only_the_other_side(bondspot):
    bondspot.trade("A", "B", 100, "100.01", "BS")
    bondspot.trade("C", "D", 100, "100.00", "BS")
    bondspot.at("10:29")
    case = bondspot.announced("A")
    assert not PublicNotice.objects.exists()
    bondspot.consent(case, "B")
    services.cancel(case, bondspot.chair)
    bondspot.settle()
    assert standing() == [2]
    assert PublicNotice.objects.get().title == "Trades in BS are cancelled"


def test_bondspot_takes_later_trades_too_only_with_their_parties(bondspot):
    bondspot.trade("A", "B", 100, "100.01", "BS")
    bondspot.trade("C", "D", 1000, "100.00", "BS")
    case = bondspot.apply("A")
    services.announce(case, bondspot.chair, later_trades=True)
    bondspot.consent(case, "CD")  # three of four, with 95% of the volume
    assert case.consented_at is None
    bondspot.consent(case, "B")
    assert (case.trades, bool(case.consented_at)) == ([1, 2], True)


def test_bondspots_limits_are_cut_short_by_the_close(bondspot):
    bondspot.at("16:55")
    bondspot.trade("A", "B", 100, "100.01", "BS")
    case = bondspot.announced("A")
    bondspot.consent(case, "B")
    bondspot.at("17:16")
    with pytest.raises(Refusal, match=r"17:15.*§ 32\(1\)"):
        bondspot.apply("B")
    bondspot.at("17:44")
    assert state(case) == "announced"
    bondspot.at("17:46")
    assert state(case) == "refused"
