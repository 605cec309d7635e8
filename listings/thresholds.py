"""How an application's figures stand against the thresholds in `data/thresholds.toml`."""

import tomllib
from collections.abc import Iterable, Mapping
from decimal import ROUND_DOWN, Decimal
from functools import cache
from importlib.resources import files
from typing import Final

import msgspec
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.board.questions import Finding
from listings.scope import EQUITY, Answers, Scope

Minimum = Decimal | dict[str, Decimal]
"""A plain figure, or equivalent amounts by currency."""
Rates = Mapping[str, Decimal]
"""Złoty for one unit of each currency whose rate is known."""

TITLES: Final = {
    "capitalisation": _("Capitalisation"),
    "dispersion": _("Dispersion among small holders"),
    "free_float": _("Free float for official listing"),
    "equity": _("Equity"),
}
_FIGURES: Final[Mapping[str, StrOrPromise]] = {
    "capitalisation": "%s",
    "months_traded": _("%s months on another market"),
    "equity": "%s",
    "float_percent": _("%s%% of all shares"),
    "float_shares": _("%s shares"),
    "float_value": _("worth %s"),
    "float_holders": _("%s holders"),
}
_IN_MONEY: Final = frozenset({"capitalisation", "equity", "float_value"})


class Threshold(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    key: str
    market: str
    source: str
    routes: tuple[dict[str, Minimum], ...]
    segment: str = ""


def thresholds_for(scope: Scope, answers: Answers) -> list[Threshold]:
    """Thresholds test shares as they enter a market, so a further series meets none."""
    entering = scope.admits if scope.regulated else scope.introduces
    if scope.kind not in EQUITY or not entering or answers.get("further_series"):
        return []
    return [
        threshold
        for threshold in _thresholds()
        if threshold.market == scope.market and threshold.segment in ("", answers.get("segment"))
    ]


def currencies(scope: Scope, answers: Answers) -> set[str]:
    """Those in which the thresholds that apply are set."""
    routes = [route for each in thresholds_for(scope, answers) for route in each.routes]
    amounts = [each for route in routes for each in route.values() if isinstance(each, dict)]
    return {currency for each in amounts for currency in each}


def assess(scope: Scope, answers: Answers, rates: Rates) -> list[Finding]:
    """A finding stays open while a figure or a rate that could decide it is missing."""
    figures = _figures(answers, rates)
    return [_finding(threshold, figures, rates) for threshold in thresholds_for(scope, answers)]


@cache
def _thresholds() -> list[Threshold]:
    document = tomllib.loads((files("listings") / "data/thresholds.toml").read_text("utf-8"))
    return msgspec.convert(document["threshold"], list[Threshold])


def _figures(answers: Answers, rates: Rates) -> dict[str, Decimal]:
    """Every figure that the answers give so far, with amounts in złoty."""
    given = ("total_shares", "float_shares", "float_holders", "months_traded")
    figures = {key: Decimal(answers[key]) for key in given if answers.get(key) is not None}
    total, floating = figures.get("total_shares"), figures.get("float_shares")
    if total and floating is not None:
        figures["float_percent"] = 100 * floating / total
    if rate := rates.get(answers.get("currency", "")):
        if answers.get("equity") is not None:
            figures["equity"] = Decimal(answers["equity"]) * rate
        if answers.get("expected_price") is not None:
            price = Decimal(answers["expected_price"]) * rate
            if total is not None:
                figures["capitalisation"] = total * price
            if floating is not None:
                figures["float_value"] = floating * price
    return figures


def _finding(threshold: Threshold, figures: dict[str, Decimal], rates: Rates) -> Finding:
    met = _any(
        _all(_reaches(figures.get(name), minimum, rates) for name, minimum in route.items())
        for route in threshold.routes
    )
    required = str(_("; or ")).join(
        ", ".join(_FIGURES[name] % _minimum_text(minimum) for name, minimum in route.items())
        for route in threshold.routes
    )
    names = dict.fromkeys(name for route in threshold.routes for name in route)
    reached = ", ".join(
        _FIGURES[name] % _figure_text(figures[name], "PLN" if name in _IN_MONEY else "")
        for name in names
        if name in figures
    )
    return Finding(
        threshold.key,
        TITLES[threshold.key],
        met,
        threshold.source,
        figure=reached,
        required=required,
        waivable=True,
    )


def _reaches(figure: Decimal | None, minimum: Minimum, rates: Rates) -> bool | None:
    if figure is None:
        return None
    if isinstance(minimum, Decimal):
        return figure >= minimum
    return _any(
        figure >= amount * rates[currency] if currency in rates else None
        for currency, amount in minimum.items()
    )


def _any(results: Iterable[bool | None]) -> bool | None:
    seen = set(results)
    return True if True in seen else None if None in seen else False


def _all(results: Iterable[bool | None]) -> bool | None:
    seen = set(results)
    return False if False in seen else None if None in seen else True


def _minimum_text(minimum: Minimum) -> str:
    if isinstance(minimum, Decimal):
        return _figure_text(minimum)
    return str(_(" or ")).join(_figure_text(amount, code) for code, amount in minimum.items())


def _figure_text(figure: Decimal, currency: str = "") -> str:
    """Rounded down, so that a figure just short of its minimum never reads as reaching it."""
    hundredths = (figure * 100).to_integral_value(ROUND_DOWN)
    return f"{currency} {hundredths / 100:,.2f}".removesuffix(".00").strip()
