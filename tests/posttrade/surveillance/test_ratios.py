from datetime import date
from decimal import Decimal

import pytest

from exchange.accounts.roles import Role
from exchange.engine.commands import Modify
from exchange.posttrade.models import OrderRatio
from exchange.posttrade.surveillance import watching
from exchange.refusal import Refusal
from exchange.trading import stops
from exchange.trading.models import Participant
from tests import people
from tests.board.office import Office
from tests.trading.rig import order

pytestmark = pytest.mark.django_db(databases="__all__")


def counts(row):
    return row.orders, row.ordered_volume, row.executed, row.executed_volume


def set_limits(first_day, by_number=10):
    office, others = Office(), ("by_volume", "makers_by_number", "makers_by_volume")
    answers = {"markets": ["main"], "first_day": first_day, "by_number": by_number}
    answers |= {"grounds": "Capacity.", **dict.fromkeys(others, 1_000_000)}
    return office.resolve(office.file("posttrade.ratio_limits", office.officer, answers))


def test_an_entry_and_a_cancellation_count_once_and_a_modification_twice(floor):
    first = floor.place("A", "buy", 100, "59.00")
    floor.watch()
    floor.send(Modify("AA", first, qty=80))
    floor.cancel("A", first)
    floor.deal("A", "B", 40, "60.00")
    row = floor.ratio("A")
    assert counts(row) == (1 + 2 + 1 + 1, 100 + (100 + 80) + 80 + 40, 1, 40)
    assert (row.by_number, row.by_volume) == (Decimal("4.00"), Decimal("9.00"))
    assert floor.ratio("B").by_number == 0


def test_an_order_is_executed_once_however_many_trades_and_a_killed_rest_counts(floor):
    floor.place("B", "sell", 10, "60.00")
    floor.place("C", "sell", 10, "60.00")
    floor.place("A", "buy", 50, "60.00", validity="fak")
    assert counts(floor.ratio("A")) == (2, 50 + 30, 1, 20)


def test_refusals_expiry_and_a_kill_switch_count_nothing(floor):
    floor.rig.send(order("off-tick", price="60.0001", member="AA"))
    floor.place("A", "buy", 10, "59.00")
    floor.place("B", "buy", 10, "59.00")
    stops.place(floor.supervisor["B"], Participant.objects.get(code="BB"))
    floor.settle()
    floor.at("17:30")
    assert counts(floor.ratio("A")) == counts(floor.ratio("B")) == (1, 10, 0, 0)


def test_each_day_has_its_own_ratio_and_a_second_run_adds_nothing(floor):
    resting = floor.place("A", "buy", 10, "59.00", validity="gtc")
    floor.at("2026-12-22T10:00")
    floor.cancel("A", resting)
    floor.watch()
    watching.catch_up()
    assert list(OrderRatio.objects.values_list("day", "orders")) == [
        (date(2026, 12, 22), 1),
        (date(2026, 12, 21), 1),
    ]


@pytest.mark.parametrize(("orders", "over"), [(501, False), (502, True)])
def test_a_ratio_over_its_limit_at_the_close_raises_an_alert_and_tells_the_member(
    floor, orders, over
):
    floor.send(*(order(f"n{n}", qty=1, price="59.00", member="AA") for n in range(orders)))
    assert floor.alerts() == []
    floor.at("17:30")
    assert floor.alerts() == [("ratio", "AA", 1)] * over
    assert floor.supervisor["A"].notices.filter(title__contains="over the limit").count() == over


def test_one_large_unexecuted_order_exceeds_nothing(floor):
    floor.place("A", "buy", 60_000, "59.00")
    row = floor.ratio("A")
    assert (row.by_volume > row.volume_limit, row.exceeded) == (True, False)


@pytest.mark.parametrize("first_day", ["2026-12-31", "2027-01-04", "2027-03-20"])
def test_a_change_within_a_year_needs_three_months_notice(floor, first_day):
    with pytest.raises(Refusal):
        set_limits(first_day)


@pytest.mark.parametrize("first_day", ["2027-01-01", "2027-03-21"])
def test_the_boards_limits_are_public_at_once_and_apply_from_their_day(floor, client, first_day):
    resolution = set_limits(first_day)
    main = [
        row for row in client.get("/api/v1/order-ratio-limits/").json() if row["market"] == "main"
    ]
    assert [(row["first_day"], row["by_number"]) for row in main] == [(None, 500), (first_day, 10)]
    assert str(resolution) in client.get("/order-to-trade-limits/").text
    floor.place("A", "buy", 10, "59.00")
    assert floor.ratio("A").number_limit == 500
    floor.at("2027-03-22T10:00")
    floor.place("A", "buy", 10, "59.00")
    assert floor.ratio("A").number_limit == 10


def test_a_member_sees_only_its_own_ratios_and_the_regulator_sees_all(floor):
    floor.deal("A", "B", 40, "60.00")
    floor.watch()
    for person, seen in (
        (floor.supervisor["A"], ["AA"]),
        (people.user(Role.REGULATOR), ["AA", "BB"]),
    ):
        api, pages = people.api(person), people.signed_in(person)
        assert [row["member"] for row in api.get("/api/v1/order-ratios/").json()["results"]] == seen
        assert [row.member for row in pages.get("/surveillance/ratios/").context["page"]] == seen
        for file in (
            api.get("/api/v1/order-ratios/export/?file_type=csv"),
            pages.get("/surveillance/ratios/?file_type=csv"),
        ):
            rows = file.getvalue().decode().splitlines()[1:]
            assert [row.split(";")[1] for row in rows] == seen
