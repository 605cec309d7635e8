"""Trading days, on which markets open, and business days, by which legal deadlines run."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache

import holidays
import msgspec

from exchange.rulebook.times import FIRST_YEAR, LAST_YEAR

_SATURDAY = 5
_YEARS = range(FIRST_YEAR, LAST_YEAR + 1)


class Calendar(msgspec.Struct, frozen=True):
    """Monday to Friday, without the days in `closed` and with those in `opened`."""

    closed: frozenset[date] = frozenset()
    opened: frozenset[date] = frozenset()

    def is_open(self, day: date) -> bool:
        return day in self.opened or (day.weekday() < _SATURDAY and day not in self.closed)

    def add(self, day: date, count: int) -> date:
        """The `count`th open day after `day`, or before it if `count` is negative."""
        step = timedelta(days=1 if count > 0 else -1)
        for _ in range(abs(count)):
            day += step
            while not self.is_open(day):
                day += step
        return day

    def on_or_after(self, day: date) -> date:
        """`day` if it is open, else the next open day."""
        return day if self.is_open(day) else self.add(day, 1)

    def amended(self, closed: Iterable[date] = (), opened: Iterable[date] = ()) -> "Calendar":
        """This calendar with more days closed or opened. A day given as both is closed."""
        closing = frozenset(closed)
        return Calendar(self.closed | closing, self.opened.union(opened) - closing)


@cache
def trading_calendar() -> Calendar:
    """The days with a session. The Board's changes go on top, through `Calendar.amended`."""
    return _weekdays_except(holidays.financial_holidays("XWAR", years=_YEARS))


@cache
def business_calendar() -> Calendar:
    """Polish working days. Unlike trading days, they include Good Friday and 31 December."""
    return _weekdays_except(holidays.country_holidays("PL", years=_YEARS))


def _weekdays_except(days: Iterable[date]) -> Calendar:
    return Calendar(closed=frozenset(day for day in days if day.weekday() < _SATURDAY))
