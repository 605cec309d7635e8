"""A program that turns the workbook on its standard input into JSON on its standard output.

It has a process to itself because the workbook library allocates a sheet's whole rectangle, and
aborts its process when a damaged or sparse file asks for more memory than there is.
"""

import io
import json
import resource
import sys
from contextlib import suppress
from datetime import date

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def convert(data: bytes, max_rows: int, max_cells: int, max_characters: int) -> object:
    """A list of [name, hidden, rows], or one word for why there is none."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    rows = cells = characters = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        rows += last_row + 1
        cells += (last_row + 1) * (last_column + 1)
        if rows > max_rows or cells > max_cells:
            return "large"
        grid = sheet.to_python(skip_empty_area=False)
        characters += sum(len(cell) for row in grid for cell in row if isinstance(cell, str))
        if characters > max_characters:
            return "large"
        sheets.append([about.name, about.visible != SheetVisibleEnum.Visible, grid])
    return sheets


def _plain(cell: object) -> object:
    return [cell.year, cell.month, cell.day] if isinstance(cell, date) else str(cell)


def main() -> None:
    max_memory_bytes, *bounds = map(int, sys.argv[1:])
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):  # macOS has no limit on address space.
        resource.setrlimit(resource.RLIMIT_AS, (max_memory_bytes, max_memory_bytes))
    try:
        answer = convert(sys.stdin.buffer.read(), *bounds)
    except PasswordError:
        answer = "password"
    sys.stdout.write(json.dumps(answer, default=_plain))


if __name__ == "__main__":
    main()
