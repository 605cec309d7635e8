"""Each market's fees over time: the rulebooks' figures, then the Board's."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any, Self

from django.utils.translation import gettext as _

from exchange import rulebook
from exchange.posttrade.fees.kinds import SHAPES, Cycle, Fee, Shape
from exchange.posttrade.models import TariffChange
from exchange.web import figures


@dataclass(frozen=True)
class Tariff:
    """One fee on one market, from a day. Amounts are in złoty."""

    market: str
    fee: Fee
    start: date
    source: str
    amount: Decimal = Decimal(0)
    percent: Decimal = Decimal(0)
    threshold: Decimal | None = None
    percent_above: Decimal = Decimal(0)
    least: Decimal = Decimal(0)
    most: Decimal | None = None
    relief: Decimal = Decimal(0)
    """The percentage that comes off in the case that the fee's shape names."""

    @classmethod
    def load(
        cls, market: str, fee: str, start: date, source: str, figures: Mapping[str, Any]
    ) -> Self:
        exact = {name: Decimal(figure) for name, figure in figures.items()}
        return cls(market, Fee(fee), start, source, **exact)

    @property
    def shape(self) -> Shape:
        return SHAPES[self.fee]

    @property
    def figures(self) -> dict[str, str]:
        return {name: f"{getattr(self, name):f}" for name in self.shape.figures}

    @property
    def market_title(self) -> str:
        return market_titles()[self.market]

    def price(self, value: Decimal = Decimal(0), *, relieved: bool = False) -> Decimal:
        """The fee on a value, for a whole period and before rounding."""
        below = value if self.threshold is None else min(value, self.threshold)
        scaled = (below * self.percent + (value - below) * self.percent_above) / 100
        fee = max(self.amount + scaled, self.least)
        fee = fee if self.most is None else min(fee, self.most)
        return fee * (100 - self.relief) / 100 if relieved else fee

    @property
    def rate_text(self) -> str:
        words = {name: _figure(name, getattr(self, name)) for name in self.shape.figures}
        if self.fee == Fee.BLOCK:
            return _("%(percent)s of the value up to %(threshold)s, then %(percent_above)s") % words
        if self.fee == Fee.LISTING:
            return _("%(percent)s of the nominal value, from %(least)s to %(most)s") % words
        return {
            Cycle.ONE_OFF: "%(amount)s",
            Cycle.MONTHLY: _("%(percent)s of the value"),
            Cycle.QUARTERLY: _("%(amount)s a quarter"),
            Cycle.YEARLY: _("%(amount)s a year"),
        }[self.shape.cycle] % words

    @property
    def relief_text(self) -> str:
        if not self.relief:
            return ""
        sentence = _("Free %(case)s") if self.relief == 100 else _("%(share)s off %(case)s")
        return sentence % {"share": percentage(self.relief), "case": self.shape.relief_for}

    def __str__(self) -> str:
        return ". ".join(filter(None, [self.rate_text, self.relief_text]))


class Schedule:
    def __init__(self) -> None:
        changes = [
            Tariff.load(each.market, each.fee, each.start, str(each.resolution), each.figures)
            for each in TariffChange.objects.select_related("resolution").order_by("pk")
        ]
        # The sort is stable, so of two that start on one day the later resolution holds.
        self._history: dict[tuple[str, Fee], dict[date, Tariff]] = {}
        for tariff in sorted([*from_rulebooks(), *changes], key=lambda each: each.start):
            self._history.setdefault((tariff.market, tariff.fee), {})[tariff.start] = tariff

    def tariff(self, market: str, fee: Fee, day: date) -> Tariff | None:
        history = self._history.get((market, fee), {})
        return next((history[start] for start in reversed(history) if start <= day), None)

    def in_force(self, market: str, day: date) -> list[Tariff]:
        return [tariff for fee in Fee if (tariff := self.tariff(market, fee, day))]

    def after(self, market: str, day: date) -> list[Tariff]:
        """The changes that are resolved and yet to come."""
        return [each for each in self._all() if each.market == market and each.start > day]

    def markets(self, *fees: Fee) -> set[str]:
        """Those that have any of these fees at some time."""
        return {market for market, fee in self._history if fee in fees}

    def _all(self) -> Iterator[Tariff]:
        for history in self._history.values():
            yield from history.values()


@cache
def from_rulebooks() -> tuple[Tariff, ...]:
    markets = tomllib.loads((files(__package__) / "schedule.toml").read_text("utf-8"))
    return tuple(
        Tariff.load(market, fee, **entry)
        for market, fees in markets.items()
        for fee, entry in fees.items()
    )


def market_titles() -> dict[str, str]:
    return {key: _(market.title) for key, market in rulebook.load().markets.items()}


def percentage(figure: Decimal) -> str:
    return figures.quantity(Decimal(f"{figure.normalize():f}"), "%")


def is_percentage(name: str) -> bool:
    return name in ("percent", "percent_above", "relief")


def _figure(name: str, figure: Decimal) -> str:
    return percentage(figure) if is_percentage(name) else figures.price(figure, "PLN")
