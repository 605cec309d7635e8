"""Dates in any usual Polish or English spelling."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from exchange.tables.columns import DateOrder
from exchange.tables.problems import quote
from exchange.tables.sheets import Cell
from exchange.tables.words import words

_MONTHS = (
    "i january styczen stycznia",
    "ii february lut luty lutego",
    "iii march marzec marca",
    "iv april kwiecien kwietnia",
    "v may maj maja",
    "vi jun june czerwiec czerwca",
    "vii jul july lipiec lipca",
    "viii august sierpien sierpnia",
    "ix september sept wrzesien wrzesnia",
    "x october pazdziernik pazdziernika",
    "xi november listopad listopada",
    "xii december grudzien grudnia",
)
_MONTH_NUMBERS = {
    spelling: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for spelling in (name[:3] if len(name) > 4 else name, name)
}
_MAX_CHARACTERS = 60
_TIME = re.compile(r"[T, ]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AP]M)? ?(Z|UTC|[-+]\d\d:?\d\d)?$", re.I)
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th)\b|(?<=\d) ?(r\.?|roku)$|^\w+(day|,)(?<!\d,),? ", re.I)
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-./ ]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})")
_YEAR_FIRST = re.compile(r"([0-9]{4})(?:[-./ ]([0-9]{1,2})[-./ ]([0-9]{1,2})|(\d\d)(\d\d))")
_SERIAL = re.compile(r"([2-7][0-9]{4})(?:[.,][0-9]+)?")
"""A spreadsheet's count of days, from 1954 to 2119, left bare when a cell loses its format."""
_SERIAL_ZERO = date(1899, 12, 30)
_FIRST_SHORT_YEAR = 70


def order_shown(cells: Iterable[Cell]) -> DateOrder | None:
    """The order of day and month, if some cell shows it and none shows the other."""
    shown: set[DateOrder] = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        if match := _YEAR_LAST.fullmatch(_bare(text)):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12):
                shown.add("day-first" if first > 12 else "month-first")
    return shown.pop() if len(shown) == 1 else None


def parse_date(cell: Cell, order: DateOrder | None) -> date:
    """Read a cell, with `order` to settle a doubt. Raises ValueError with a message for people."""
    if isinstance(cell, date):
        return cell
    text = _bare(str(cell))
    if serial := _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(days=int(serial[1]))
    parts = None if isinstance(cell, Decimal) and not text.isdigit() else _parts(text, order)
    try:
        year, month, day = parts or (0, 0, 0)
        return date(year, month, day)
    except ValueError:
        raise ValueError(
            _("%(value)s is not a date. Write it like 2026-12-31.") % {"value": quote(cell)}
        ) from None


def _bare(text: str) -> str:
    return _FILLER.sub("", _TIME.sub("", text)) if len(text) <= _MAX_CHARACTERS else ""


def _parts(text: str, order: DateOrder | None) -> tuple[int, int, int] | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return int(match[1]), int(match[2] or match[4]), int(match[3] or match[5])
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        # Points and dashes are the Polish way, day first. Slashes are used both ways.
        if match[2] == "/" and not order and first != second and max(first, second) <= 12:
            raise ValueError(
                _(
                    "%(value)s is ambiguous: the day or the month could come first. "
                    "Say which, or write it like 2026-12-31."
                )
                % {"value": quote(text)}
            )
        if order == "month-first" or (not order and second > 12):
            first, second = second, first
        return _year(match[4]), second, first
    return _with_month_name(re.findall(r"[0-9]+|[^0-9 ]+", " ".join(words(text))))


def _with_month_name(tokens: list[str]) -> tuple[int, int, int] | None:
    months = [_MONTH_NUMBERS[token] for token in tokens if token in _MONTH_NUMBERS]
    figures = [token for token in tokens if re.fullmatch("[0-9]{1,2}|[0-9]{4}", token)]
    if (len(tokens), len(months), len(figures)) != (3, 1, 2):
        return None
    day, year = reversed(figures) if len(figures[0]) == 4 else figures
    return _year(year), months[0], int(day)


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    return year + (1900 if year >= _FIRST_SHORT_YEAR else 2000)
