"""Instants, as milliseconds since the epoch, and the Warsaw time that the rulebooks speak in."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Final
from zoneinfo import ZoneInfo

WARSAW: Final = ZoneInfo("Europe/Warsaw")
SECOND_MS: Final = 1_000
FIRST_YEAR: Final = 2000
LAST_YEAR: Final = 2099
"""The exchange's clock and calendars cover FIRST_YEAR to LAST_YEAR."""

_EPOCH: Final = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND: Final = timedelta(milliseconds=1)


def to_ms(moment: datetime) -> int:
    """The instant of a datetime. One without a zone is Warsaw time."""
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=WARSAW)
    return (moment - _EPOCH) // _MILLISECOND


def to_datetime(at_ms: int) -> datetime:
    """An instant as an aware datetime in Warsaw."""
    return (_EPOCH + at_ms * _MILLISECOND).astimezone(WARSAW)


def day_of(at_ms: int) -> date:
    """The date in Warsaw at an instant."""
    return to_datetime(at_ms).date()


def at(day: date, clock: time = time.min) -> int:
    """The instant when Warsaw's clocks show this time on this day, midnight by default."""
    return to_ms(datetime.combine(day, clock))


def bounds(day: date) -> tuple[int, int]:
    """A day's first instant in Warsaw, and the next day's."""
    return at(day), at(day + timedelta(days=1))


def to_text(at_ms: int) -> str:
    """An instant in ISO 8601, Warsaw time with its offset: "2026-12-21T09:00:00+01:00"."""
    return to_datetime(at_ms).isoformat(timespec="milliseconds" if at_ms % SECOND_MS else "seconds")


def parse(text: str) -> int:
    """Read an ISO 8601 date and time, in Warsaw unless it has an offset. Raises ValueError."""
    moment = datetime.fromisoformat(text)
    if len(text) <= len("2026-12-21") or not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(f"{text!r} is not a date and time from {FIRST_YEAR} to {LAST_YEAR}")
    return to_ms(moment)
