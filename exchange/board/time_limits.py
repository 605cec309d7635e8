"""Legal time limits, and the day on which each one ends."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import Enum, auto

from django.conf import settings
from django.utils.module_loading import import_string
from django.utils.translation import ngettext

from exchange import clock
from exchange.rulebook import Calendar, business_calendar


class Unit(Enum):
    DAYS = auto()
    BUSINESS_DAYS = auto()
    TRADING_DAYS = auto()
    MONTHS = auto()


@dataclass(frozen=True)
class TimeLimit:
    count: int
    unit: Unit
    source: str = ""

    def after(self, day: date) -> date:
        """The last day of the limit when it runs from `day`, which itself does not count.

        A limit in calendar days that would end on a day off ends on the next business day.
        """
        match self.unit:
            case Unit.DAYS:
                return business_calendar().on_or_after(day + timedelta(days=self.count))
            case Unit.BUSINESS_DAYS:
                return business_calendar().add(day, self.count)
            case Unit.TRADING_DAYS:
                return _trading_calendar().add(day, self.count)
            case Unit.MONTHS:
                year, month = divmod(day.year * 12 + day.month - 1 + self.count, 12)
                return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))

    def __str__(self) -> str:
        wording = {
            Unit.DAYS: ngettext("%d day", "%d days", self.count),
            Unit.BUSINESS_DAYS: ngettext("%d business day", "%d business days", self.count),
            Unit.TRADING_DAYS: ngettext("%d trading day", "%d trading days", self.count),
            Unit.MONTHS: ngettext("%d month", "%d months", self.count),
        }
        return wording[self.unit] % self.count


def days(count: int, source: str = "") -> TimeLimit:
    return TimeLimit(count, Unit.DAYS, source)


def business_days(count: int, source: str = "") -> TimeLimit:
    return TimeLimit(count, Unit.BUSINESS_DAYS, source)


def trading_days(count: int, source: str = "") -> TimeLimit:
    return TimeLimit(count, Unit.TRADING_DAYS, source)


def months(count: int, source: str = "") -> TimeLimit:
    return TimeLimit(count, Unit.MONTHS, source)


def start_of(day: date) -> datetime:
    return datetime.combine(day, time.min, clock.WARSAW)


def end_of(day: date) -> datetime:
    """The first moment that is too late for something due on `day`."""
    return start_of(day + timedelta(days=1))


def _trading_calendar() -> Calendar:
    # The Board's amendments to the calendar are kept by an app that this one may not import.
    calendar: Calendar = import_string(settings.TRADING_CALENDAR)()
    return calendar
