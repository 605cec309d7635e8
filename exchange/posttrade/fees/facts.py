"""What billing must know from other apps, which offer it in a module named `for_fees`."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from exchange.discovery import discover
from exchange.posttrade.fees.kinds import Fee


class Span(NamedTuple):
    """The days, both included, for which a firm is a market's member or has a terminal."""

    organisation_id: int
    market: str
    first_day: date
    last_day: date | None
    number: int = 0
    """A terminal's."""

    def includes(self, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or day)


class Occasion(NamedTuple):
    """Something that a one-off fee is owed for."""

    organisation_id: int
    market: str
    fee: Fee
    day: date
    reference: str
    """What tells it from the organisation's other occasions of this fee. It never changes."""
    detail: str
    relieved: bool = False


def memberships() -> Iterator[Span]:
    return _gathered("memberships")


def terminals() -> Iterator[Span]:
    return _gathered("terminals")


def occasions() -> Iterator[Occasion]:
    return _gathered("occasions")


def average_rate(currency: str, day: date) -> tuple[date, Decimal] | None:
    """NBP's latest rate entered for a day or an earlier one, with its date."""
    return next(filter(None, (ask(currency, day) for ask in _offered("average_rate"))), None)


def _gathered(name: str) -> Iterator[Any]:
    return (each for ask in _offered(name) for each in ask())


def _offered(name: str) -> list[Any]:
    return [getattr(module, name) for module in discover("for_fees") if hasattr(module, name)]
