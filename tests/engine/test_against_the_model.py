"""The engine and the model must give the same answer, trades and state after every command.

Set RYNEK_SEEDS to a number of seeds for a longer search.
"""

import os
from collections import Counter
from datetime import date, datetime
from decimal import Decimal
from itertools import islice

import pytest

from tests.engine.model import bondspot
from tests.engine.model.classes import CLASSES
from tests.engine.model.entry import Model
from tests.engine.model.flow import BondSpotFlow, Flow
from tests.engine.model.invariants import SYMBOL, Audited
from tests.engine.model.session import RefusedError

SEEDS = range(int(os.environ.get("RYNEK_SEEDS", "1")))
COMMANDS = 400
START = datetime.fromisoformat("2027-02-04T08:00")
REFERENCE = Decimal(50)


def to_json(value):
    if isinstance(value, tuple):
        return [to_json(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if isinstance(value, Decimal) else value


def from_json(value):
    if isinstance(value, list):
        return [from_json(each) for each in value]
    return Decimal(value) if isinstance(value, str) and value[0].isdigit() else value


def listed(class_key, amendments=(), **listing):
    runner = Audited(restore_every=5)
    runner.perform({"op": "clock", "at": START.isoformat()})
    for name, value in amendments:
        runner.perform({"op": "amend", "class": class_key, "parameter": name, "value": value})
    facts = {"symbol": SYMBOL, "class": class_key, "reference": str(REFERENCE), **listing}
    runner.perform({"op": "instrument", **facts})
    return runner


def compare(runner, model, flow, seed):
    for step, (name, fields) in enumerate(islice(flow, COMMANDS)):
        line = {"op": name.removeprefix("set_"), **{k: to_json(v) for k, v in fields.items()}}
        events = runner.attempt(line)
        where = f"seed {seed}, command {step}: {line} gave {events}"
        model.book.trades, refused = [], False
        try:
            getattr(model, name)(**fields)
        except RefusedError:
            refused = True
        assert any(event["event"] == "rejected" for event in events) == refused, where

        trades = [event for event in events if event["event"] == "trade"]
        trades = [
            (each["buy"], each["sell"], each["qty"], Decimal(each["price"])) for each in trades
        ]
        assert trades == model.book.trades, where
        (state,), expected = runner.perform({"op": "state"}), model.state()
        assert {key: from_json(state[key]) for key in expected} == expected, where
    return runner.seen


@pytest.mark.parametrize("name", CLASSES)
def test_the_engine_agrees_with_the_model(name):
    rules, seen = CLASSES[name], Counter()
    facts = {"par": rules.par, "tick": "0.5"} if rules.par else {"band": 1}
    for seed in SEEDS:
        runner, model = listed(rules.key, rules.amendments, **facts), Model(rules, START, REFERENCE)
        seen += compare(runner, model, Flow(f"{name} {seed}", model, rules.ticks), seed)
    assert all(seen[each] for each in ("auction", "modified", "removed", "day_closed")), seen


def test_the_engine_agrees_with_the_model_of_bondspot():
    seen = Counter()
    for seed in SEEDS:
        runner = listed(
            "bondspot.debt",
            issued=bondspot.ISSUED,
            market_maker=bondspot.MARKET_MAKER,
            obligatory_unit=bondspot.OBLIGATORY_UNIT,
        )
        model = bondspot.BondSpot(START, REFERENCE)
        seen += compare(runner, model, BondSpotFlow(seed, model), seed)
    assert all(seen[each] for each in ("continuous", "removed", "day_closed")), seen
