import pytest

from exchange import clock
from exchange.rulebook import money
from exchange.trading.journal import snapshots
from tests import people
from tests.members.access.floor import refusal

pytestmark = pytest.mark.django_db(databases="__all__")

OF_A_CLIENT, OF_A_BROKER = "ATS Trading Rules § 20(2)", "Detailed Rules II § 7(2)(c)"
NONE = dict.fromkeys(("order_qty", "order_value", "daily_value", "messages_a_second"))


def test_an_order_at_a_limit_passes_and_one_above_it_is_refused(firm):
    firm.limit(firm.trader.user, order_qty=100, order_value=5_900)

    assert firm.trader.send(qty=100, price="59.00").status_code == 201
    assert refusal(firm.trader.send(qty=101, price="58.00")) == ("order_size_limit", OF_A_BROKER)
    assert refusal(firm.trader.send(qty=100, price="59.01")) == ("order_value_limit", OF_A_BROKER)
    assert firm.desk().send(qty=101).status_code == 201


@pytest.mark.parametrize(
    "terms",
    [{"side": "sell", "price": "1.00"}, {"price": None, "type": "market", "validity": "fak"}],
)
def test_neither_a_low_sell_limit_nor_a_market_order_understates_the_value(firm, terms):
    firm.limit(firm.trader.user, order_value=599)

    assert refusal(firm.trader.send(confirm=True, **terms))[0] == "order_value_limit"


def test_a_bond_is_valued_in_percent_of_par_and_at_the_members_rate(firm, floor):
    floor.list("BOND", "catalyst.debt", "100.00", par=money.parse("1000"), currency="EUR")
    bond = {"symbol": "BOND", "price": "99.00"}
    firm.limit(firm.trader.user, order_value=39_600)
    assert refusal(firm.trader.send(**bond))[0] == "no_limit_rate"

    firm.limit(firm.trader.user, {"EUR": money.parse("4")}, order_value=39_600)

    assert firm.trader.send(qty=10, **bond).status_code == 201
    assert "43560.00 PLN" in firm.trader.send(qty=11, **bond).json()["message"]


def test_a_clients_brokers_share_its_daily_value_and_a_cancellation_frees_none(firm):
    first = firm.sponsor(1001)
    second = firm.desk("client_broker", of=first.client.organisation)
    firm.limit(first.client, daily_value=1_500)

    first.cancel(first.enter())
    second.enter()
    refused = first.send(qty=6)

    assert refusal(refused) == ("daily_value_limit", OF_A_CLIENT)
    assert "adds 360.00 PLN, and 300.00 is left" in refused.json()["message"]
    assert second.send(qty=5).status_code == 201
    assert firm.trader.send().status_code == 201


def test_a_resend_and_a_refused_order_cost_nothing(firm):
    firm.limit(firm.trader.user, daily_value=1_200)

    for _ in range(3):
        firm.trader.enter(id="same")
    assert refusal(firm.trader.send(price="59.999"))[0] == "tick"

    firm.trader.enter(id="last")
    assert firm.trader.enter(id="last") == "last"
    assert refusal(firm.trader.send(qty=1))[0] == "daily_value_limit"


def test_a_modification_is_charged_its_rise_and_a_reduction_always_passes(firm):
    firm.limit(firm.trader.user, daily_value=1_200)
    order = firm.trader.enter()

    assert refusal(firm.trader.modify(order, qty=21))[0] == "daily_value_limit"
    assert firm.trader.modify(order, qty=20).status_code == 200
    firm.limit(firm.trader.user, order_qty=5, daily_value=0)
    assert firm.trader.modify(order, qty=15).status_code == 200
    assert refusal(firm.trader.modify(order, qty=16))[0] == "order_size_limit"


def test_a_cross_counts_as_two_orders(firm):
    firm.limit(firm.trader.user, daily_value=1_200_000)

    assert refusal(firm.trader.cross(qty=10_001))[0] == "daily_value_limit"
    assert firm.trader.cross(qty=10_000).status_code == 201


def test_confirming_a_held_remainder_is_not_charged_again(firm, rival):
    rival.trader.enter("sell", price="70.00", confirm=True)
    firm.limit(firm.trader.user, daily_value=700)

    assert firm.trader.send(price="70.00", confirm=True).json()["status"] == "held"
    assert firm.trader.send(price="70.00", confirm=True).status_code == 201


@pytest.mark.parametrize("from_snapshot", [False, True])
def test_the_days_total_counts_earlier_orders_survives_a_restart_and_ends_at_midnight(
    firm, floor, set_clock, from_snapshot
):
    firm.trader.enter()
    firm.limit(firm.trader.user, daily_value=1_000)
    floor.turn()
    if from_snapshot:
        snapshots.take(floor.worker.state, floor.worker.writer.tenure)

    floor.restart()

    assert firm.trader.results("limits/")[0]["used_today"] == "600.00"
    assert refusal(firm.trader.send())[0] == "daily_value_limit"
    set_clock("2026-12-22T10:00")
    assert firm.trader.send().status_code == 201


def test_the_message_rate_holds_in_any_one_second_and_never_refuses_a_cancellation(
    firm, floor, monkeypatch
):
    start_ms = clock.now_ms() + 1_000

    def at(ms):
        monkeypatch.setattr(clock, "now_ms", lambda: start_ms + ms)

    firm.limit(firm.trader.user, messages_a_second=2)
    at(0)
    order = firm.trader.enter()
    at(600)
    firm.trader.modify(order, qty=9)
    floor.restart()

    at(999)
    refused = firm.trader.send()
    assert (refused.status_code, *refusal(refused)) == (429, "message_rate_limit", OF_A_BROKER)
    assert firm.trader.cancel(order).status_code == 200
    at(1_000)
    assert [firm.trader.send().status_code for _ in range(2)] == [201, 429]


def test_limits_are_typed_on_a_page_with_decimal_commas_and_lifted_by_emptying_it(firm):
    page, path = people.signed_in(firm.supervisor.user), f"/limits/brokers/{firm.trader.user.pk}/"

    page.post(path, {"order_value": "599,99"})

    assert refusal(firm.trader.send())[0] == "order_value_limit"
    assert 'value="599.99"' in page.get(path).text
    page.post(path, {})
    assert firm.trader.send().status_code == 201


def test_a_sponsored_client_cannot_be_left_without_a_limit_or_set_its_own(firm):
    client = firm.sponsor(1001)
    path = f"/api/v1/limits/clients/{client.client.pk}/"
    tight = {"order_qty": 9, "order_value": "900", "daily_value": "9000", "messages_a_second": 9}

    assert refusal(firm.supervisor.api.put(path, NONE)) == ("limit_required", OF_A_CLIENT)
    assert firm.supervisor.api.put(path, {"order_qty": 9}).status_code == 400
    assert client.api.put(path, tight).status_code == 403
    assert firm.supervisor.api.put(path, tight).json()["order_value"] == "900.00"
    assert refusal(client.send()) == ("order_size_limit", OF_A_CLIENT)
    assert [row["order_qty"] for row in client.results("limits/")] == [9, None]
