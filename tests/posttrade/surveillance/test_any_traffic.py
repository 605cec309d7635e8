"""One event that the watcher could not follow would stop surveillance for good."""

from collections import Counter
from contextlib import suppress

import pytest
from msgspec import msgpack

from exchange import rulebook
from exchange.engine import RefusalError, commands, events
from exchange.posttrade.surveillance.memory import Memory
from exchange.posttrade.surveillance.watcher import Watcher
from exchange.scenario.runner import Runner
from exchange.trading.journal.codec import Entry
from tests.engine.traffic import Traffic


@pytest.mark.parametrize("market", rulebook.load().markets)
def test_the_watcher_follows_any_traffic_across_restarts(market):
    executed, traded = Counter(), 0
    for class_key in (key for key in rulebook.load().classes if key.startswith(f"{market}.")):
        memory, at_ms = Memory(), 0
        for entry in journal_of(class_key):
            at_ms = entry.command.at_ms if isinstance(entry.command, commands.Clock) else at_ms
            watcher = Watcher(msgpack.decode(msgpack.encode(memory), type=Memory))
            watcher.read(at_ms, entry)
            memory = watcher.memory
            executed += sum(watcher.counts.values(), Counter())
            for event in entry.events:
                traded += event.qty if isinstance(event, events.Trade) else 0
                if isinstance(event, events.Removed):
                    assert event.number not in memory.orders
    assert executed["executed_volume"] == 2 * traded > 0


def journal_of(class_key):
    runner, entries = Runner(), []
    apply = runner.engine.apply

    def journalled(command):
        entries.append(Entry(command, apply(command)))
        return entries[-1].events

    runner.engine.apply = journalled
    for line in Traffic(class_key, class_key).lines(300):
        with suppress(RefusalError):
            runner.perform(line)
    return entries
