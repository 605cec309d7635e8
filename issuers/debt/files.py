"""Interest tables as files: one row for each settlement day."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Final, NamedTuple

from django.http import FileResponse
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange.rulebook import Calendar, money
from exchange.tables import Column, Hints, Row, Table, read_records, writing
from exchange.trading import interest, rules
from exchange.trading.models import Accrual, Instrument, InterestTable
from issuers.instrument_questions import EARLIEST, LATEST

MAX_PAR: Final = Decimal(10**9)
MAX_FACTOR: Final = Decimal(1_000)
MAX_RATE: Final = Decimal(100)
FACTOR_PLACES: Final = 10
_DAYS: Final = ("settlement day", "settlement date", "data rozrachunku", "date", "data", "dzień")
_ACCRUED: Final = (
    *("accrued interest", "accrued", "odsetki narosłe", "narosłe odsetki", "odsetki skumulowane"),
    *("interest", "odsetki"),
)
_PAR: Final = ("par value", "par", "nominal value", "nominal", "wartość nominalna", "nominał")
_FACTOR: Final = ("indexation factor", "factor", "współczynnik indeksacji")
_RATE: Final = ("rate", "interest rate", "oprocentowanie", "stopa procentowa")
_RECORD_DAY: Final = ("record day", "record date", "dzień ustalenia praw")
COLUMNS: Final = (
    Column("day", _DAYS, "date"),
    Column("accrued", _ACCRUED, "number"),
    Column("par", _PAR, "number", required=False),
    Column("factor", _FACTOR, "number", required=False),
    Column("rate", _RATE, "number", required=False),
    Column("record_day", _RECORD_DAY, "date", required=False),
    Column("isin", ("ISIN", "kod ISIN"), required=False),
)


class _Line(NamedTuple):
    row: Row
    accrual: Accrual
    rate: int | None
    record_day: date | None


def read(data: bytes, bond: Instrument, hints: Hints | None = None) -> Table[InterestTable]:
    """One unsaved table for each period in the file. Raises TableError."""
    pars = {each.day: each.par for each, _table in published(bond.isin)}
    found = read_records(data, COLUMNS, lambda row: _line(row, bond, pars), hints=hints)
    lines = sorted(found.rows, key=lambda line: line.accrual.day)
    _check_order(lines, rules.calendar())
    return Table([_table(bond.isin, period) for period in _periods(lines)], found.notices)


def published(isin: str) -> list[tuple[Accrual, InterestTable]]:
    """The figures in force for each day, in order, with the table that gives them."""
    tables = InterestTable.objects.filter(isin=isin).order_by("id")
    by_day = {each.day: (each, table) for table in tables for each in table.accruals()}
    return [by_day[day] for day in sorted(by_day)]


def export(isin: str, file_type: str) -> FileResponse:
    """A file that can be corrected and uploaded again, so its headings are not translated."""
    headings = ["ISIN", *(column.names[0].capitalize() for column in COLUMNS[:-1])]
    rows: Iterable[list[writing.Value]] = (
        [
            *(isin, each.day, money.to_decimal(each.accrued), money.to_decimal(each.par)),
            each.factor,
            None if table.rate is None else money.to_decimal(table.rate),
            table.record_day,
        ]
        for each, table in published(isin)
    )
    return writing.download(f"interest-{isin}", file_type, headings, rows)


def _line(row: Row, bond: Instrument, pars: dict[date, int]) -> _Line:
    if row.text("isin").upper() not in ("", bond.isin):
        raise row.error("isin", _("This table is for %s.") % bond.isin)
    for key in ("day", "record_day"):
        if not EARLIEST <= (row.get_day(key) or EARLIEST) <= LATEST:
            span = {"first": localize(EARLIEST), "last": localize(LATEST)}
            raise row.error(key, _("A date is from %(first)s to %(last)s.") % span)
    if row.unit("accrued") not in ("", bond.currency):
        raise row.error("accrued", _("Give the interest on one bond in %s.") % bond.currency)
    day, given_par = row.day("day"), _scaled(row, "par", MAX_PAR)
    if given_par == 0:
        raise row.error("par", _("A par value is above 0."))
    par, factor = given_par or pars.get(day) or bond.par or 0, _factor(row)
    accrued = _scaled(row, "accrued", money.to_decimal(par) * factor) or 0
    accrual = Accrual(day, accrued, par, factor)
    return _Line(row, accrual, _scaled(row, "rate", MAX_RATE), row.get_day("record_day"))


def _scaled(row: Row, key: str, most: Decimal) -> int | None:
    figure = row.get_number(key)
    if figure is None:
        return None
    if not 0 <= figure <= most or figure.scaleb(4) % 1:
        message = _("This is from 0 to %s, with at most 4 decimal places.")
        raise row.error(key, message % f"{most.normalize():f}")
    return money.parse(abs(figure))


def _factor(row: Row) -> Decimal:
    factor = row.get_number("factor")
    if factor is None:
        return Decimal(1)
    if not 0 < factor <= MAX_FACTOR or factor.scaleb(FACTOR_PLACES) % 1:
        message = _("A factor is above 0 and up to %(most)s, with at most %(places)d places.")
        raise row.error("factor", message % {"most": MAX_FACTOR, "places": FACTOR_PLACES})
    return factor.normalize()


def _check_order(lines: Sequence[_Line], calendar: Calendar) -> None:
    for before, line in pairwise(lines):
        day, expected = line.accrual.day, calendar.add(before.accrual.day, 1)
        if day == before.accrual.day:
            raise line.row.error("day", _("%s is in the table twice.") % localize(day))
        if day > expected:
            message = _("The settlement day %s is missing before this row.")
            raise line.row.error("day", message % localize(expected))
        for key in ("par", "factor"):
            if blank := _only_one_lacks(key, before.row, line.row):
                raise blank.error(key, _("Give this in every row, or in none."))
        if line.accrual.par > before.accrual.par:
            raise line.row.error("par", _("A par value cannot rise. Give indexation as a factor."))


def _only_one_lacks(key: str, *rows: Row) -> Row | None:
    lacking = [row for row in rows if row.get_number(key) is None]
    return lacking[0] if len(lacking) == 1 else None


def _periods(lines: Sequence[_Line]) -> Iterator[Sequence[_Line]]:
    """A period begins where the record day changes, or else where interest starts again."""
    accrued, start = [line.accrual.accrued for line in lines], 0
    for index in range(1, len(lines)):
        if lines[index - 1].record_day and lines[index].record_day:
            begins = lines[index].record_day != lines[index - 1].record_day
        elif accrued[index]:
            begins = 2 * accrued[index] < accrued[index - 1]  # deflation lowers it only a little
        else:
            rises = index + 1 < len(lines) and accrued[index + 1] > 0
            begins = rises and any(accrued[start:index])
        if begins:
            yield lines[start:index]
            start = index
    yield lines[start:]


def _table(isin: str, lines: Sequence[_Line]) -> InterestTable:
    """Unless the file names it, the record day is the last on which a buyer pays interest."""
    accruals = [line.accrual for line in lines]
    paying = [each.day for each in accruals if each.accrued]
    inferred = paying[-1] if paying and paying[-1] < accruals[-1].day else None
    record_day = next((line.record_day for line in lines if line.record_day), inferred)
    return interest.table_of(isin, accruals, record_day, lines[0].rate)
