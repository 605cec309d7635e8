"""What is wrong with a file, and where a person would look for it."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

MAX_LISTED = 100
MAX_QUOTED_CHARACTERS = 60


@dataclass(frozen=True, order=True)
class Place:
    """Rows and columns count from 1. Zero, like an empty sheet name, means "not applicable"."""

    sheet: str = ""
    row: int = 0
    column: int = 0
    heading: str = ""

    @property
    def letter(self) -> str:
        """The column as a spreadsheet shows it: A, B, ... Z, AA."""
        letters, number = "", self.column
        while number:
            number, digit = divmod(number - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return letters

    def __str__(self) -> str:
        parts = []
        if self.sheet:
            parts.append(_("sheet %(name)s") % {"name": quote(self.sheet)})
        if self.row:
            parts.append(_("row %(number)d") % {"number": self.row})
        if self.column:
            column = _("column %(letter)s") % {"letter": self.letter}
            parts.append(f"{column} ({self.heading})" if self.heading else column)
        text = ", ".join(parts)
        return text[:1].upper() + text[1:]


@dataclass(frozen=True)
class Problem:
    message: str
    place: Place = Place()

    def __str__(self) -> str:
        return f"{where}: {self.message}" if (where := str(self.place)) else self.message


class TableError(ValueError):
    """A file that cannot be used. `problems` lists the first hundred causes and counts the rest."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = abridge(list(problems))
        super().__init__("\n".join(map(str, self.problems)))


def refusal(message: str, *, sheet: str = "", row: int = 0) -> TableError:
    return TableError(Problem(message, Place(sheet, row)))


def abridge(problems: list[Problem]) -> list[Problem]:
    rest = len(problems) - MAX_LISTED
    if rest <= 0:
        return problems
    more = _("And at least %(count)d more.") % {"count": rest}
    return [*problems[:MAX_LISTED], Problem(more)]


def quote(value: object) -> str:
    """A cell's content, short enough for a message."""
    text = "".join(c if c.isprintable() else "\ufffd" for c in " ".join(str(value).split()))
    if len(text) > MAX_QUOTED_CHARACTERS:
        text = text[: MAX_QUOTED_CHARACTERS - 1] + "…"
    return f"“{text}”"
