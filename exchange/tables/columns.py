"""What a caller expects of a table, and what a person can say to settle an ambiguous one."""

import re
from dataclasses import dataclass
from typing import Literal

Kind = Literal["text", "number", "whole", "date"]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day-first", "month-first"]


@dataclass(frozen=True)
class Column:
    key: str
    names: tuple[str, ...]
    """Its headings, best first. Case, accents, spacing and a unit in brackets do not matter."""
    kind: Kind = "text"
    required: bool = True
    """Whether the file must have the column, and each row a value in it."""
    shape: re.Pattern[str] | None = None
    """What its values look like. A row that holds one is never taken for a title or a footer."""
    incidental: bool = False
    """An unreadable value is left out with a notice, and of two such columns the first is read."""


@dataclass(frozen=True)
class Hints:
    """Each is needed only where the file itself does not tell."""

    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    encoding: str | None = None
