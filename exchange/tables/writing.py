"""The one writer of tables, as Excel and as CSV that Excel opens correctly in Poland.

Text stays text: no cell becomes a formula, whatever it begins with.
"""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Final

from django.http import FileResponse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from exchange.clock import WARSAW
from exchange.refusal import Refusal
from exchange.tables.limits import MAX_CELL_CHARACTERS

Value = StrOrPromise | bool | int | Decimal | date | datetime | None
"""Give money as a Decimal, and an identifier made of digits as text."""

MEDIA_TYPES: Final = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}
_FORMULA_START: Final = re.compile(r"\s*[=+\-@＝＋－＠]")
_NOT_IN_XML: Final = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_EXACT_DIGITS: Final = 15
"""Excel rounds a number with more."""
_NARROWEST, _WIDEST = 12, 50


def download(
    name: str, file_type: str, headings: Sequence[StrOrPromise], rows: Iterable[Sequence[Value]]
) -> FileResponse:
    """A table to be saved as `name.xlsx` or `name.csv`. Any other `file_type` is refused."""
    if file_type not in MEDIA_TYPES:
        raise Refusal("invalid", _("Choose the file type xlsx or csv."), field="file_type")
    content = (to_csv if file_type == "csv" else to_xlsx)(headings, rows)
    response = FileResponse(
        io.BytesIO(content),
        as_attachment=True,
        filename=f"{name}.{file_type}",
        content_type=MEDIA_TYPES[file_type],
    )
    response["Cache-Control"] = "private, no-store"
    return response


def to_csv(headings: Sequence[StrOrPromise], rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8 with a byte-order mark, semicolons and decimal commas.

    CSV has no types, so text that Excel would take for a formula gets an apostrophe before it.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerow(map(_csv_cell, headings))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(headings: Sequence[StrOrPromise], rows: Iterable[Sequence[Value]]) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet(_("Table"))
    sheet.freeze_panes = "A2"
    table = [[_plain(value) for value in row] for row in (headings, *rows)]
    for number, column in enumerate(zip(*table, strict=True), start=1):
        longest = max(len(str(value or "")) for value in column) + 3
        width = min(max(longest, _NARROWEST), _WIDEST)
        sheet.column_dimensions[get_column_letter(number)].width = width
    for number, row in enumerate(table):
        sheet.append([_xlsx_cell(sheet, value, bold=number == 0) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _plain(value: Value) -> str | int | Decimal | date | None:
    match value:
        case bool():
            return _("Yes") if value else _("No")
        case datetime():
            return value.astimezone(WARSAW).replace(tzinfo=None, microsecond=0)
        case None | int() | Decimal() | date():
            return value
    return _NOT_IN_XML.sub("\ufffd", str(value))[:MAX_CELL_CHARACTERS]


def _csv_cell(value: Value) -> str:
    match plain := _plain(value):
        case None:
            return ""
        case Decimal():
            return f"{plain:f}".replace(".", ",")
        case str() if _FORMULA_START.match(plain):
            return f"'{plain}"
    return str(plain)


def _xlsx_cell(sheet: Any, value: str | int | Decimal | date | None, *, bold: bool) -> Any:
    if isinstance(value, int | Decimal):
        figure = f"{Decimal(value):f}"
        if len(re.sub(r"\D", "", figure).strip("0")) > _EXACT_DIGITS:
            value = figure
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type, cell.number_format = "s", "@"
    elif isinstance(value, int | Decimal):
        places = len(figure.partition(".")[2])
        cell.number_format = f"#,##0.{'0' * places}" if places else "0"
    if bold:
        cell.font = Font(bold=True)
    return cell
