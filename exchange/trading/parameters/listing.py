"""A class's parameters in words, and the amendments that are still to take effect."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any, Final

import msgspec
from django.http import Http404
from django.utils.translation import gettext as _

from exchange import rulebook
from exchange.rulebook import descriptions
from exchange.rulebook.loader import DEFAULT_BAND
from exchange.trading import rules
from exchange.web import figures

_THOUSANDS: Final = re.compile(r"(?<![\d.])\d{4,}")


@dataclass(frozen=True)
class Shown:
    """A parameter of a class, as the public reads it."""

    trading_class: rulebook.TradingClass
    parameter: rulebook.Parameter

    @property
    def class_title(self) -> str:
        return _(self.trading_class.title)

    @property
    def market_title(self) -> str:
        return _(rulebook.load().markets[self.trading_class.market].title)

    @property
    def title(self) -> str:
        return _(descriptions.TITLES[self.parameter.name])

    @property
    def words(self) -> list[str]:
        return [
            _THOUSANDS.sub(lambda found: figures.quantity(int(found[0])), line)
            for line in descriptions.describe(self.parameter.value, _)
        ]

    @property
    def value(self) -> Any:
        return msgspec.to_builtins(self.parameter.value)


def class_named(key: str) -> rulebook.TradingClass:
    try:
        return rulebook.load().classes[key]
    except KeyError:
        raise Http404 from None


def in_force(trading_class: rulebook.TradingClass, day: date) -> list[Shown]:
    parameters = rules.current().parameters(trading_class.key, day)
    return [Shown(trading_class, each) for each in parameters]


def coming(after: date, only: rulebook.TradingClass | None = None) -> list[Shown]:
    """Soonest first, without secret parameters and values overruled before they took effect."""
    book = rules.current()
    changes = {(each.effective, each.class_key) for each in rules.amendments()}
    return [
        Shown(book.classes[key], parameter)
        for day, key in sorted(changes)
        if day > after and (only is None or only.key == key)
        for parameter in book.parameters(key, day)
        if parameter.since == day
    ]


def tick_table(trading_class: rulebook.TradingClass, day: date) -> dict[int, list[str]]:
    """The ticks of each liquidity band that the class uses. Empty if it has ticks of its own."""
    book, key = rules.current(), trading_class.key
    named = {each.name: each.value for each in book.parameters(key, day)}
    if named.get("ticks") or named.get("ticks_by_par"):
        return {}
    bands = [named["tick_band"]] if named.get("tick_band") else range(1, DEFAULT_BAND + 1)
    return {band: [str(step.value) for step in book.rules(key, day, band).ticks] for band in bands}


def tick_prices(trading_class: rulebook.TradingClass, day: date) -> list[str]:
    """The price from which each row of `tick_table` holds."""
    return [str(step.start) for step in rules.current().rules(trading_class.key, day).ticks]
