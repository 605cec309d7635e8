"""Layering: orders stacked on one side, a trade on the other, and the stack soon cancelled.

A party that quotes both sides is not lopsided, so moving its quotes raises nothing.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import islice, takewhile
from typing import Final

from django.utils.translation import gettext as _

from exchange.posttrade.surveillance.evidence import MAX_LINES, Line, Occurrence
from exchange.posttrade.surveillance.memory import LiveOrder, Memory, Suspicion
from exchange.posttrade.surveillance.thresholds import LAYERING
from exchange.rulebook.times import SECOND_MS
from exchange.web import figures

_NEWEST: Final = 40
"""How many of a party's orders are looked at for each trade."""


@dataclass
class _Stack:
    """One party's live orders on one side of an instrument, oldest first."""

    orders: dict[int, LiveOrder] = field(default_factory=dict)
    volume: int = 0


class Layers:
    def __init__(self, memory: Memory) -> None:
        self._suspicions = memory.suspicions
        self._stacks: defaultdict[str, _Stack] = defaultdict(_Stack)
        for order in memory.orders.values():
            self.add(order)

    def add(self, order: LiveOrder) -> None:
        stack = self._stacks[_key(order)]
        stack.orders[order.number] = order
        stack.volume += order.open

    def remove(self, order: LiveOrder) -> None:
        stack = self._stacks[_key(order)]
        del stack.orders[order.number]
        stack.volume -= order.open

    def traded(self, order: LiveOrder, trade: Line) -> None:
        """Call this before the order loses the volume."""
        own, key = self._stacks[_key(order)], _key(order, opposite=True)
        least, stack = LAYERING.imbalance * own.volume, self._stacks[key]
        own.volume -= trade.qty
        if stack.volume < least:
            return
        since_ms = trade.at_ms - LAYERING.entered_within_seconds * SECOND_MS
        newest = islice(reversed(stack.orders.values()), _NEWEST)
        layers = [e for e in takewhile(lambda e: e.entered_ms >= since_ms, newest) if e.limit]
        prices = {each.limit for each in layers}
        if len(prices) < LAYERING.prices or sum(each.open for each in layers) < least:
            return
        held = self._suspicions.get(key)
        if held is None or held.until_ms < trade.at_ms or len(held.layers) > MAX_LINES:
            held = self._suspicions[key] = Suspicion()
        held.until_ms = trade.at_ms + LAYERING.cancelled_within_seconds * SECOND_MS
        held.trades = [*held.trades[1 - _NEWEST :], trade]
        for each in reversed(layers):
            held.layers[each.number] = each.line(each.entered_ms, "entered", each.open, each.limit)

    def cancelled(self, order: LiveOrder, at_ms: int) -> Occurrence | None:
        held = self._suspicions.get(_key(order))
        if held is None or at_ms > held.until_ms or order.number not in held.layers:
            return None
        held.cancellations.append(order.line(at_ms, "cancelled", order.open, order.limit))
        shown = sum(line.qty for line in held.layers.values())
        # An order that the member first shrank has gone in full all the same.
        gone = sum(held.layers[line.order].qty for line in held.cancellations)
        if gone * 100 < shown * LAYERING.cancelled_percent:
            return None
        del self._suspicions[_key(order)]
        return _occurrence(held, at_ms, shown, gone)

    def forget_before(self, at_ms: int) -> None:
        for key in [key for key, held in self._suspicions.items() if held.until_ms < at_ms]:
            del self._suspicions[key]


def _key(order: LiveOrder, *, opposite: bool = False) -> str:
    return f"{order.symbol} {order.member} {order.party} {(order.side == 'buy') != opposite}"


def _occurrence(held: Suspicion, at_ms: int, shown: int, gone: int) -> Occurrence:
    if held.trades[0].side == "sell":
        summary = _(
            "It bid for %(shown)s at %(prices)d prices, sold %(traded)s, "
            "and then cancelled %(gone)s of the bids."
        )
    else:
        summary = _(
            "It offered %(shown)s at %(prices)d prices, bought %(traded)s, "
            "and then cancelled %(gone)s of the offers."
        )
    about = {
        "shown": figures.quantity(shown),
        "prices": len({line.price for line in held.layers.values()}),
        "traded": figures.quantity(sum(line.qty for line in held.trades)),
        "gone": figures.quantity(gone),
    }
    lines = [*held.layers.values(), *held.trades, *held.cancellations]
    lines.sort(key=lambda line: line.at_ms)
    return Occurrence(at_ms, summary % about, lines)
