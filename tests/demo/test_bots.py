import pytest

from exchange.engine import commands, events
from exchange.rulebook import money
from exchange.trading.demo.blotter import Blotter
from exchange.trading.demo.catalogue import SPECIMENS
from tests.demo.floor import Floor
from tests.trading.rig import order

LADDER_AND_CROSS = 6 + 6 + 2


@pytest.fixture
def floor(seeded):
    return Floor("2026-12-21T10:00:00")


def test_every_call_shows_a_theoretical_price_and_volume(seeded):
    floor = Floor("2026-12-21T08:59:00")
    floor.turns(5)
    for quote in floor.quotes().values():
        assert quote.bids
        assert quote.asks
        if quote.phase == "opening_call":
            assert quote.top
            assert quote.tov
    assert floor.refusals == []


def test_a_whole_day_trades_every_instrument_with_no_refusal_halting_or_wash_trade(seeded):
    floor = Floor("2026-12-21T08:59:00")
    floor.turns(20)
    for at, turns in [("09:10", 500), ("11:05", 50), ("16:55", 30), ("17:03", 30), ("17:30", 2)]:
        floor.move_clock(f"2026-12-21T{at}:00")
        floor.turns(turns)
        assert max(floor.resting().values()) <= LADDER_AND_CROSS
    assert floor.refusals == []
    assert {trade.symbol for trade in floor.trades()} == {each.symbol for each in SPECIMENS}
    assert {trade.kind for trade in floor.trades()} == {"auction", "continuous", "at_last"}
    assert all(trade.buy_member != trade.sell_member for trade in floor.trades())
    assert "halted" not in {e.phase for e in floor.events if isinstance(e, events.PhaseChanged)}

    floor.move_clock("2026-12-28T09:30:00")
    floor.turns(3)
    assert min(floor.resting().values()) > 0


def test_a_turn_takes_a_few_commands(floor):
    floor.turns(3)
    before = floor.sent
    floor.turns(100)
    assert 100 <= floor.sent - before <= 350


def test_restarts_and_lost_messages_leave_no_orders_behind(floor):
    for _ in range(3):
        floor.turns(10)
        floor.restart_bots()
        floor.turns(10)
        floor.mail = [(code, {"event": "resync"}) for code in floor.blotters]
    floor.turns(1)
    assert max(floor.resting().values()) <= LADDER_AND_CROSS


def test_orders_frozen_by_a_suspension_are_replaced_after_it(floor):
    floor.turns(2)
    floor.apply(commands.Suspend("DEMO", cancel_orders=False, entry="closed"))
    floor.restart_bots()
    floor.turns(2)
    floor.apply(commands.Resume("DEMO"))
    floor.turns(2)
    assert 0 < floor.resting()["DEMO"] <= LADDER_AND_CROSS


def test_the_ladder_follows_the_chair_to_a_new_reference(floor):
    floor.turns(60)
    floor.apply(commands.SetReference("DEMO", money.parse("30.00")))
    floor.turns(2)
    quote = floor.quotes()["DEMO"]
    assert quote.phase == "continuous"
    assert money.parse("29") < quote.bids[0][0] < quote.asks[0][0] < money.parse("31")


def test_a_persons_order_inside_the_spread_is_soon_filled(floor):
    floor.turns(1)
    best_bid = floor.quotes()["DEMO"].bids[0][0]
    floor.apply(order("mine", price=money.to_text(best_bid + money.parse("0.04")), member="IMAG"))
    floor.turns(100)
    assert [trade.qty for trade in floor.trades() if trade.buy_member == "IMAG"] == [10]


def test_a_stopped_firm_does_not_hammer_and_comes_back_once_released(floor):
    floor.apply(commands.StopMember("AUTO"))
    floor.turns(2)
    refused = len(floor.refusals)
    floor.turns(10)
    assert len(floor.refusals) < refused + 10
    floor.apply(commands.ReleaseMember("AUTO"))
    floor.turns(25)
    assert min(floor.resting().values()) > 2


def test_an_unknown_outcome_makes_a_firm_start_that_instrument_anew():
    sent = []
    blotter = Blotter(sent.append)
    blotter.start_anew("DEMO")
    blotter.enter("DEMO", "buy", money.parse("60"), 10)
    assert blotter.knows("DEMO")
    blotter.hear({**sent[-1], "event": "answer", "outcome": "unknown", "reason": "outcome_unknown"})
    assert not blotter.knows("DEMO")
