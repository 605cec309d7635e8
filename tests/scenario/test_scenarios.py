import io
import json
import re
from pathlib import Path

import pytest

from exchange.scenario import MAX_LINE_BYTES, read_lines, run

START = [
    {"op": "clock", "at": "2026-12-21T10:00:00"},
    {"op": "instrument", "symbol": "ABC", "class": "main.shares", "reference": "60.00"},
]
ORDER = {"op": "order", "id": "b1", "side": "buy", "qty": 10, "price": "60.00"}
STATE = {"op": "state"}


def encoded(*lines):
    return [line if isinstance(line, bytes) else json.dumps(line).encode() for line in lines]


def play(*lines):
    """The events of `lines`, which are numbered from 3."""
    return [event for event in run(encoded(*START, *lines)) if event["line"] > len(START)]


def test_events_carry_the_number_of_their_line_counting_blank_ones():
    events = play(ORDER, b"  \r\n", {**ORDER, "id": "s1", "side": "sell", "qty": 4})
    assert [(e["event"], e["line"]) for e in events] == [
        ("accepted", 3),
        ("accepted", 5),
        ("trade", 5),
    ]
    wanted = {"symbol": "ABC", "buy": "b1", "sell": "s1", "qty": 4, "price": "60.00"}
    assert events[-1].items() >= wanted.items()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"{broken", "not valid JSON"),
        (b"\xff\xfe\x00", "not UTF-8"),
        (b"[" * 50_000, "nested too deeply"),
        (b" " * (MAX_LINE_BYTES + 1), "longer than 65536 bytes"),
        (b'{"op": "order", "qty": ' + b"9" * 5000 + b"}", "too many digits"),
        ([1], "JSON object"),
        ({}, "op must be one of"),
        ({"op": ["order"]}, "op must be one of"),
        ({**ORDER, "qty": True}, "qty must be a whole number"),
        ({**ORDER, "qty": 1.5}, "qty must be a whole number"),
        ({**ORDER, "price": 60.1}, "decimal in a string"),
        ({**ORDER, "price": "NaN"}, "decimal in a string"),
        ({**ORDER, "id": "a\0b"}, "printable text"),
        ({**ORDER, "member": {}}, "printable text"),
        ({**ORDER, "symbol": []}, "printable text"),
        ({**ORDER, "prize": "1"}, "prize is not a known field"),
        ({**ORDER, "validity": "gtd", "until": "soon"}, "until must be a date"),
        ({"op": "cancel", "id": []}, "printable text"),
        ({"op": "state", "symbol": "XYZ"}, "no instrument XYZ"),
        ({"op": "clock", "at": "2026-12-21T09:00:00"}, "cannot go back"),
        ({"op": "collars", "static": ["70", "50"]}, "the lower first"),
        ({**START[1], "symbol": "NEW", "class": "main.gold"}, "no class"),
        ({**START[1], "symbol": "NEW", "band": 7}, "from 1 to 6"),
        (
            {"op": "amend", "class": "main.shares", "parameter": "halting", "value": "\ud800"},
            "refuses",
        ),
        ({"op": "amend", "class": "main.shares", "parameter": "ticks", "value": 3}, "refuses"),
    ],
    ids=lambda value: str(value)[:30].encode(errors="replace").decode(),
)
def test_a_malformed_line_is_refused_with_its_cause_and_the_run_goes_on(line, cause):
    refused, state = play(line, STATE)
    assert (refused["event"], refused["line"]) == ("rejected", 3)
    assert cause in refused["message"]
    assert (state["symbol"], state["orders"]) == ("ABC", {})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_reads_the_same_however_it_was_saved(encoding):
    lines = [*START, {**ORDER, "id": "żółć"}, STATE]
    text = "\r\n".join(json.dumps(line, ensure_ascii=False) for line in lines)
    assert list(run(read_lines(io.BytesIO(text.encode(encoding))))) == list(run(encoded(*lines)))


def test_a_huge_line_is_cut_short_and_counts_as_one():
    lines = list(read_lines(io.BytesIO(b"x" * 5_000_000 + b"\n{}\n")))
    assert len(lines[0]) < 3 * MAX_LINE_BYTES
    assert [event["line"] for event in run(lines)] == [1, 2]


def test_changes_act_for_the_orders_own_member_and_ids_are_shared_by_all():
    events = play({**ORDER, "member": "M7"}, ORDER, {"op": "cancel", "id": "b1"})
    assert [event.get("reason") for event in events] == [None, "duplicate_id", "cancelled"]


@pytest.mark.parametrize("change", [{"op": "modify", "qty": 5}, {"op": "cancel"}])
def test_a_change_that_names_another_instrument_leaves_the_order_alone(change):
    other = {**START[1], "symbol": "XYZ"}
    events = play(ORDER, other, {**change, "id": "b1", "symbol": "XYZ"}, {**STATE, "symbol": "ABC"})
    assert (events[-2]["reason"], events[-1]["orders"]) == ("unknown_order", {"b1": 10})


def test_the_symbol_defaults_to_the_instrument_defined_last():
    events = play({**START[1], "symbol": "XYZ"}, ORDER, STATE, {**STATE, "symbol": "ABC"})
    assert [(e["symbol"], e["orders"]) for e in events[-2:]] == [("XYZ", {"b1": 10}), ("ABC", {})]


def test_reset_forgets_instruments_ids_and_the_time():
    events = play(
        ORDER, {"op": "reset"}, {"op": "clock", "at": "2025-01-02T10:00"}, START[1], ORDER
    )
    assert (events[-1]["event"], events[-1]["line"]) == ("accepted", 7)


def test_an_amendment_can_be_tried_from_a_date():
    collars = {"parameter": "static_collars", "value": [{"from": "0.01", "percent": "5"}]}
    amend = {"op": "amend", "class": "main.shares", "from": "2026-12-22", **collars}
    events = play(amend, STATE, {"op": "clock", "at": "2026-12-22T10:00"}, STATE)
    shown = [event["static"] for event in events if event["event"] == "state"]
    assert shown == [["54.00", "66.00"], ["57.00", "63.00"]]


def test_the_manuals_example_prints_what_the_manual_says():
    page = (Path(__file__).parents[2] / "docs" / "scenarios.md").read_text("utf-8")
    given, promised = re.findall(r"```json\n(.*?)```", page, re.DOTALL)[:2]
    events = list(run(given.encode().splitlines()))
    for line in promised.splitlines():
        assert any(event.items() >= json.loads(line).items() for event in events), line
