"""Every class under commands of every kind, many of them wrong. `Audited` holds the assertions.

Set RYNEK_SEEDS to a number of seeds for a longer search.
"""

import os
from collections import Counter
from datetime import date
from random import Random

import msgspec
import pytest

from exchange import rulebook
from exchange.engine import commands
from exchange.rulebook import money
from tests.engine.model.invariants import SYMBOL, Audited
from tests.engine.traffic import Traffic

SEEDS = range(int(os.environ.get("RYNEK_SEEDS", "1")))
CLASSES = sorted(rulebook.load().classes)
MARKETS = sorted({key.partition(".")[0] for key in CLASSES})
DONORS = ["main.wig20", "main.debt.one_auction", "globalconnect.shares", "bondspot.debt"]
NUMBERS = [0, -1, 1, 99, 100, money.MAX_QTY, money.MAX_PRICE, money.MAX_PRICE + 1, 2**63 - 1]
NONSENSE = {
    int: [*NUMBERS, -(2**63)],
    str: ["", "unknown", "\x00", "ż" * 500],
    bool: [True, False],
    date: [date.min, date.max],
    tuple: [(0, 0), (-5, 5), (700_000, 500_000), (1, 1), (1, money.MAX_PRICE), (1, 2**63 - 1)],
}


def spoil(random, struct):
    """A copy with one field, at any depth, replaced by an absurd value that a journal can hold."""
    name = random.choice(struct.__struct_fields__)
    value = getattr(struct, name)
    if isinstance(value, msgspec.Struct):
        return msgspec.structs.replace(struct, **{name: spoil(random, value)})
    kind = type(value) if type(value) in NONSENSE else random.choice(list(NONSENSE))
    spoiled = msgspec.structs.replace(struct, **{name: random.choice([None, *NONSENSE[kind]])})
    try:
        return msgspec.msgpack.decode(msgspec.msgpack.encode(spoiled), type=type(struct))
    except msgspec.ValidationError:
        return struct


def absurd(random, runner, command):
    if random.random() < 0.1:
        listing, _ = runner.engine.facts(SYMBOL)
        command = commands.UpdateListing(listing)
    return spoil(random, command)


def borrowed(random, class_key):
    """An amendment that gives a class the value that another has for some parameter."""
    parameter = random.choice(rulebook.load().parameters(random.choice(DONORS), date.max))
    return {
        "op": "amend",
        "class": class_key,
        "parameter": parameter.name,
        "value": parameter.value,
    }


def run(class_key, seed, count, spoiled_share=0, amendments=0):
    random, runner = Random(seed), Audited(restore_every=7)
    for _ in range(amendments):
        runner.attempt(borrowed(random, class_key))

    def apply(command):
        spoils = runner.quote and not isinstance(command, commands.Clock | commands.SetTimeline)
        if spoils and random.random() < spoiled_share:
            runner.audit(absurd(random, runner, command))
        return runner.audit(command)

    runner.engine.apply = apply
    for line in Traffic(f"{class_key} {seed}", class_key).lines(count):
        runner.attempt(line)
    return runner.seen


@pytest.mark.parametrize("market", MARKETS)
def test_no_command_breaks_an_invariant(market):
    keys, seen = [key for key in CLASSES if key.startswith(f"{market}.")], Counter()
    for seed in SEEDS:
        for class_key in keys:
            seen += run(class_key, seed, count=max(150, 1000 // len(keys)))
    assert all(seen[each] for each in ("within collars", "rejected", "day_closed")), seen


@pytest.mark.parametrize("market", MARKETS)
def test_absurd_values_are_refused_or_harmless(market):
    keys, seen = [key for key in CLASSES if key.startswith(f"{market}.")], Counter()
    for seed in SEEDS:
        seen += run(Random(seed).choice(keys), seed, count=400, spoiled_share=0.6)
    assert seen["rejected"] > 100 * len(SEEDS)


@pytest.mark.parametrize("class_key", DONORS)
def test_rules_mixed_by_amendments_break_no_invariant(class_key):
    for seed in SEEDS:
        assert run(class_key, seed, count=300, amendments=12)["command"] > 200
