"""Telling a sheet's rows of data from its headers, titles, totals and footers."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from exchange.tables.headers import Header, Vocabulary
from exchange.tables.problems import Place, Problem, quote
from exchange.tables.sheets import Line, Sheet
from exchange.tables.words import fold, words

_FOOTER_WORDS = frozenset(
    """razem suma ogolem lacznie podsumowanie zrodlo strona uwaga uwagi wygenerowano koniec
    total totals subtotal grand sum summary source page note notes generated exported end""".split()  # noqa: SIM905
)
_RULE = re.compile(r"[-=_+:|`*. ]+")
_SUGGESTED_NAMES = 4


@dataclass(frozen=True, slots=True)
class Entry:
    """A row of data, with the header and the section title above it."""

    line: Line
    header: Header
    section: str


@dataclass
class Layout:
    entries: list[Entry] = field(default_factory=list)
    has_header: bool = False
    nearest: Header | None = None
    """Of the incomplete headers, the one that came closest."""
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)


def lay_out(sheet: Sheet, vocabulary: Vocabulary, ignored: Collection[str]) -> Layout:
    layout = Layout()
    header: Header | None = None
    section = ""
    position = 0
    while position < len(sheet.lines):
        found = vocabulary.header_at(sheet.name, sheet.lines, position)
        if found and not found.missing:
            header, layout.has_header = found, True
            layout.problems += found.clashes
            position += len(found.lines)
            continue
        if found and len(found.headings) > len(layout.nearest.headings if layout.nearest else ()):
            layout.nearest = found

        line = sheet.lines[position]
        position += 1
        place = Place(sheet.name, line.number)
        first = str(line.filled[0])
        if fold(first) in ignored or all(_RULE.fullmatch(str(cell)) for cell in line.filled):
            continue
        if header is None:
            if len(line.filled) > 2 and vocabulary.has_shaped_value(line):
                layout.problems.append(Problem(_("This row has no header above it."), place))
        elif _is_remark(line, header, vocabulary):
            section = first
            message = _("%(text)s was taken for a title or a note.") % {"text": quote(first)}
            layout.notices.append(Problem(message, place))
        elif _overflows(line, header, sheet.delimiter):
            message = _(
                "The row has more cells than the header. "
                "Put quotation marks around any value that contains %(delimiter)s."
            )
            layout.problems.append(Problem(message % {"delimiter": quote(sheet.delimiter)}, place))
        else:
            layout.entries.append(Entry(line, header, section))
    return layout


def missing_columns(nearest: Header | None, vocabulary: Vocabulary) -> list[Problem]:
    """Why no header was found."""
    if nearest is None:
        names = ", ".join(quote(each.names[0]) for each in vocabulary.columns if each.required)
        message = _("No header row was found. The table needs the columns %(names)s.")
        return [Problem(message % {"names": names})]
    message = _("The header lacks a column. Name it one of: %(names)s.")
    return [
        Problem(
            message % {"names": ", ".join(map(quote, column.names[:_SUGGESTED_NAMES]))},
            Place(nearest.sheet, nearest.lines[-1].number),
        )
        for column in nearest.missing
    ]


def _is_remark(line: Line, header: Header, vocabulary: Vocabulary) -> bool:
    """In doubt a row is data: an error about a footer is better than a record lost."""
    filled = line.filled
    first = str(filled[0])
    if first.startswith("#") and not first[1:2].isdigit() and not first.isupper():
        return True
    if vocabulary.has_shaped_value(line):
        return False
    lead = line.cells.index(filled[0])
    others = (line.at(each.index) for each in header.headings.values() if each.index != lead)
    if all(cell == "" for cell in others) and _could_be_title(line, header, lead):
        return True

    required = [column for column in vocabulary.columns if column.required]
    cells = [str(line.at(header.headings[column.key].index)) for column in required]
    labelled = first.endswith(":") or not _FOOTER_WORDS.isdisjoint(words(first)[:1])
    if labelled:
        return "" in cells or any(
            cell == first and (column.kind != "text" or column.shape)
            for column, cell in zip(required, cells, strict=True)
        )
    # A second row of headings that names no column, such as the full names of currencies.
    return (
        line.number == header.lines[-1].number + 1
        and "" in cells
        and any(column.kind != "text" for column in required)
        and not any(character.isdigit() for cell in cells for character in cell)
    )


def _could_be_title(line: Line, header: Header, lead: int) -> bool:
    """A record also starts with words, if its table has only one column that matters."""
    has_other_columns = any(each.index != lead for each in header.headings.values())
    return has_other_columns and any(character.isalpha() for character in str(line.at(lead)))


def _overflows(line: Line, header: Header, delimiter: str) -> bool:
    """Whether a delimiter inside a value, such as a decimal comma, has shifted the row."""
    width = max(len(each.cells) for each in header.lines)
    return bool(delimiter) and any(cell != "" for cell in line.cells[width:])
