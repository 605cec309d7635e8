"""The grid of prices that orders may name."""

from bisect import bisect_right
from collections.abc import Sequence

from exchange.rulebook import money
from exchange.rulebook.rules import Rules, Step


class Ticks:
    """Tick sizes by price, in scaled integers. A price takes the tick of its own range."""

    __slots__ = ("_sizes", "_starts", "steps")

    def __init__(self, steps: Sequence[tuple[int, int]]) -> None:
        self.steps = tuple(steps)
        """(from price, tick), rising."""
        self._starts = [start for start, _ in steps[1:]]
        self._sizes = [size for _, size in steps]

    def at(self, price: int) -> int:
        return self._sizes[bisect_right(self._starts, price)]

    def down(self, price: int) -> int:
        """The highest valid price at or below `price`."""
        return price - price % self.at(price)

    def up(self, price: int) -> int:
        """The lowest valid price at or above `price`, and at least 0.01."""
        price = max(price, money.MIN_PRICE)
        return price + -price % self.at(price)

    def nearest(self, price: int) -> int:
        """Round half up to a valid price (Detailed Rules IV § 54a)."""
        down, up = self.down(price), self.up(price)
        return down if down >= money.MIN_PRICE and price - down < up - price else up


def ticks_for(rules: Rules, par: int | None = None, fixed: int | None = None) -> Ticks:
    """An instrument's ticks: its own fixed tick, else its class's by par value or by price."""
    tick = fixed or step_at(rules.ticks_by_par, par or 0)
    if tick:
        return Ticks([(0, tick)])
    return Ticks([(money.parse(step.start), money.parse(step.value)) for step in rules.ticks])


def step_at(steps: Sequence[Step], key: int) -> int | None:
    """The scaled figure that holds at a price or par value, or None if there are no steps."""
    reached = [step for step in steps if money.parse(step.start) <= key] or steps[:1]
    return money.parse(reached[-1].value) if reached else None
