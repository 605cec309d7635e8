"""A large market: the memory of an order, and the time for quotes, snapshots and auctions."""

import gc
import tracemalloc
from collections.abc import Callable
from random import Random
from time import process_time
from typing import Final, TypeVar

from benchmarks.flow import CENT, MIDDLE_CENTS, new_engine
from exchange.engine import Engine
from exchange.engine.commands import Clock
from exchange.engine.wire import parse_order
from exchange.rulebook import money, times

T = TypeVar("T")

ORDERS_PER_INSTRUMENT: Final = 500


def measure(quick: bool) -> dict[str, float]:
    instruments = 40 if quick else 400
    orders = instruments * ORDERS_PER_INSTRUMENT
    new_engine()  # loads the rulebook, which is not the orders' cost
    tracemalloc.start()
    engine = _market_in_its_opening_call(instruments)
    gc.collect()
    size, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    snapshot, saving = _timed(engine.snapshot)
    _, restoring = _timed(lambda: Engine.restore(snapshot))
    _, quoting_calls = _timed(lambda: [engine.quote(symbol) for symbol in engine.symbols()])
    _, opening = _timed(lambda: engine.apply(Clock(times.parse("2026-12-21T09:00"))))
    _, quoting = _timed(lambda: [engine.quote(symbol) for symbol in engine.symbols()])
    return {
        "resting_orders": orders,
        "bytes_per_resting_order": size // orders,
        "snapshot_bytes_per_order": len(snapshot) // orders,
        "snapshot_seconds": round(saving, 3),
        "restore_seconds": round(restoring, 3),
        "opening_auctions_seconds": round(opening, 3),
        "quote_microseconds": round(quoting / instruments * 1e6),
        "quote_in_a_call_microseconds": round(quoting_calls / instruments * 1e6),
    }


def _market_in_its_opening_call(instruments: int) -> Engine:
    """Orders come through the parser, as they do live, on 50 prices a side, 10 of them shared."""
    random = Random(1)
    engine = new_engine((f"S{number}" for number in range(instruments)), at="2026-12-21T08:30")
    for symbol in engine.symbols():
        for number in range(ORDERS_PER_INSTRUMENT):
            side, sign = ("buy", 1) if number % 2 else ("sell", -1)
            price = money.to_text((MIDDLE_CENTS - sign * random.randint(-4, 45)) * CENT)
            fields = {"id": f"{symbol}-{number}", "symbol": symbol, "side": side, "price": price}
            member, qty = f"M{random.randrange(20)}", random.randint(1, 50) * 10
            engine.apply(parse_order({**fields, "qty": qty}, member, trader=f"{member}-trader"))
    return engine


def _timed(work: Callable[[], T]) -> tuple[T, float]:
    began = process_time()
    return work(), process_time() - began
