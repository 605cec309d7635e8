"""What a market maker must quote, and whether a set of orders does (Detailed Rules II § 10)."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, Final, NamedTuple, Self

import msgspec
from django.utils.translation import gettext as _
from msgspec import Struct

from exchange.board.time_limits import months
from exchange.rulebook import money
from exchange.web import figures

STRESS_FACTOR: Final = 2
"""Under stress the spread may be this much wider, and the size this much smaller (I.B)."""

Level = tuple[int, int]
"""A scaled limit and a quantity."""


class Spread(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    amount: Decimal | None = None
    percent: Decimal | None = None
    over: Decimal | None = None
    up_to: Decimal | None = None
    years: int | None = None

    def fits(self, bid: Decimal, day: date, maturity: date | None) -> bool:
        if self.years and (maturity is None or maturity > months(12 * self.years).after(day)):
            return False
        return (self.over is None or bid > self.over) and (self.up_to is None or bid <= self.up_to)

    def widest(self, bid: Decimal) -> Decimal:
        return self.amount if self.amount is not None else bid * (self.percent or 0) / 100

    def __str__(self) -> str:
        width = figures.quantity(self.percent, "%") if self.percent else figures.price(self.amount)
        conditions = [
            self.years and _("up to %d years from maturity") % self.years,
            self.over and _("at a price over %s") % self.over,
            self.up_to and _("at a price up to %s") % self.up_to,
        ]
        return f"{width} {', '.join(each for each in conditions if each)}".strip()


class Unit(NamedTuple):
    """What turns an instrument's price into money."""

    currency: str
    par: int | None = None

    def value(self, price: int, qty: int) -> Decimal:
        value = money.to_decimal(price * qty)
        return value * money.to_decimal(self.par) / 100 if self.par else value


class Verdict(NamedTuple):
    quoted: bool = False
    sized: bool = False
    tight: bool = False


class Obligation(Struct, frozen=True, omit_defaults=True):
    presence: int
    """In percent of the session."""
    spreads: tuple[Spread, ...]
    value: dict[str, Decimal] = {}
    qty: int = 0
    maturity: date | None = None
    source: str = ""

    @classmethod
    def load(cls, stored: Any) -> Self:
        return msgspec.convert(stored, cls)

    def dump(self) -> Any:
        return msgspec.to_builtins(self)

    def judge(
        self, bids: Iterable[Level], asks: Iterable[Level], unit: Unit, day: date, *, stressed: bool
    ) -> Verdict:
        """The spread is that between the limits at which each side reaches the least size.

        A token order close to the market therefore cannot vouch for a large one far from it.
        """
        sides = sorted(bids, reverse=True), sorted(asks)
        if not all(sides):
            return Verdict()
        ease = STRESS_FACTOR if stressed else 1
        reached = [self._reach(side, unit, ease) for side in sides]
        bid, ask = (
            money.to_decimal(limit or side[0][0])
            for limit, side in zip(reached, sides, strict=True)
        )
        rule = next((each for each in self.spreads if each.fits(bid, day, self.maturity)), None)
        return Verdict(True, all(reached), rule is None or ask - bid <= rule.widest(bid) * ease)

    @property
    def size_in_words(self) -> str:
        if self.qty:
            return _("%s instruments") % figures.quantity(self.qty)
        return _(" or ").join(figures.quantity(each, code) for code, each in self.value.items())

    @property
    def spread_in_words(self) -> str:
        return _("; otherwise ").join(map(str, self.spreads))

    def __str__(self) -> str:
        return _("Presence: %(presence)d%%. Least size: %(size)s. Widest spread: %(spread)s.") % {
            "presence": self.presence,
            "size": self.size_in_words,
            "spread": self.spread_in_words,
        }

    def _reach(self, side: list[Level], unit: Unit, ease: int) -> int | None:
        least = self.value.get(unit.currency, self.value.get("PLN", 0))
        value, total = Decimal(0), 0
        for limit, qty in side:
            value, total = value + unit.value(limit, qty), total + qty
            if value * ease >= least and total * ease >= self.qty:
                return limit
        return None


class Standard(Struct, forbid_unknown_fields=True):
    title: str
    source: str
    presence: int


class Figures(Struct, forbid_unknown_fields=True):
    value: dict[str, Decimal]
    spreads: tuple[Spread, ...]


class Row(Struct, forbid_unknown_fields=True):
    title: str
    kinds: tuple[str, ...]
    minimum: Figures
    incentive: Figures


class Annexes(Struct, forbid_unknown_fields=True):
    standard: dict[str, Standard]
    row: dict[str, Row]

    def obligation(self, standard: str, row: str, maturity: date | None = None) -> Obligation:
        level, found = self.standard[standard], getattr(self.row[row], standard)
        return Obligation(
            level.presence, found.spreads, found.value, maturity=maturity, source=level.source
        )


@cache
def annexes() -> Annexes:
    return msgspec.toml.decode(Path(__file__).with_suffix(".toml").read_bytes(), type=Annexes)
