"""What members/ tells the gate, seen from the orders that then pass or do not."""

from datetime import date

import pytest

from exchange.rulebook import money
from exchange.trading import instruments, participants, rights
from exchange.trading.journal import snapshots
from exchange.trading.journal.verification import verify
from exchange.trading.rights import Scope
from exchange.trading.shards import SHARD
from tests.members.access.floor import Firm, refusal

pytestmark = pytest.mark.django_db(databases="__all__")

MONDAY, TUESDAY = date(2026, 12, 21), date(2026, 12, 22)
OUTSIDE = ("outside_scope", "Detailed Rules II § 1(1)-(2)")
RULE = "BondSpot Rules § 23i"


def test_a_new_member_trades_from_its_start_date_and_not_before(floor, set_clock):
    firm = Firm(floor, "NEW", scopes=())
    rights.set_scope(firm.member, [Scope()], TUESDAY, by=None)

    assert refusal(firm.trader.send()) == ("not_started", "Detailed Rules II § 1(3)")
    set_clock("2026-12-22T10:00")
    assert firm.trader.send().status_code == 201


@pytest.mark.parametrize(
    "scope", [Scope(markets=("newconnect",)), Scope(kinds=("debt",)), Scope(capacities=("own",))]
)
def test_a_narrower_scope_refuses_orders_and_crosses_and_removes_what_rests(firm, scope):
    resting = firm.trader.enter()

    rights.set_scope(firm.member, [scope], None, by=None)

    assert refusal(firm.trader.send()) == OUTSIDE
    assert refusal(firm.trader.cross()) == OUTSIDE
    assert firm.trader.removal(resting) == "not_permitted"


def test_both_sides_of_a_cross_must_be_in_scope(firm):
    rights.set_scope(firm.member, [Scope(capacities=("client",))], None, by=None)

    refused = firm.trader.cross(sell={"account": "own"})

    assert refused.json()["message"] == "The member may trade DEMO only for clients."
    assert firm.trader.cross(qty=10_000).status_code == 201


def test_a_suspension_voids_only_its_scope_and_ends_after_its_last_day(firm, rival, set_clock):
    own, agency = firm.trader.enter(account="own"), firm.trader.enter()
    others = rival.trader.enter(account="own")

    scopes = [Scope(capacities=("own",))]
    rights.suspend(firm.member, "s", rule=RULE, by=None, scopes=scopes, last_day=TUESDAY)

    assert (firm.trader.live(), rival.trader.live()) == ({agency}, {others})
    assert firm.trader.removal(own) == "not_permitted"
    set_clock("2026-12-22T16:00")
    assert refusal(firm.trader.send(account="own")) == ("suspended", RULE)
    set_clock("2026-12-23T10:00")
    assert firm.trader.send(account="own").status_code == 201


def test_a_suspended_broker_cannot_modify_even_a_colleagues_order(firm):
    colleague = firm.desk()
    theirs = colleague.enter()

    rights.suspend(firm.member, "s", rule=RULE, by=None, broker=firm.trader.user)

    assert refusal(firm.trader.modify(theirs, qty=5)) == ("suspended", RULE)
    assert colleague.modify(theirs, qty=5).status_code == 200


def test_only_an_appointed_market_maker_uses_its_account_type_in_that_instrument(firm, floor):
    floor.list("OTHER")
    not_appointed = ("not_market_maker", "Detailed Rules II § 14")
    assert refusal(firm.trader.send(account="market_maker")) == not_appointed

    rights.appoint(firm.member, "a", "DEMO", "market_maker", by=None)

    assert firm.trader.send(account="market_maker").status_code == 201
    assert refusal(firm.trader.send(account="issuer_market_maker")) == not_appointed
    assert refusal(firm.trader.send(account="market_maker", symbol="OTHER")) == not_appointed


def test_a_market_makers_order_lapses_before_the_next_auction_though_the_worker_slept(
    firm, rival, set_clock
):
    rights.appoint(firm.member, "a", "DEMO", "market_maker", by=None, last_day=MONDAY)
    quote = firm.trader.enter("sell", account="market_maker", validity="gtc")
    ordinary = firm.trader.enter("sell", price="61.00", validity="gtc")
    set_clock("2026-12-21T17:20")
    assert firm.trader.live() == {quote, ordinary}

    set_clock("2026-12-22T10:00")
    rival.trader.enter("buy")

    lapsed = firm.trader.get(f"orders/{quote}/").json()
    assert (lapsed["removal"], lapsed["updated_at"][:16]) == ("not_permitted", "2026-12-22T00:00")
    assert (firm.trader.live(), firm.trader.results("trades/")) == ({ordinary}, [])


def test_bondspot_needs_an_entitled_broker_once_the_member_has_a_scope(firm, floor):
    floor.list("BOND", "bondspot.debt", "100.00", par=money.parse("1000"))
    bond = {"symbol": "BOND", "qty": 100, "price": "100.00"}
    assert firm.trader.send(**bond).status_code == 201

    rights.set_scope(firm.member, [Scope()], None, by=None)
    rights.entitle(firm.member, "e", firm.trader.user, by=None)

    not_entitled = ("broker_not_entitled", "BondSpot Rules Annex 2 § 42")
    assert refusal(firm.desk().send(**bond)) == not_entitled
    assert firm.trader.send(**bond).status_code == 201
    rights.revoke(firm.member, "e", by=None)
    assert refusal(firm.trader.send(**bond)) == not_entitled


def test_a_withdrawal_reaches_the_members_clients_and_a_restoration_undoes_it(firm):
    client = firm.sponsor(1001)
    firm.trader.enter()
    client.enter()

    participants.withdraw(firm.member, by=None, reason="No clearing member.")

    assert firm.supervisor.live() == set()
    assert refusal(client.send()) == ("forbidden", "Detailed Rules III § 2")
    participants.restore(firm.member, by=None, reason="It has one again.")
    assert client.send().status_code == 201


@pytest.mark.parametrize("from_snapshot", [False, True])
def test_permissions_still_to_come_survive_a_restart(firm, floor, set_clock, from_snapshot):
    resting = firm.trader.enter(validity="gtc")
    rights.suspend(firm.member, "s", rule=RULE, by=None, first_day=TUESDAY)
    floor.turn()
    if from_snapshot:
        snapshots.take(floor.worker.state, floor.worker.writer.tenure)

    floor.restart()

    assert firm.trader.live() == {resting}
    set_clock("2026-12-22T10:00")
    assert refusal(firm.trader.send()) == ("suspended", RULE)
    assert firm.trader.live() == set()
    snapshots.take(floor.worker.state, floor.worker.writer.tenure)
    assert verify(SHARD).snapshots == 1 + from_snapshot


def test_a_market_maker_that_the_listing_drops_loses_its_orders(firm, floor):
    instrument = floor.list("MADE", market_makers=["AAA"])
    quote = firm.trader.enter(symbol="MADE", account="market_maker")

    instruments.update_listing(instrument, market_makers=[])

    assert firm.trader.removal(quote) == "not_permitted"


def test_an_agreement_ends_on_its_day_though_the_listing_still_names_the_member(
    firm, floor, set_clock
):
    floor.list("MADE", market_makers=["AAA"])
    rights.appoint(firm.member, "a", "MADE", "market_maker", by=None, last_day=MONDAY)
    quote = firm.trader.enter(symbol="MADE", account="market_maker", validity="gtc")

    set_clock("2026-12-22T10:00")

    assert refusal(firm.trader.send(symbol="MADE", account="market_maker"))[0] == "not_market_maker"
    assert firm.trader.removal(quote) == "not_permitted"
