"""Files of exchange rates: NBP's yearly archive, or a list with a row for each rate."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Final

from django.utils.translation import gettext as _

from exchange.refusal import Refusal
from exchange.tables import Column, Hints, Row, Table, read_records
from listings.rates import UNITS, Quote

_CODE: Final = re.compile(r"(?:([1-9][0-9]{0,5})\s*)?([A-Z]{3})")
_ARCHIVE_FOOTER: Final = ("kod ISO", "nazwa waluty", "liczba jednostek")
_HEADINGS: Final = {
    f"{units} {code}".strip(): (code, units)
    for code, usual in UNITS.items()
    for units in ("", "1", str(usual))
}
_COLUMNS: Final = (
    Column("day", ("date", "day", "data", "dzień", "effective date", "data publikacji"), "date"),
    Column("currency", ("code", "kod waluty", "kod", "currency", "waluta"), required=False),
    Column(
        "rate", ("rate", "average rate", "mid", "kurs średni", "kurs"), "number", required=False
    ),
    Column("units", ("units", "liczba jednostek", "przelicznik"), "whole", required=False),
    *(Column(heading, (heading,), "number", required=False) for heading in _HEADINGS),
)


def read(data: bytes, hints: Hints | None = None) -> Table[Quote]:
    """Every rate in a file. Raises TableError, naming each row at fault, unless all are good."""
    seen: dict[tuple[date, str], Quote] = {}

    def collect(row: Row) -> None:
        for key, code, units in _rates_in(row):
            quote = _quote(row, key, code, units)
            if seen.setdefault((quote.day, code), quote) != quote:
                raise row.error(
                    key, _("The file already gave another %s rate for this day.") % code
                )

    table = read_records(data, _COLUMNS, collect, hints=hints, ignore=_ARCHIVE_FOOTER)
    return Table(list(seen.values()), table.notices)


def _rates_in(row: Row) -> Iterator[tuple[str, str, str]]:
    """The column, currency and number of units of each rate in a row."""
    filled = [heading for heading in _HEADINGS if row.get_number(heading) is not None]
    yield from ((heading, *_HEADINGS[heading]) for heading in filled)
    if filled:
        return
    if row.get_number("rate") is None:
        message = _("There is no rate. Use the columns “code” and “rate”, or such as “1 EUR”.")
        raise row.error("rate", message)
    named = _CODE.fullmatch(row.text("currency").upper())
    if not named:
        raise row.error("currency", _("Give the currency's code, such as EUR or 100 HUF."))
    if row.get_number("units") is not None and row.number("units") < 1:
        raise row.error("units", _("The number of units is 1 or more."))
    yield "rate", named[2], named[1] or row.text("units")


def _quote(row: Row, key: str, code: str, units: str) -> Quote:
    if not units and UNITS.get(code, 1) != 1:
        message = _("Say how many units the rate is for: “1 %(code)s” or “%(usual)d %(code)s”.")
        raise row.error(key, message % {"code": code, "usual": UNITS[code]})
    try:
        return Quote(row.day("day"), code, row.number(key) / Decimal(units or 1))
    except Refusal as refusal:
        column = key if refusal.field == "rate" else refusal.field
        raise row.error(column or "", refusal.message) from None
