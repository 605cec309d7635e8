"""Orders of clients with sponsored or direct access."""

from datetime import date

import pytest

from exchange.accounts import invitations, organisations
from exchange.accounts.roles import Role
from exchange.refusal import Forbidden, Refusal
from exchange.trading import clients, rights
from tests import people
from tests.members.access.floor import refusal

pytestmark = pytest.mark.django_db(databases="__all__")

NOT_NOTIFIED = ("no_direct_access", "Detailed Rules II § 1d")


@pytest.fixture
def client(firm):
    return firm.sponsor(1001)


def test_a_clients_order_is_the_members_and_carries_the_flag_and_its_code(client):
    order = client.send(id="a").json()

    assert (order["id"], order["member"], order["account"]) == ("a", "AAA", "client")
    assert (order["electronic_access"], order["client_code"]) == (True, 1001)
    assert refusal(client.send(client_code=1002))[0] == "client_code"
    assert refusal(client.send(account="own"))[0] == "client_account_only"


def test_the_same_id_is_free_for_the_member_and_each_client(firm, client):
    other = firm.sponsor(100)

    for qty, desk in enumerate((firm.trader, client, other), start=1):
        desk.enter(id="a", qty=qty)

    assert firm.supervisor.live() == {"a", "1001~a", "100~a"}
    assert [(o["id"], o["qty"]) for o in client.results("orders/")] == [("a", 2)]
    assert client.send(id="a").json()["message"] == "The id a is taken, today or by a live order."


@pytest.mark.parametrize("order_id", ["m", "c", "1002~c"])
def test_a_client_cannot_tell_anothers_order_from_one_that_does_not_exist(firm, client, order_id):
    firm.trader.enter(id="m")
    firm.sponsor(1002).enter(id="c")

    answers = (
        client.get(f"orders/{order_id}/"),
        client.modify(order_id, qty=1),
        client.cancel(order_id),
    )

    assert [answer.status_code for answer in answers] == [404] * 3
    assert answers[2].json()["message"] == f"You have no live order {order_id}."
    assert firm.supervisor.live() == {"m", "1002~c"}


def test_a_clients_cancel_all_leaves_everybody_elses_orders(firm, client):
    firm.trader.enter(id="m")
    firm.sponsor(1002).enter(id="c")
    client.enter(id="own")

    receipt = client.post("cancel-all/").json()

    assert [event["id"] for event in receipt["events"]] == ["own"]
    assert firm.supervisor.live() == {"m", "1002~c"}


def test_a_trade_with_its_own_member_looks_to_a_client_like_any_other(firm, client):
    firm.trader.enter("sell", id="members")
    firm.trader.enter("sell", id="members-too")
    firm.trader.enter("buy", id="in-house", qty=5)

    receipt = client.send(id="own", qty=5)

    assert "members" not in receipt.text
    [trade] = client.results("trades/")
    assert (trade["side"], trade["buy"], trade["sell"]) == ("buy", "own", None)
    assert firm.supervisor.results("trades/")[0]["buy"] == "1001~own"


def test_a_client_cannot_confirm_the_members_held_remainder(firm, rival, client):
    rival.trader.enter("sell", price="70.00", confirm=True)
    held = firm.trader.enter(price="70.00", confirm=True)

    client.enter(price="70.00", confirm=True)

    assert firm.trader.get(f"orders/{held}/").json()["status"] == "held"


def test_the_member_cancels_a_clients_order_and_can_neither_change_nor_imitate_it(firm, client):
    longest = client.enter(id="x" * 64)

    assert firm.trader.modify(f"1001~{longest}", qty=1).status_code == 403
    assert refusal(firm.trader.send(id="1001~b"))[0] == "invalid"
    assert refusal(firm.trader.send(electronic_access=True, client_code=1001)) == NOT_NOTIFIED
    assert firm.supervisor.cancel(f"1001~{longest}").json()["status"] == "cancelled"


def test_a_client_keeps_within_its_own_scope_and_the_members(firm, floor):
    floor.list("SMALL", "newconnect.shares")
    client = firm.sponsor(1001, markets=["main"])

    assert refusal(client.send(symbol="SMALL")) == (
        "outside_client_scope",
        "Detailed Rules II § 1e",
    )
    rights.set_scope(firm.member, [rights.Scope(markets=("newconnect",))], None, by=None)
    assert refusal(client.send())[0] == "outside_scope"


def test_sponsored_access_waits_for_its_first_day(firm):
    client = firm.sponsor(1001, first_day=date(2026, 12, 22))

    assert refusal(client.send()) == ("no_sponsored_access", "Detailed Rules II § 1e")


def test_ending_access_removes_the_orders_and_leaves_the_record(firm, client):
    order = client.enter()

    firm.supervisor.post(f"clients/{client.client.pk}/end/", {"reason": "Contract over."})

    assert client.send().status_code == 403
    assert client.removal(order) == "not_permitted"


def test_a_short_code_never_passes_to_another_client(firm, client):
    clients.end_access(client.client, by=None, reason="Contract over.")

    with pytest.raises(Refusal, match="belongs to “Client 1001"):
        firm.give_access(1001, lei="DEMO00000000OTHER123")
    firm.give_access(1001, sponsored=True)
    assert client.send().status_code == 201


def test_a_client_of_a_deactivated_firm_cannot_trade(firm, client):
    organisations.deactivate(people.user(Role.ADMINISTRATOR), firm.organisation)

    assert client.send().status_code == 403


def test_only_the_sponsors_supervising_broker_gives_a_clients_broker_access(firm, rival, client):
    def invite(actor, role=Role.CLIENT_BROKER):
        return invitations.invite(actor, client.client.organisation, "new@test.example", [role])

    for actor in (client.user, firm.trader.user, rival.supervisor.user):
        with pytest.raises(Forbidden):
            invite(actor)
    with pytest.raises(Forbidden):
        invite(firm.supervisor.user, Role.SUPERVISING_BROKER)
    assert invite(firm.supervisor.user)[0].roles == [Role.CLIENT_BROKER]


def test_two_members_sponsor_one_firm_without_meeting(client, rival):
    twin = rival.sponsor(1001)
    client.enter()

    assert twin.client.lei == client.client.lei
    assert twin.live() == set()


def test_the_flag_needs_a_direct_clients_code_and_brings_its_limits(firm):
    firm.limit(firm.give_access(2001), order_qty=10)
    flagged = {"electronic_access": True, "client_code": 2001}

    assert refusal(firm.trader.send(electronic_access=True)) == NOT_NOTIFIED
    assert refusal(firm.trader.cross(buy={**flagged, "client_code": 2002})) == NOT_NOTIFIED
    assert refusal(firm.trader.send(qty=11, **flagged))[0] == "order_size_limit"
    assert (
        refusal(firm.trader.modify(firm.trader.enter(**flagged), qty=11))[0] == "order_size_limit"
    )


def test_deactivating_a_member_cancels_its_and_its_clients_orders(floor, firm, rival, client):
    for desk in (firm.trader, client, rival.trader):
        desk.enter()
    administrator = people.user(Role.ADMINISTRATOR)

    organisations.deactivate(administrator, firm.organisation)
    floor.turn()
    assert [len(list(floor.engine.orders_of(code))) for code in ("AAA", "BBB")] == [0, 1]

    organisations.reactivate(administrator, firm.organisation)
    assert client.send().status_code == 201


def test_deactivating_a_sponsored_client_cancels_only_its_orders(firm, client):
    own = firm.trader.enter()
    client.enter()

    organisations.deactivate(people.user(Role.ADMINISTRATOR), client.client.organisation)

    assert firm.supervisor.live() == {own}
