import pytest

from exchange.accounts.roles import Role
from exchange.board.models import RegulatorNotice
from exchange.engine.commands import Clock, Cross
from exchange.engine.terms import Origin
from exchange.posttrade import demo
from exchange.posttrade.models import Alert
from exchange.posttrade.surveillance import alerts, watching
from exchange.posttrade.surveillance.memory import Memory
from exchange.posttrade.surveillance.watcher import Watcher
from exchange.rulebook import money
from exchange.trading import reversals
from exchange.trading.journal.codec import Entry
from exchange.trading.models import Trade
from tests import people
from tests.demo.conftest import seeded
from tests.demo.floor import Floor as Bots
from tests.trading.rig import Rig

__all__ = ["seeded"]
pytestmark = pytest.mark.django_db(databases="__all__")


def evidence():
    return alerts.evidence_of(Alert.objects.get())


def layer(floor, prices=("59.90", "59.80", "59.70"), qty=200, offers=100):
    floor.place("A", "sell", offers, "60.00")
    layers = [floor.place("A", "buy", qty, price) for price in prices]
    floor.watch()
    floor.place("B", "buy", 100, "60.00")
    floor.watch()
    return layers


def test_a_days_self_trades_stand_and_make_one_alert(floor):
    floor.deal("A", "B", 10, "60.00")
    floor.deal("A", "A", 10, "60.00")
    floor.watch()
    floor.deal("A", "A", 20, "60.00")
    assert floor.alerts() == floor.alerts() == [("self_trade", "AA", 2)]
    assert Trade.objects.standing().count() == 3
    assert [(e.side, e.qty, e.trade) for e in evidence()[1].lines] == [
        ("buy", 20, 3),
        ("sell", 20, 3),
    ]


@pytest.mark.parametrize(("seller", "flagged"), [(101, True), (102, False)])
def test_a_cross_is_flagged_only_when_one_client_is_on_both_sides(floor, seller, flagged):
    sides = Origin(client_code=101), Origin(client_code=seller)
    floor.send(Cross("DEMO", "AA", "cross", money.parse("60.00"), 50_000, *sides))
    assert floor.alerts() == [("self_trade", "AA", 1)] * flagged


def test_a_run_that_another_overtakes_stores_nothing(floor, monkeypatch):
    floor.deal("A", "A", 10, "60.00")
    floor.settle()
    encode = watching.msgpack.encode

    def overtaken(memory):
        monkeypatch.undo()
        watching.catch_up()
        return encode(memory)

    monkeypatch.setattr(watching.msgpack, "encode", overtaken)
    assert floor.alerts() == [("self_trade", "AA", 1)]


def test_bids_stacked_against_a_sale_and_then_cancelled_are_layering(floor):
    floor.cancel("A", *layer(floor))
    assert floor.alerts() == [("layering", "AA", 1)]
    [seen] = evidence()
    assert (
        seen.summary == "It bid for 600 at 3 prices, sold 100, and then cancelled 600 of the bids."
    )
    assert [line.act for line in seen.lines] == ["entered"] * 3 + ["traded"] + ["cancelled"] * 3


@pytest.mark.parametrize(
    "short", [{"prices": ("59.90", "59.90", "59.80")}, {"qty": 166}, {"offers": 600}]
)
def test_too_few_prices_too_little_volume_or_two_sided_quotes_are_not_layering(floor, short):
    floor.cancel("A", *layer(floor, **short))
    assert floor.alerts() == []


def test_bids_that_mostly_stay_or_go_much_later_are_not_layering(floor):
    layers = layer(floor)
    floor.cancel("A", *layers[:2])
    floor.at("10:05")
    floor.cancel("A", layers[2])
    assert floor.alerts() == []


@pytest.mark.parametrize(
    ("time", "price", "flagged"),
    [
        ("16:45", "61.80", "AA"),
        ("16:55", "61.80", "AA"),
        ("16:55", "58.20", "BB"),
        ("16:45", "61.70", None),
        ("16:35", "61.80", None),
    ],
)
def test_a_late_move_of_three_percent_by_one_member_marks_the_close(floor, time, price, flagged):
    floor.deal("C", "D", 10, "60.00")
    floor.at(time)
    floor.deal("A", "B", 10, price)
    floor.at("17:30")
    assert floor.alerts() == ([("marking_the_close", flagged, 1)] if flagged else [])
    if flagged:
        assert f"3.00% into the close, from 60.00 to {price}" in evidence()[0].summary


def test_a_move_that_many_members_share_or_that_was_cancelled_marks_nothing(floor):
    floor.at("16:45")
    for buyer in "ABC":
        floor.deal(buyer, "D", 10, "62.00")
    floor.deal("A", "D", 500, "62.00")
    floor.settle()
    reversals.cancel(Trade.objects.filter(qty=500), by=floor.chair, reason="A wrong quantity.")
    floor.settle()
    floor.at("17:30")
    assert floor.alerts() == []
    assert "Trade 4: AA bought 500 at 62.00 from DD." in RegulatorNotice.objects.get().body


def test_an_outcome_is_final_tells_the_regulator_and_hides_nothing_that_follows(floor):
    floor.deal("A", "A", 10, "60.00")
    floor.watch()
    path, chair = f"/api/v1/alerts/{Alert.objects.get().pk}/outcome/", people.api(floor.chair)
    body = {"outcome": "suspected", "reasons": "No purpose but volume."}
    assert chair.post(path, body | {"reasons": " "}, "json").status_code == 400
    for role in (Role.REGULATOR, Role.BOARD_MEMBER):
        assert people.api(people.user(role)).post(path, body, "json").status_code == 403
    answer = chair.post(path, body, "json").json()
    assert answer["evidence"][0]["lines"][0]["price"] == "60.00"
    notice = RegulatorNotice.objects.get(pk=answer["notice"])
    assert "ATS Trading Rules § 20(6)" in notice.source
    assert chair.post(path, body, "json").json()["reason"] == "already_closed"
    floor.deal("A", "A", 10, "60.00")
    assert floor.alerts() == [("self_trade", "AA", 1)] * 2


def test_the_bots_raise_no_alert_and_stay_far_within_the_limits(seeded):
    watcher, now = Watcher(Memory()), [0]

    class Watched(Bots):
        def apply(self, command):
            happened = super().apply(command)
            now[0] = command.at_ms if isinstance(command, Clock) else now[0]
            watcher.read(now[0], Entry(command, happened))
            return happened

    bots = Watched("2026-12-21T09:10:00")
    bots.turns(600)
    assert len(bots.trades()) > 300
    assert watcher.sightings == []
    assert max(each["orders"] / max(each["executed"], 1) for each in watcher.counts.values()) < 100


def test_the_demo_has_a_self_trade_and_a_case_of_layering_once(seeded, set_clock):
    set_clock("2026-12-21T10:00")
    demo.surveillance.seed()
    demo.surveillance.seed()
    rig = Rig()
    rig.turn()
    rig.project()
    watching.catch_up()
    found = Alert.objects.values_list("pattern", "member", "occurrences")
    assert sorted(found) == [("layering", "ROBO", 1), ("self_trade", "ROBO", 1)]
