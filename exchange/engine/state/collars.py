"""An instrument's reference prices and the collars and price checks that follow from them."""

from decimal import Decimal
from functools import lru_cache
from typing import Final

from msgspec import Struct

from exchange.engine.events import HaltCause
from exchange.engine.terms import Bounds
from exchange.rulebook import money
from exchange.rulebook.rules import PriceBounds, Rules, Width
from exchange.rulebook.ticks import Ticks

ANY_PRICE: Final[Bounds] = (money.MIN_PRICE, money.MAX_PRICE)


class Breach(Struct, frozen=True, array_like=True):
    """Why trading cannot go on: a price above (1) or below (-1) a collar, or another cause (0)."""

    cause: HaltCause
    direction: int = 0


class References(Struct, frozen=True, array_like=True):
    """All that collars are made from: two reference prices, and any collars the chair chose."""

    static: int
    dynamic: int
    chosen_static: Bounds | None = None
    chosen_dynamic: Bounds | None = None


class _Widths:
    """A table of widths in integers, times an expansion factor."""

    def __init__(self, rows: tuple[Width, ...], ticks: Ticks, factor: Decimal = Decimal(1)) -> None:
        self.ticks = ticks
        self.factor = money.parse(factor)
        self.rows = [
            (money.parse(row.start), money.parse(row.percent or 0), money.parse(row.points or 0))
            for row in rows
        ]


@lru_cache(maxsize=4096)
def _around(widths: _Widths, reference: int) -> Bounds | None:
    """Bounds round inward to the tick (Detailed Rules IV § 69a)."""
    if not widths.rows:
        return None
    reached = [row for row in widths.rows if row[0] <= reference] or widths.rows[:1]
    _, percent, points = reached[-1]
    hundred = 100 * money.SCALE
    width = (reference * percent + points * hundred) * widths.factor // (hundred * money.SCALE)
    high = min(reference + width, money.MAX_PRICE)
    return widths.ticks.up(reference - width), widths.ticks.down(high)


def overlap(first: Bounds | None, second: Bounds | None) -> Bounds:
    """The prices inside both pairs. The low is above the high if there are none."""
    (low, high), (other_low, other_high) = first or ANY_PRICE, second or ANY_PRICE
    return low if low > other_low else other_low, high if high < other_high else other_high


class Collars:
    """Collars that the chair chose last until their reference price is next set."""

    def __init__(self, rules: Rules, ticks: Ticks, enabled: bool, references: References) -> None:
        def table(rows: tuple[Width, ...], factor: Decimal = Decimal(1)) -> _Widths:
            return _Widths(rows if enabled else (), ticks, factor)

        def check(bounds: PriceBounds) -> _Widths | None:
            return None if isinstance(bounds, str) else table(bounds)

        self._ticks = ticks
        self._static_widths = table(rules.static_collars)
        self._dynamic_widths = table(rules.dynamic_collars)
        self._expanded_widths = table(rules.dynamic_collars, rules.expansion_factor)
        self._warning_widths = check(rules.confirm_price_outside)
        self._refusal_widths = check(rules.refuse_price_outside)

        self.static_reference = references.static
        self.dynamic_reference = references.dynamic
        self._chosen_static = references.chosen_static
        self._chosen_dynamic = references.chosen_dynamic
        self.static: Bounds | None = None
        self.dynamic: Bounds | None = None
        """As in continuous trading, without the expansion."""
        self.tradable = ANY_PRICE
        """The prices inside both pairs of collars."""
        self.allowed = ANY_PRICE
        """The limits that an order may have."""
        self.usual = ANY_PRICE
        """The limits that need no confirmation."""
        self._update()

    def references(self) -> References:
        return References(
            self.static_reference, self.dynamic_reference, self._chosen_static, self._chosen_dynamic
        )

    def set_static_reference(self, price: int) -> None:
        self.static_reference = self._ticks.nearest(price)
        self._chosen_static = None
        self._update()

    def set_dynamic_reference(self, price: int) -> None:
        """`price` is on the tick."""
        if price != self.dynamic_reference or self._chosen_dynamic:
            self.dynamic_reference = price
            self._chosen_dynamic = None
            self.dynamic = _around(self._dynamic_widths, price)
            self.tradable = overlap(self.static, self.dynamic)

    def set_references(self, price: int) -> None:
        self.set_static_reference(price)
        self.set_dynamic_reference(self.static_reference)

    def choose(self, static: Bounds | None, dynamic: Bounds | None) -> None:
        """Put the chair's collars in place of the class's."""
        self._chosen_static = static or self._chosen_static
        self._chosen_dynamic = dynamic or self._chosen_dynamic
        self._update()

    def expanded(self) -> Bounds | None:
        """The dynamic collars of calls, auctions and haltings (Detailed Rules IV § 64)."""
        return self._chosen_dynamic or _around(self._expanded_widths, self.dynamic_reference)

    def breach(self, price: int, in_auction: bool) -> Breach | None:
        """The collar that a trade would break, static ones first (Detailed Rules IV § 57(3))."""
        low, high = self.static or ANY_PRICE
        if not low <= price <= high:
            return Breach("static_breach", 1 if price > high else -1)
        low, high = (self.expanded() if in_auction else self.dynamic) or ANY_PRICE
        if not low <= price <= high:
            return Breach("dynamic_breach", 1 if price > high else -1)
        return None

    def broken(self, breach: Breach) -> int:
        """The unexpanded collar on the side of a breach."""
        low, high = (self.static if breach.cause == "static_breach" else self.dynamic) or ANY_PRICE
        return high if breach.direction > 0 else low

    def shift(self, breach: Breach) -> None:
        """Make the broken collar the reference price of its pair."""
        if breach.cause == "static_breach":
            self.set_static_reference(self.broken(breach))
        else:
            self.set_dynamic_reference(self.broken(breach))

    def _update(self) -> None:
        self.static = self._chosen_static or _around(self._static_widths, self.static_reference)
        self.dynamic = self._chosen_dynamic or _around(self._dynamic_widths, self.dynamic_reference)
        self.tradable = overlap(self.static, self.dynamic)
        self.allowed = self._check(self._refusal_widths) or ANY_PRICE
        self.usual = overlap(self.allowed, self._check(self._warning_widths))

    def _check(self, widths: _Widths | None) -> Bounds | None:
        """A price check without widths of its own follows the static collars."""
        return self.static if widths is None else _around(widths, self.static_reference)
