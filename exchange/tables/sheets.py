"""A file's cells, before any meaning is given to them."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

Cell = str | Decimal | date
"""Only a workbook has numbers and dates of its own. An empty cell is the empty string."""


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass
class Sheet:
    name: str = ""
    lines: list[Line] = field(default_factory=list)
    delimiter: str = ""
    hidden: bool = False

    def add(self, number: int, cells: list[Cell]) -> None:
        """Keep a row, unless it is empty."""
        if any(cell != "" for cell in cells):
            self.lines.append(Line(number, cells))
