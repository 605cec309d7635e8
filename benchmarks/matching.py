"""The engine, with every check on, against pyorderbook on the same flow.

Each starts from the same plain values and builds its own order objects, as any caller must. They
take turns on short slices of the flow, timed in CPU time, so that both meet the same machine.
"""

import gc
from collections.abc import Callable, Sequence
from statistics import median
from time import process_time
from typing import Any, Final

import pyorderbook

from benchmarks.flow import CENT, SYMBOL, Flow, Step, command_for, generate, new_engine
from exchange.engine.commands import Cancel, NewOrder
from exchange.engine.events import Trade
from exchange.engine.terms import Terms

COMMANDS: Final = 200_000
SLICE: Final = 5_000

_SIDES: Final = {"buy": pyorderbook.Side.BID, "sell": pyorderbook.Side.ASK}

Fill = tuple[str, str, int, int]
"""The incoming order's id, the resting order's id, the quantity and the price in cents."""


def measure(quick: bool) -> dict[str, float]:
    flow = generate(COMMANDS, resting=5_000)
    trades = verify(flow)
    times = [_race(flow) for _ in range(3 if quick else 7)]
    figures = {
        "engine_vs_pyorderbook": round(median(theirs / ours for ours, theirs in times), 2),
        "engine_commands_per_second": round(COMMANDS / median(ours for ours, _ in times)),
        "pyorderbook_commands_per_second": round(COMMANDS / median(each for _, each in times)),
        "identical_trades": trades,
        "mean_resting_orders": flow.mean_resting,
    }
    if not quick:
        ratio = median(_ratio_with_built_orders(flow) for _ in range(3))
        figures["engine_vs_pyorderbook_orders_prebuilt"] = round(ratio, 2)
        deep = generate(COMMANDS, resting=50_000)
        verify(deep)
        ratio = median(theirs / ours for ours, theirs in (_race(deep) for _ in range(3)))
        figures["engine_vs_pyorderbook_50000_resting"] = round(ratio, 2)
    return figures


def verify(flow: Flow) -> int:
    """Check, untimed, that both engines make the same trades, and count them."""
    steps = flow.opening_book + flow.steps
    ours, theirs = _our_fills(steps), _their_fills(steps)
    if ours != theirs:
        raise AssertionError("The engine and pyorderbook made different trades")
    return len(ours)


def _race(flow: Flow) -> tuple[float, float]:
    """The CPU seconds of the engine and of pyorderbook."""
    drivers, seconds = (_our_driver(), _their_driver()), [0.0, 0.0]
    for drive in drivers:
        drive(flow.opening_book)
    gc.collect()
    gc.freeze()  # so that neither pays for collections that walk the flow itself
    for turn, start in enumerate(range(0, len(flow.steps), SLICE)):
        steps = flow.steps[start : start + SLICE]
        for index in (turn % 2, 1 - turn % 2):
            began = process_time()
            drivers[index](steps)
            seconds[index] += process_time() - began
    gc.unfreeze()
    return seconds[0], seconds[1]


def _ratio_with_built_orders(flow: Flow) -> float:
    """The same race with every order object built beforehand, which leaves matching alone."""
    steps = flow.opening_book + flow.steps
    orders = {
        step.id: pyorderbook.Order(_SIDES[step.side], SYMBOL, step.cents / 100, step.qty)
        for step in steps
        if step.kind != "cancel"
    }
    ours, theirs = [command_for(step) for step in steps], [(s.kind, orders[s.id]) for s in steps]
    apply, book = new_engine().apply, pyorderbook.Book()
    our_seconds = their_seconds = 0.0
    gc.freeze()
    for start in range(0, len(steps), SLICE):
        began = process_time()
        for command in ours[start : start + SLICE]:
            apply(command)
        switched = process_time()
        for kind, order in theirs[start : start + SLICE]:
            if kind != "cancel":
                book.match(order)
            if kind != "day" and order.quantity:
                book.cancel(order)
        our_seconds += switched - began
        their_seconds += process_time() - switched
    gc.unfreeze()
    return their_seconds / our_seconds


def _our_driver() -> Callable[[Sequence[Step]], None]:
    apply = new_engine().apply

    def drive(steps: Sequence[Step]) -> None:
        for kind, member, order_id, side, cents, qty in steps:
            if kind == "cancel":
                apply(Cancel(member, order_id))
            else:
                terms = Terms(side, qty, cents * CENT, "limit", kind)
                apply(NewOrder(SYMBOL, member, order_id, terms))

    return drive


def _their_driver() -> Callable[[Sequence[Step]], None]:
    """pyorderbook has no fill-and-kill, so the remainder of one is cancelled."""
    book, new_order = pyorderbook.Book(), pyorderbook.Order
    orders: dict[str, Any] = {}

    def drive(steps: Sequence[Step]) -> None:
        for kind, _, order_id, side, cents, qty in steps:
            if kind == "cancel":
                book.cancel(orders.pop(order_id))
                continue
            order = new_order(_SIDES[side], SYMBOL, cents / 100, qty)
            book.match(order)
            if order.quantity and kind == "fak":
                book.cancel(order)
            elif order.quantity:
                orders[order_id] = order

    return drive


def _our_fills(steps: list[Step]) -> list[Fill]:
    engine = new_engine()
    return [
        (step.id, each.sell_id if step.side == "buy" else each.buy_id, each.qty, each.price // CENT)
        for step in steps
        for each in engine.apply(command_for(step))
        if isinstance(each, Trade)
    ]


def _their_fills(steps: list[Step]) -> list[Fill]:
    book = pyorderbook.Book()
    orders: dict[str, Any] = {}
    ids, fills = {}, []
    for kind, _, order_id, side, cents, qty in steps:
        if kind == "cancel":
            book.cancel(orders.pop(order_id))
            continue
        order = orders[order_id] = pyorderbook.Order(_SIDES[side], SYMBOL, cents / 100, qty)
        ids[order.id] = order_id
        fills += [
            (order_id, ids[each.standing_order_id], each.fill_quantity, int(each.fill_price * 100))
            for each in book.match(order).trades
        ]
        if order.quantity and kind == "fak":
            book.cancel(order)
    return fills
