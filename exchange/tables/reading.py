"""From a file's bytes to typed rows."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from exchange.tables import dates, limits, numerals
from exchange.tables.columns import Column, DecimalMark, Hints
from exchange.tables.formats import read_sheets
from exchange.tables.headers import Vocabulary
from exchange.tables.layout import Entry, Layout, lay_out, missing_columns
from exchange.tables.problems import Place, Problem, TableError, abridge, refusal
from exchange.tables.sheets import Cell, Sheet
from exchange.tables.words import fold

T = TypeVar("T")

_NOTHING = frozenset(("", "-", "--", "---", "–", "—", "n/a", "n/d", "b.d.", "b/d", "brak", "null"))
# Spreadsheets separate cells with semicolons where the comma is the decimal mark.
_MARK_BY_DELIMITER: dict[str, DecimalMark] = {",": "point", ";": "comma"}


@dataclass(frozen=True, slots=True)
class Row:
    """One record. A required column always has a value; `get_...` is for the optional ones."""

    _entry: Entry
    _values: dict[str, Cell]

    @property
    def section(self) -> str:
        """The last title that stood on a row of its own above this one."""
        return self._entry.section

    def text(self, key: str) -> str:
        return str(self._values.get(key, ""))

    def number(self, key: str) -> Decimal:
        return self._typed(key, Decimal)

    def day(self, key: str) -> date:
        return self._typed(key, date)

    def get_number(self, key: str) -> Decimal | None:
        return self.number(key) if key in self._values else None

    def get_day(self, key: str) -> date | None:
        return self.day(key) if key in self._values else None

    def unit(self, key: str) -> str:
        """In capitals, the unit beside the number or else in its heading: "PLN", "%", "TYS."."""
        heading = self._entry.header.headings.get(key)
        if heading is None:
            return ""
        return numerals.unit_of(_cell(self._entry, key)) or numerals.unit_code(heading.unit)

    def place(self, key: str = "") -> Place:
        return self._entry.header.place(self._entry.line.number, key)

    def error(self, key: str, message: str) -> TableError:
        """An error to raise about one of this row's cells, or with no key about all of it."""
        return TableError(Problem(message, self.place(key)))

    def _typed(self, key: str, kind: type[T]) -> T:
        value = self._values[key]
        if not isinstance(value, kind):
            raise TypeError(f"column {key} does not hold a {kind.__name__}")
        return value


@dataclass
class Table(Generic[T]):
    rows: list[T] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    """What was passed over, so that a person can see that no record was."""


def read_table(
    data: bytes,
    columns: Sequence[Column],
    *,
    hints: Hints | None = None,
    ignore: Collection[str] = (),
) -> Table[Row]:
    """Every row under a header that has the required columns, on every visible sheet.

    `ignore` names sheets, and rows by their first cell, that are known to hold something else.
    Raises TableError, with all the problems found, unless there are rows and all can be read.
    """
    return read_records(data, columns, lambda row: row, hints=hints, ignore=ignore)


def read_records(
    data: bytes,
    columns: Sequence[Column],
    convert: Callable[[Row], T],
    *,
    hints: Hints | None = None,
    ignore: Collection[str] = (),
) -> Table[T]:
    """Like `read_table`, through `convert`, whose `row.error(...)`s join the reader's own."""
    hints = hints or Hints()
    vocabulary = Vocabulary(columns)
    sheets = read_sheets(data, hints.encoding, vocabulary.is_heading)
    table: Table[T] = Table()
    problems: list[Problem] = []
    for sheet, layout in _find_tables(sheets, vocabulary, set(map(fold, ignore)), table.notices):
        parsers = _parsers(sheet, layout.entries, columns, hints)
        found = list(layout.problems)
        for entry in layout.entries:
            try:
                table.rows.append(convert(_read_row(entry, columns, parsers, layout.notices)))
            except TableError as error:
                found += error.problems
                if len(found) >= limits.MAX_PROBLEMS:
                    break
        problems += sorted(found, key=lambda problem: problem.place)
        table.notices += layout.notices
    if problems:
        raise TableError(*problems)
    if not table.rows:
        raise refusal(_("The table has a header but no rows."))
    table.notices = abridge(table.notices)
    return table


def _find_tables(
    sheets: list[Sheet], vocabulary: Vocabulary, ignored: set[str], notices: list[Problem]
) -> list[tuple[Sheet, Layout]]:
    tables, incomplete = [], []
    for sheet in sheets:
        if sheet.hidden:
            notices.append(Problem(_("Not read, because it is hidden."), Place(sheet.name)))
            continue
        layout = Layout() if fold(sheet.name) in ignored else lay_out(sheet, vocabulary, ignored)
        if layout.has_header:
            tables.append((sheet, layout))
            continue
        notices.append(Problem(_("Not read, because it holds something else."), Place(sheet.name)))
        if layout.nearest:
            incomplete.append(layout.nearest)
    if not tables:
        nearest = max(incomplete, key=lambda header: len(header.headings), default=None)
        raise TableError(*missing_columns(nearest, vocabulary))
    return tables


Parser = Callable[[Cell], Cell]


def _parsers(
    sheet: Sheet, entries: list[Entry], columns: Sequence[Column], hints: Hints
) -> dict[str, Parser]:
    """A doubtful number follows its column, else the sheet's other numbers, else the delimiter."""
    cells = {column.key: {_cell(entry, column.key) for entry in entries} for column in columns}
    numeric = [column.key for column in columns if column.kind in ("number", "whole")]
    shown = {key: numerals.marks_shown(cells[key]) for key in numeric}
    anywhere: set[DecimalMark] = set().union(*shown.values())

    parsers: dict[str, Parser] = {}
    for column in columns:
        parse: Parser = _as_text
        if column.kind == "date":
            order = hints.dates or dates.order_shown(cells[column.key])
            parse = partial(dates.parse_date, order=order)
        elif column.key in shown:
            marks = shown[column.key] or anywhere
            mark = hints.decimal or (next(iter(marks)) if len(marks) == 1 else None)
            if not mark and not marks and column.kind == "number":
                mark = _usual_mark(sheet.delimiter, cells[column.key])
            parse = partial(numerals.parse_number, mark=mark, whole=column.kind == "whole")
        parsers[column.key] = cache(parse)
    return parsers


def _usual_mark(delimiter: str, cells: Collection[Cell]) -> DecimalMark | None:
    """The delimiter's usual decimal mark, unless trusting it would make thousands of a number."""
    mark = _MARK_BY_DELIMITER.get(delimiter)
    other = "," if mark == "point" else "."
    return None if any(other in str(cell) for cell in cells) else mark


def _read_row(
    entry: Entry, columns: Sequence[Column], parsers: dict[str, Parser], notices: list[Problem]
) -> Row:
    values, problems = {}, []
    for column in columns:
        cell = _cell(entry, column.key)
        try:
            if not _is_blank(cell, column):
                values[column.key] = parsers[column.key](cell)
            elif column.required:
                raise ValueError(_("A value is missing."))
        except ValueError as error:
            place = entry.header.place(entry.line.number, column.key)
            if not column.incidental:
                problems.append(Problem(str(error), place))
                continue
            message = _("%(problem)s It was left out.") % {"problem": error}
            if not notices or notices[-1].message != message:
                notices.append(Problem(message, place))
    if problems:
        raise TableError(*problems)
    return Row(entry, values)


def _cell(entry: Entry, key: str) -> Cell:
    heading = entry.header.headings.get(key)
    return entry.line.at(heading.index) if heading else ""


def _is_blank(cell: Cell, column: Column) -> bool:
    if column.kind == "text" and column.required:
        return cell == ""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def _as_text(cell: Cell) -> str:
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
