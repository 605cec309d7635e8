"""Invented daily history: a seeded random walk, drawn backwards from the reference price."""

import math
from collections.abc import Iterator
from datetime import date
from random import Random

from exchange.engine.state.limits import Limits
from exchange.rulebook import Calendar
from exchange.rulebook.rules import Rules
from exchange.trading.demo.catalogue import Specimen
from exchange.trading.history import Day
from exchange.trading.models import Instrument

_LOTS_A_DAY = 40
"""For each point of a specimen's activity."""
_MOST_DEVIATIONS = 2.5
"""A cap on each draw, which keeps every day inside its static collars."""


def invent(
    specimen: Specimen, instrument: Instrument, rules: Rules, calendar: Calendar, today: date
) -> Iterator[Day]:
    """The sessions before `today`, latest first. One ISIN takes the same path on every market."""
    dice, limits = Random(specimen.isin), Limits(rules, instrument.listing())

    def draw(share: float) -> float:
        deviations = max(-_MOST_DEVIATIONS, min(dice.gauss(), _MOST_DEVIATIONS))
        return deviations * share * specimen.volatility

    def moved(price: int, by: float) -> int:
        return limits.ticks.nearest(round(price * math.exp(by)))

    day, close, trend = today, instrument.reference, 0.0
    for _ in range(specimen.sessions):
        day = calendar.add(day, -1)
        trend = 0.9 * trend + draw(0.06)
        change = trend + draw(0.9)
        close_before = moved(close, -change)
        first = moved(close_before, draw(0.3))
        reach = 0.4 if rules.system == "continuous" else 0
        high = moved(max(first, close), abs(draw(reach)))
        low = moved(min(first, close), -abs(draw(reach)))
        interest = dice.lognormvariate(-0.5, 0.35) * (1 + abs(change) / specimen.volatility)
        parcels = interest * _LOTS_A_DAY * specimen.activity * specimen.lot / specimen.parcel
        volume = math.ceil(parcels) * specimen.parcel
        turnover = limits.value(limits.ticks.nearest((high + low + close) // 3), volume)
        yield Day(specimen.symbol, day, first, high, low, close, volume, turnover)
        close = close_before
