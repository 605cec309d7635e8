"""Finding which column is which, in a header of one row or many."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.columns import Column
from exchange.tables.numerals import readings
from exchange.tables.problems import Place, Problem, refusal
from exchange.tables.sheets import Cell, Line
from exchange.tables.words import fold, words

MAX_HEADER_ROWS = 12
_MAX_HEADING_CHARACTERS = 120
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FIGURE = re.compile(r"[-+]?[0-9][0-9 .,/:-]*")


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    unit: str
    """What stands in brackets in the column's header, as in "Turnover (thous.)"."""
    rank: int
    """Which of the column's names it is; 0 is the best."""


@dataclass(frozen=True)
class Header:
    sheet: str
    lines: Sequence[Line]
    headings: dict[str, Heading]
    missing: list[Column]
    """Required columns that it lacks."""
    clashes: list[Problem]

    def place(self, row: int, key: str) -> Place:
        if heading := self.headings.get(key):
            return Place(self.sheet, row, heading.index + 1, heading.text)
        return Place(self.sheet, row)


class Vocabulary:
    """Recognises the headings of some columns."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self._names: dict[str, tuple[Column, int]] = {}
        for column in columns:
            for rank, name in enumerate(column.names):
                self._names.setdefault(_key(name), (column, rank))
        self._cells_matched = 0
        self._words = {word for each in columns for name in each.names for word in words(name)}

    def is_heading(self, text: str) -> bool:
        return self._look_up(text) is not None

    def has_shaped_value(self, line: Line) -> bool:
        shapes = [column.shape for column in self.columns if column.shape]
        return any(shape.search(str(cell)) for shape in shapes for cell in line.cells)

    def header_at(self, sheet: str, lines: Sequence[Line], start: int) -> Header | None:
        """The header, complete or not, made of the rows of headings that begin at `start`."""
        block: list[Line] = []
        for line in lines[start : start + MAX_HEADER_ROWS]:
            if not self._could_head(line):
                break
            block.append(line)
        if not block:
            return None
        self._cells_matched += sum(len(line.filled) for line in block)
        if self._cells_matched > limits.MAX_HEADER_CELLS:
            message = _("Too many rows look like headers. Keep one header above the table.")
            raise refusal(message, sheet=sheet, row=block[0].number)
        return self._match(sheet, block)

    def _could_head(self, line: Line) -> bool:
        filled = line.filled
        texts = [cell for cell in filled if isinstance(cell, str) and self._is_wording(cell)]
        if len(texts) < len(filled):
            return len(texts) > 1 and self._count_headings(texts) > 1
        if self.has_shaped_value(line):
            return False
        return any(self.is_heading(text) or self._is_fragment(text) for text in texts)

    def _is_wording(self, text: str) -> bool:
        return not _FIGURE.fullmatch(text) and (self.is_heading(text) or not readings(text))

    def _is_fragment(self, text: str) -> bool:
        """Whether this could be a unit, or some words of a heading broken over several rows."""
        if _UNIT.fullmatch(text):
            return True
        found = words(text) if len(text) <= _MAX_HEADING_CHARACTERS else ()
        return bool(found) and self._words.issuperset(found)

    def _count_headings(self, cells: Sequence[Cell]) -> int:
        return sum(isinstance(cell, str) and self.is_heading(cell) for cell in cells)

    def _look_up(self, text: str) -> tuple[Column, int] | None:
        if len(text) > _MAX_HEADING_CHARACTERS:
            return None
        if found := self._names.get(_key(text)):
            return found
        # "Nazwa / Name" is one heading in two languages, but "Price / Earnings" is no price.
        parts = [self._names.get(_key(part)) for part in text.split("/")] if "/" in text else []
        known = [part for part in parts if part]
        if known and len(known) == len(parts) and len({column.key for column, _ in known}) == 1:
            return min(known, key=lambda part: part[1])
        return None

    def _match(self, sheet: str, block: Sequence[Line]) -> Header:
        fullest = max(block, key=lambda line: self._count_headings(line.cells))
        candidates: dict[str, list[Heading]] = {column.key: [] for column in self.columns}
        used = {index for line in block for index, cell in enumerate(line.cells) if cell != ""}
        for index in sorted(used):
            if found := self._name_column(block, index, fullest.number):
                candidates[found[0].key].append(found[1])

        headings, missing, clashes = {}, [], []
        for column in self.columns:
            ranked = sorted(candidates[column.key], key=lambda heading: heading.rank)
            if ranked:
                headings[column.key] = ranked[0]
            elif column.required:
                missing.append(column)
            if len(ranked) > 1 and ranked[0].rank == ranked[1].rank and not column.incidental:
                clashes.append(_clash(sheet, fullest.number, ranked[0], ranked[1]))
        return Header(sheet, block, headings, missing, clashes)

    def _name_column(
        self, block: Sequence[Line], index: int, main_row: int
    ) -> tuple[Column, Heading] | None:
        """The longest run of cells down a column that spells a name: "Cena" over "nominalna"."""
        stack = [(line.number, str(line.at(index))) for line in block if line.at(index) != ""]
        units = [unit for _, text in stack for unit in _UNIT.findall(text)]
        stack = [(number, text) for number, text in stack if _key(text)]
        runs = [stack[start:end] for start, end in combinations(range(len(stack) + 1), 2)]
        for run in sorted(runs, key=lambda run: (-len(run), abs(run[0][0] - main_row))):
            text = " ".join(text for _, text in run)
            if found := self._look_up(text):
                return found[0], Heading(index, text, units[0].strip() if units else "", found[1])
        return None


def _key(text: str) -> str:
    return fold(_UNIT.sub("", text))


def _clash(sheet: str, row: int, first: Heading, second: Heading) -> Problem:
    message = _("Column %(other)s has the same heading, so it is ambiguous. Rename one of them.")
    return Problem(
        message % {"other": Place(column=first.index + 1).letter},
        Place(sheet, row, second.index + 1, second.text),
    )
