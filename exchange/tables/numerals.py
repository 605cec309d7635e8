"""Numbers in any usual spelling. "1,234" has two readings, so one cell cannot always tell."""

import re
from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from exchange.tables.columns import DecimalMark
from exchange.tables.problems import quote
from exchange.tables.sheets import Cell

MAX_DIGITS = 18
_MAX_CHARACTERS = 60
_SIGNS = {"zł": "PLN", "zl": "PLN", "€": "EUR", "$": "USD", "£": "GBP"}
_UNIT = r"zł|zl|[€$£%]|PLN|EUR|USD|GBP|CHF|szt\.?"
_FIGURE = re.compile(
    rf"(?P<sign>[-+−–]?) ?(?P<before>{_UNIT})? ?(?P<digits>[-−]?[0-9.,][0-9.,'’ ]*?)"
    rf"(?P<exponent>e[-+]?[0-9]{{1,3}})? ?(?P<after>{_UNIT})?",
    re.I,
)


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{thousands} '’])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(rf"(?=.*[0-9])(?P<whole>[0-9]*|{grouped})(?:[{decimal}](?P<part>[0-9]*))?")


_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    "point": _spelling(".", ","),
    "comma": _spelling(",", "."),
}


def readings(text: str) -> dict[DecimalMark, Decimal]:
    """What the text means under each decimal mark that it fits."""
    bracketed = text.startswith("(") and text.endswith(")")
    figure = len(text) <= _MAX_CHARACTERS and _FIGURE.fullmatch(text[1:-1] if bracketed else text)
    if not figure:
        return {}
    digits = figure["digits"].lstrip("-−")
    negative = bracketed or figure["sign"] not in ("", "+") or digits != figure["digits"]
    found = {}
    for mark, spelling in _SPELLINGS.items():
        if match := spelling.fullmatch(digits):
            whole = re.sub("[^0-9]", "", match["whole"]) or "0"
            value = Decimal(f"{whole}.{match['part'] or ''}{figure['exponent'] or ''}")
            found[mark] = value.copy_negate() if negative else value
    return found


def unit_of(cell: Cell) -> str:
    """The unit written beside a number, with a currency sign as its code: "12 zł" gives PLN."""
    figure = _FIGURE.fullmatch(cell) if isinstance(cell, str) else None
    return unit_code(figure["before"] or figure["after"] or "") if figure else ""


def unit_code(unit: str) -> str:
    return _SIGNS.get(unit.lower(), unit.upper())


def marks_shown(cells: Iterable[Cell]) -> set[DecimalMark]:
    """The decimal marks of those cells that can be read in only one way."""
    texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()}
    return {mark for found in map(readings, texts) if len(found) == 1 for mark in found}


def parse_number(cell: Cell, mark: DecimalMark | None, *, whole: bool = False) -> Decimal:
    """Read a cell, with `mark` to settle a doubt. Raises ValueError with a message for people."""
    if isinstance(cell, Decimal):
        value = cell
    elif isinstance(cell, str):
        value = _choose(cell, mark, whole)
    else:
        raise ValueError(
            _("The spreadsheet made a date, %(date)s, of this number. Type it again as a number.")
            % {"date": cell}
        )
    if value and not -MAX_DIGITS <= value.adjusted() < MAX_DIGITS:
        raise ValueError(_("%(value)s is out of range.") % {"value": quote(cell)})
    if whole and value != value.to_integral_value():
        raise ValueError(_("%(value)s is not a whole number.") % {"value": quote(cell)})
    return value


def _choose(text: str, mark: DecimalMark | None, whole: bool) -> Decimal:
    found = readings(text)
    if not found:
        raise ValueError(_("%(value)s is not a number.") % {"value": quote(text)})
    low, high = min(found.values(), key=abs), max(found.values(), key=abs)
    if low == high:
        return low
    if mark:
        return found[mark]
    if whole:
        return high
    raise ValueError(
        _(
            "%(value)s is ambiguous: it could be %(low)s or %(high)s. Say whether the decimal "
            "mark is a point or a comma, or write the number with another count of decimals."
        )
        % {"value": quote(text), "low": low, "high": high}
    )
