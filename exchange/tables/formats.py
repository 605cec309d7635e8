"""Telling a file's format from its content, since its name so often misleads."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.decoding import decode
from exchange.tables.delimited import read_delimited
from exchange.tables.markup import is_markup, read_markup
from exchange.tables.problems import refusal
from exchange.tables.sheets import Sheet
from exchange.tables.workbooks import is_workbook, read_workbook

_OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"{\\rtf", b"Rar!", b"7z\xbc")


def read_sheets(
    data: bytes, encoding: str | None, is_heading: Callable[[str], bool]
) -> list[Sheet]:
    """The sheets that have anything in them."""
    limits.check_bytes(len(data))
    if data.startswith(_OTHER_FORMATS):
        raise refusal(_("The file is not a table. Use .xlsx, .xls, .ods or CSV."))
    if is_workbook(data):
        sheets = read_workbook(data)
    else:
        text = decode(data, encoding)
        sheets = read_markup(text) if is_markup(text) else [read_delimited(text, is_heading)]
    sheets = [sheet for sheet in sheets if sheet.lines]
    if not sheets:
        raise refusal(_("The file is empty."))
    for sheet in sheets:
        for line in sheet.lines:
            if any(isinstance(c, str) and len(c) > limits.MAX_CELL_CHARACTERS for c in line.cells):
                raise refusal(_("A cell is far too long."), sheet=sheet.name, row=line.number)
    return sheets
