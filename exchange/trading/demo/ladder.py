"""The prices at which the bots are willing to stand, worked out from a public quote."""

import math
from typing import Final

from exchange.engine.views import Quote
from exchange.rulebook import money
from exchange.rulebook.ticks import Ticks
from exchange.rulebook.vocabulary import Side

RUNGS: Final = (1, 2, 3, 4, 5, 6)
"""The distance of each level from the centre, in steps."""
_STEPS_A_DEVIATION: Final = 18


class Ladder:
    """A grid of round prices about the market, cut off at the collars."""

    def __init__(self, quote: Quote, volatility: float) -> None:
        self._ticks = Ticks(quote.ticks)
        collars = [pair for pair in (quote.static, quote.dynamic) if pair]
        self._low = max((low for low, _ in collars), default=money.MIN_PRICE)
        self._high = min((high for _, high in collars), default=money.MAX_PRICE)
        tick = self._ticks.at(quote.previous_close)
        self.step = tick * _round(quote.previous_close * volatility / _STEPS_A_DEVIATION / tick)
        price = quote.last if quote.last and self.allows(quote.last) else quote.reference
        self.anchor = max(self._low, min(price, self._high))
        """The last price, unless the chair has moved the collars away from it."""

    def allows(self, price: int) -> bool:
        return self._low <= price <= self._high

    def snap(self, price: int) -> int:
        return self._ticks.nearest(round(price / self.step) * self.step)

    def levels(self, centre: int) -> list[tuple[Side, int]]:
        """Bids and asks, from the inside out."""
        levels: list[tuple[Side, int]] = []
        for rung in RUNGS:
            levels.append(("buy", self._ticks.down(max(centre - rung * self.step, 0))))
            levels.append(("sell", self._ticks.up(centre + rung * self.step)))
        return [level for level in dict.fromkeys(levels) if self.allows(level[1])]


def _round(ticks: float) -> int:
    """The nearest of 1, 2, 5, 10, 20, 50 and so on."""
    decade: int = 10 ** max(0, math.floor(math.log10(ticks)))
    return min((digit * decade for digit in (1, 2, 5, 10)), key=lambda each: abs(each - ticks))
