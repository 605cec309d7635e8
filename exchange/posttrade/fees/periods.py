"""Calendar months, quarters and years."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple, Self

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from exchange.posttrade.fees.kinds import Cycle


class Period(NamedTuple):
    first_day: date
    cycle: Cycle

    @classmethod
    def of(cls, day: date, cycle: Cycle) -> Self:
        return cls(date(day.year, day.month - (day.month - 1) % cycle, 1), cycle)

    @property
    def following(self) -> "Period":
        years, month = divmod(self.first_day.month - 1 + self.cycle, 12)
        return Period(date(self.first_day.year + years, month + 1, 1), self.cycle)

    @property
    def last_day(self) -> date:
        return self.following.first_day - timedelta(days=1)

    def months_within(self, first_day: date, last_day: date | None) -> set[int]:
        """The numbers of its months that hold at least one of these days."""
        first, last = max(first_day, self.first_day), min(last_day or date.max, self.last_day)
        return set(range(first.month, last.month + 1)) if first <= last else set()

    def __str__(self) -> str:
        day = self.first_day
        if self.cycle == Cycle.QUARTERLY:
            return _("Q%(quarter)d %(year)d") % {"quarter": quarter_of(day), "year": day.year}
        return date_format(day, "F Y") if self.cycle == Cycle.MONTHLY else str(day.year)


def between(first_day: date, last_day: date, cycle: Cycle) -> Iterator[Period]:
    period = Period.of(first_day, cycle)
    while period.first_day <= last_day:
        yield period
        period = period.following


def quarter_of(day: date) -> int:
    return (day.month + 2) // 3
