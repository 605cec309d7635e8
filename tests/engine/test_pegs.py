"""Detailed Rules IV § 19."""

import pytest

from tests.engine.market import Market


@pytest.fixture
def market():
    market = Market()
    market.sell("leader", 10, "61")
    return market


def sellers(market, qty):
    return [sell for _, sell, _, _ in market.buy("taker", qty, "62").trades]


def test_a_peg_stops_at_its_cap_and_follows_again_when_the_leader_returns(market):
    market.sell("peg", 5, "60.50", type="peg")
    market.sell("better", 10, "60.20")
    assert market["asks"] == [["60.20", 10], ["60.50", 5], ["61.00", 10]]
    market.cancel("better")
    assert market["asks"] == [["61.00", 15]]


def test_a_peg_loses_its_time_at_each_move_and_pegs_keep_their_order(market):
    market.sell("p1", 5, type="peg")
    market.sell("p2", 5, type="peg")
    market.sell("later", 10, "61")
    market.sell("better", 10, "60.50")
    market.cancel("better")
    assert sellers(market, 30) == ["leader", "later", "p1", "p2"]


def test_a_peg_keeps_its_price_while_one_order_sweeps(market):
    market.sell("peg", 5, type="peg")
    market.sell("worse", 10, "61.50")
    assert market.buy("b1", 12, "61").trades[-1] == ("b1", "peg", 2, "61.00")
    assert market["asks"] == [["61.50", 13]]


def test_pegs_do_not_follow_each_other_or_a_market_order(market):
    market.sell("p1", 5, type="peg")
    market.sell("p2", 5, type="peg")
    market.sell("unpriced", 5, type="market")
    assert market.cancel("leader").removed == {
        "leader": "cancelled",
        "p1": "peg_void",
        "p2": "peg_void",
    }
    assert market.tries.sell("p3", 5, type="peg").reason == "nothing_to_peg"


@pytest.mark.parametrize(
    "interrupt",
    [lambda m: m.at("16:50"), lambda m: m.do("suspend"), lambda m: m.buy("b1", 99, "65")],
    ids=["closing call", "suspension", "halting"],
)
def test_a_peg_lapses_when_continuous_trading_stops(interrupt):
    market = Market()
    market.sell("leader", 10, "64")
    market.sell("peg", 5, type="peg", validity="gtc")
    assert interrupt(market).removed == {"peg": "peg_void"}


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [(None, "60.50", True), ("60.50", "61", True), (None, "61.50", False), ("61.50", "60", False)],
)
def test_a_new_cap_costs_priority_only_if_it_binds_before_or_after(market, old, new, kept):
    market.sell("peg", 5, old, type="peg")
    market.sell("later", 10, "61")
    market.modify("peg", price=new)
    assert sellers(market, 25)[1] == ("peg" if kept else "later")


def test_a_peg_follows_a_leader_that_is_modified_or_expires(market):
    market.sell("timed", 10, "60.50", validity="gtt", until="2026-12-21T11:00:00")
    market.sell("peg", 5, type="peg")
    market.modify("timed", price="60.70")
    assert market["asks"][0] == ["60.70", 15]
    market.at("11:00")
    assert market["asks"] == [["61.00", 15]]
