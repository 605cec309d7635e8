"""Every cell of the tables for entry and modification, tried on the engine."""

from functools import cache

import pytest

from exchange.engine import Engine
from tests.engine import combination_tables as tables
from tests.engine.market import MONDAY, TUESDAY, Market

ANNEX_CLASSES = ["main.shares", "newconnect.shares"]
GLOBALCONNECT = "globalconnect.shares"
COLUMNS = {
    "opening_call": "call",
    "continuous": "continuous",
    "closing_call": "call",
    "halted": "call",
}
PRICES = {
    "limit": {"price": "59"},
    "market": {},
    "market_to_limit": {},
    "peg": {},
    "stop_limit": {"stop": "62", "price": "62"},
    "stop_loss": {"stop": "62"},
}
UNTIL = {"gtd": TUESDAY, "gtt": f"{MONDAY}T17:00:00"}
CONDITIONS = {None: {}, "min_qty": {"min_qty": 100}, "display": {"display": 100}}


def terms(kind, validity="day", condition=None):
    until = {"until": UNTIL[validity]} if validity in UNTIL else {}
    return {"type": kind, "validity": validity, **PRICES[kind], **until, **CONDITIONS[condition]}


@cache
def prepared(class_key, phase):
    """A market in this phase, with a bid for pegs and an offer for orders without a limit."""
    times = {"opening_call": "08:40", "closing_call": "16:55"}
    market = Market(class_key, at=times.get(phase, "10:00"), restarts=False)
    if phase == "halted":
        market.trade("80")
    market.buy("bid", 1, "58")
    market.sell("offer", 1000, "61")
    assert market["phase"] == phase
    return market, market.engine.snapshot()


def fresh(class_key, phase):
    market, snapshot = prepared(class_key, phase)
    market.runner.engine = Engine.restore(snapshot)
    return market


def is_taken(result, rulebook):
    """A refusal must come from the tables, and cite the market's own rulebook."""
    if result.refusal and result.reason != "invalid":
        assert result.reason.endswith(("_not_allowed", "_change")), result.refusal
        assert result.refusal["rule"].startswith(rulebook)
    return result.refusal is None


def rulebook_of(class_key):
    names = {"main": "Detailed Rules", "newconnect": "ATS", "globalconnect": "GlobalConnect"}
    return names[class_key.partition(".")[0]]


def column(table, phase, kind):
    cells = {key[1:3]: cell for key, cell in table.items() if key[::3] == (kind, COLUMNS[phase])}
    assert cells or kind == "peg"
    return cells


def enter(class_key, phase, kind, validity, condition):
    market = fresh(class_key, phase).tries
    if kind == "cross":
        fields = {"validity": validity, **CONDITIONS[condition]}
        result = market.do("cross", id="new", price="60", qty=1000, **fields)
    else:
        result = market.buy("new", 1000, **terms(kind, validity, condition))
    return is_taken(result, rulebook_of(class_key))


def modify(class_key, phase, old, new):
    market = fresh(class_key, phase)
    market.buy("new", 1000, **old)
    return is_taken(market.tries.modify("new", **new), rulebook_of(class_key))


def lasting(kind):
    """An order of this type that is still live after its entry, in any phase."""
    return terms(kind, "vfa" if kind.startswith("market") else "day")


@pytest.mark.parametrize("class_key", ANNEX_CLASSES)
@pytest.mark.parametrize("phase", COLUMNS)
@pytest.mark.parametrize("kind", tables.TYPES)
def test_entry_follows_annex_1(class_key, phase, kind):
    cells = column(tables.ENTRY, phase, kind)
    assert {cell: enter(class_key, phase, kind, *cell) for cell in cells} == cells


@pytest.mark.parametrize("class_key", ANNEX_CLASSES)
@pytest.mark.parametrize(
    ("phase", "kind"),
    [(p, kind) for p in COLUMNS for kind in PRICES if kind != "peg" or p == "continuous"],
)
def test_modification_follows_annex_2(class_key, phase, kind):
    cells, old = column(tables.MODIFICATION, phase, kind), lasting(kind)
    assert {cell: modify(class_key, phase, old, terms(kind, *cell)) for cell in cells} == cells


@pytest.mark.parametrize("class_key", ANNEX_CLASSES)
def test_every_type_but_a_peg_changes_into_every_other(class_key):
    assert {
        (old, new): modify(class_key, "continuous", lasting(old), terms(new))
        for old, new in tables.TYPE_CHANGES
    } == tables.TYPE_CHANGES


@pytest.mark.parametrize("class_key", ANNEX_CLASSES)
def test_every_validity_changes_into_every_other(class_key):
    assert {
        (old, new): modify(class_key, "continuous", terms("limit", old), terms("limit", new))
        for old, new in tables.VALIDITY_CHANGES
    } == tables.VALIDITY_CHANGES


@pytest.mark.parametrize("class_key", ["main.shares.two_auctions", "newconnect.shares.one_auction"])
@pytest.mark.parametrize("kind", PRICES)
def test_a_single_price_call_follows_annex_1(class_key, kind):
    cells = column(tables.ENTRY, "opening_call", kind)
    assert {cell: enter(class_key, "opening_call", kind, *cell) for cell in cells} == cells


@pytest.mark.parametrize("phase", ["opening_call", "continuous", "halted"])
@pytest.mark.parametrize("kind", [kind for kind in PRICES if kind != "peg"])
def test_globalconnect_entry_follows_its_annex_1(phase, kind):
    cells = column(tables.GLOBALCONNECT, phase, kind)
    assert {cell: enter(GLOBALCONNECT, phase, kind, *cell) for cell in cells} == cells


@pytest.mark.parametrize("phase", ["opening_call", "continuous", "halted"])
@pytest.mark.parametrize("kind", [kind for kind in PRICES if kind != "peg"])
def test_globalconnect_modification_follows_its_annex_2(phase, kind):
    """An order keeps its validity (§ 51(9)), so none that ends at once can be reached."""
    cells, taken = column(tables.GLOBALCONNECT, phase, kind), {}
    for validity, condition in cells:
        keeps = cells[validity, None] and validity not in ("fak", "fok")
        old = terms(kind, validity) if keeps else lasting(kind)
        new = {**terms(kind, validity, condition), "qty": 900}
        taken[validity, condition] = modify(GLOBALCONNECT, phase, old, new)
    assert taken == {cell: cells[cell] and cell[0] not in ("fak", "fok") for cell in cells}


@pytest.mark.parametrize(
    "cell",
    [
        ("peg", "day", None),
        ("limit", "vfc", None),
        ("limit", "day", "min_qty"),
        ("limit", "fak", "min_qty"),
        ("stop_limit", "day", "display"),
    ],
)
def test_globalconnect_takes_nothing_that_its_annex_leaves_out(cell):
    assert not enter(GLOBALCONNECT, "continuous", *cell)


def test_globalconnect_changes_no_type_and_no_validity():
    kinds = [pair for pair in tables.TYPE_CHANGES if pair[0] != "peg"]
    validities = [pair for pair in tables.VALIDITY_CHANGES if pair[0] != "vfc"]
    changes = [(lasting(old), lasting(new)) for old, new in kinds]
    changes += [(terms("limit", old), terms("limit", new)) for old, new in validities]
    assert not any(modify(GLOBALCONNECT, "continuous", old, new) for old, new in changes)
