"""Financial years."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from typing import Self


@dataclass(frozen=True)
class FinancialYear:
    number: int
    """The calendar year in which it ends."""
    last_month: int = 12

    @classmethod
    def containing(cls, day: date, last_month: int) -> Self:
        return cls(day.year + (day.month > last_month), last_month)

    def __str__(self) -> str:
        if self.last_month == 12:
            return str(self.number)
        return f"{self.number - 1}/{self.number % 100:02}"

    def __contains__(self, day: date) -> bool:
        return self.end_of_month(0) < day <= self.end_of_month(12)

    def plus(self, years: int) -> Self:
        return type(self)(self.number + years, self.last_month)

    def end_of_month(self, count: int) -> date:
        """The last day of its `count`th month. With 0, that of the year before."""
        year, month = divmod((self.number - 1) * 12 + self.last_month + count - 1, 12)
        return date(year, month + 1, monthrange(year, month + 1)[1])
