from datetime import date

import msgspec
import pytest

from exchange.engine import Command, Engine, Event, RefusalError, commands, core
from exchange.engine.orders import entry
from exchange.engine.state.snapshots import FORMAT
from exchange.rulebook import times
from exchange.scenario.runner import Runner
from tests.engine.market import Market
from tests.engine.traffic import Traffic

CLASSES = [
    "main.shares",
    "main.wig20",
    "main.debt",
    "main.shares.two_auctions",
    "newconnect.debut",
    "globalconnect.shares",
    "bondspot.debt",
]


def journal_of(class_key, count=1200):
    """The commands that reach the engine in a seeded scenario, each with its events."""
    runner, journal = Runner(), []
    engine = runner.engine = Engine()
    apply = engine.apply

    def recording(command):
        journal.append((command, apply(command)))
        return journal[-1][1]

    engine.apply = recording
    for line in Traffic(1, class_key).lines(count):
        try:
            runner.perform(line)
        except RefusalError:
            continue
    assert any(event.__struct_config__.tag == "trade" for _, each in journal for event in each)
    return journal, engine


@pytest.mark.parametrize("class_key", CLASSES)
def test_restoring_a_snapshot_changes_no_later_event(class_key):
    journal, original = journal_of(class_key)
    engine = Engine()
    for index, (command, events) in enumerate(journal):
        if index % 7 == 0:
            engine = Engine.restore(engine.snapshot())
        assert engine.apply(command) == events
    assert engine.snapshot() == original.snapshot()
    assert engine.quote("ABC") == original.quote("ABC")
    assert engine.next_timer_ms() == original.next_timer_ms()


@pytest.mark.parametrize("class_key", CLASSES)
def test_the_short_path_gives_the_same_events_as_the_full_checks(class_key, monkeypatch):
    journal, original = journal_of(class_key)
    monkeypatch.setitem(core._HANDLERS, commands.NewOrder, entry.enter)
    monkeypatch.setitem(core._HANDLERS, commands.Cancel, entry.cancel)
    engine = Engine()
    for command, events in journal:
        assert engine.apply(command) == events
    assert engine.snapshot() == original.snapshot()


def test_commands_and_events_survive_the_journals_encoding():
    journal, _ = journal_of("main.shares", 600)
    stored = msgspec.msgpack.encode(journal)
    assert msgspec.msgpack.decode(stored, type=list[tuple[Command, list[Event]]]) == journal


def test_a_refused_command_changes_nothing():
    journal, _ = journal_of("main.shares", 400)
    engine = Engine()
    for command, events in journal:
        refused = events and events[0].__struct_config__.tag == "rejected"
        before = refused and engine.snapshot()
        engine.apply(command)
        assert not refused or engine.snapshot() == before


def test_a_restart_keeps_priority_the_last_price_and_a_partly_filled_peak():
    market = Market()
    market.sell("iceberg", 1000, "61", display=100)
    market.sell("plain", 50, "61")
    market.buy("b1", 30, "61")
    assert market["last", "asks"] == ("61.00", [["61.00", 120]])
    assert market.buy("b2", 80, "61").trades == [
        ("b2", "iceberg", 70, "61.00"),
        ("b2", "plain", 10, "61.00"),
    ]


@pytest.mark.parametrize("data", [b"", b"\xc1", b"not a snapshot", Engine().snapshot()[:-3]])
def test_a_damaged_snapshot_is_refused(data):
    with pytest.raises(ValueError, match="damaged"):
        Engine.restore(data)


def test_a_snapshot_of_another_format_is_refused_by_its_number():
    with pytest.raises(ValueError, match=f"format {FORMAT + 1}"):
        Engine.restore(msgspec.msgpack.encode((FORMAT + 1, {})))


def test_the_state_does_not_grow_from_day_to_day():
    market, sizes = Market(restarts=False), []
    for day in (4, 5, 7, 8):
        market.at("10:00", f"2027-01-0{day}")
        for number in range(200):
            until = f"{market.day}T23:00:00"
            market.buy(f"{day}-{number}", 1, "59", f"M{day}{number}", validity="gtt", until=until)
        market.engine.apply(commands.Clock(times.at(date(2027, 1, day + 1))))
        sizes.append(len(market.engine.snapshot()))
        assert not market.engine._venue.members
        assert len(market.engine._venue.timers) <= 1
    assert max(sizes) < min(sizes) + 500
