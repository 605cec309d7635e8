"""ATS Trading Rules § 91a-91f."""

import pytest

from exchange.accounts.roles import Role
from exchange.trading.models import Trade
from tests import people
from tests.posttrade.special.dealing import made, pages, reason

pytestmark = pytest.mark.django_db(databases="__all__")


def apply(market, firm, order, **changes):
    terms = {"qty": 2000, "price": "61.00", "settles_on": "2026-12-23", "reasons": "A slip."}
    return market.act(firm.supervisor, "correct", order, **terms | changes)


def agreed(market, order, **changes):
    made(apply(market, market.seller, order, **changes))
    return made(apply(market, market.buyer, order, **changes))


def decide(correction, role=Role.CHAIR, approve=True):
    path = f"/api/v1/block-corrections/{correction['id']}/decide/"
    return people.api(people.user(role)).post(path, {"approve": approve, "reason": "Both agree."})


def enter(firm, correction):
    return firm.trader.post(f"block-corrections/{correction['id']}/enter/")


def standing(market):
    market.catch_up()
    return list(Trade.objects.standing().special().values_list("price", flat=True))


def test_the_new_trade_takes_the_old_ones_place(market):
    correction = agreed(market, market.block())
    assert reason(enter(market.seller, correction)) == "wrong_state"
    made(decide(correction))
    made(enter(market.buyer, correction))
    assert reason(enter(market.buyer, correction)) == "nothing_to_enter"
    assert standing(market) == [600_000]
    made(enter(market.seller, correction))
    assert standing(market) == [610_000]
    assert [trade.buy_member for trade in Trade.objects.special()] == ["BBB", "BBB"]
    assert market.seller.trader.results("block-corrections/")[0]["status"] == "done"


def test_the_applications_must_match_and_come_from_supervising_brokers(market):
    order = market.block()
    terms = {"qty": 2000, "price": "61.00", "settles_on": "2026-12-23", "reasons": "A slip."}
    assert market.act(market.seller.trader, "correct", order, **terms).status_code == 403
    correction = made(apply(market, market.seller, order))
    assert reason(apply(market, market.buyer, order, qty=2001)) == "terms_differ"
    assert reason(decide(correction)) == "wrong_state"


def test_each_party_has_15_minutes_to_apply_and_15_to_trade(market):
    slow, quick = market.block(), market.block()
    made(apply(market, market.seller, slow))
    market.at("10:14")
    correction = agreed(market, quick)
    made(decide(correction))
    market.at("10:16")
    assert reason(apply(market, market.buyer, slow)) == "too_late"
    made(enter(market.seller, correction))
    market.at("10:30")
    assert reason(enter(market.buyer, correction)) == "wrong_state"
    assert standing(market) == [600_000, 600_000]


def test_a_refusal_leaves_the_trade(market):
    correction = agreed(market, market.block())
    assert decide(correction, Role.BOARD_MEMBER).status_code == 403
    assert made(decide(correction, approve=False))["status"] == "refused"
    assert reason(enter(market.seller, correction)) == "wrong_state"


def test_some_blocks_cannot_be_corrected(market):
    market.list("X", "bondspot.debt")
    assert (
        reason(apply(market, market.seller, market.block(symbol="X", price="100"))) == "not_offered"
    )
    same_day = market.block(settles_on="2026-12-21")
    assert reason(apply(market, market.seller, same_day)) == "not_correctable"
    market.at("16:31")
    assert reason(apply(market, market.seller, market.block())) == "not_correctable"


def test_on_globalconnect_the_board_can_allow_a_late_one(market):
    market.list("X", "globalconnect.shares", "60.00")
    order = market.block(symbol="X")
    market.at("11:00")
    correction = agreed(market, order)
    assert decide(correction).status_code == 403
    assert made(decide(correction, Role.BOARD_MEMBER))["status"] == "approved"


def test_a_sponsored_clients_trade_needs_its_explanation(market):
    order = market.block(by=market.seller.sponsor(7001))
    assert "client_reasons" in apply(market, market.seller, order).json()["fields"]
    made(apply(market, market.seller, order, client_reasons="We mistyped."))


def test_reasons_reach_the_regulator_and_not_the_other_party(market):
    regulator = people.user(Role.REGULATOR)
    correction = made(apply(market, market.seller, market.block(), reasons="private-slip"))
    path = f"/blocks/corrections/{correction['id']}/"
    assert "private-slip" in pages(market.seller.supervisor).get(path).text
    theirs = market.buyer.supervisor
    assert "private-slip" not in pages(theirs).get(path).text
    assert theirs.get(f"block-corrections/{correction['id']}/").json()["applications"] == []
    assert regulator.notices.count() == 1
