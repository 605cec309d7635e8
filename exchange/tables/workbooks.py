"""Excel and OpenDocument workbooks."""

import io
import json
import re
import subprocess
import sys
import zipfile
from datetime import date
from decimal import Decimal
from pathlib import Path

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.problems import TableError, refusal
from exchange.tables.sheets import Cell, Sheet
from exchange.tables.words import clean

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_OUT_OF_ROOM = re.compile(rb"Cell limit exceeded|memory allocation|MemoryError")
_PROGRAM = Path(__file__).with_name("workbook_process.py")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_archive(data)
    answer = "password" if _ENCRYPTED in data else _convert(data)
    if answer == "password":
        raise refusal(_("The workbook has a password. Save a copy without one."))
    if isinstance(answer, str):
        raise limits.too_large()
    sheets = []
    for name, hidden, rows in answer:
        sheet = Sheet(clean(name), hidden=hidden)
        for number, row in enumerate(rows, 1):
            sheet.add(number, [_cell(value) for value in row])
        sheets.append(sheet)
    return sheets


def _check_archive(data: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise _damaged() from None
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        raise refusal(
            _("The workbook unpacks to more than %(limit)d MB.")
            % {"limit": limits.MAX_UNPACKED_BYTES >> 20}
        )
    if not any(member.filename.startswith(("xl/", "content.xml")) for member in members):
        raise refusal(_("The file is an archive or a document, not a workbook."))


def _convert(data: bytes) -> str | list[tuple[str, bool, list[list[object]]]]:
    bounds = (
        limits.MAX_WORKBOOK_MEMORY_BYTES,
        limits.MAX_ROWS,
        limits.MAX_CELLS,
        limits.MAX_UNPACKED_BYTES,
    )
    try:
        done = subprocess.run(
            [sys.executable, "-P", _PROGRAM, *map(str, bounds)],
            input=data,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise refusal(
            _("The workbook takes more than %(limit)d seconds to open. Save the table as CSV.")
            % {"limit": limits.MAX_WORKBOOK_SECONDS}
        ) from None
    if done.returncode:
        raise limits.too_large() if _OUT_OF_ROOM.search(done.stderr) else _damaged()
    answer: str | list[tuple[str, bool, list[list[object]]]] = json.loads(done.stdout)
    return answer


def _cell(value: object) -> Cell:
    if isinstance(value, list):
        return date(*value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A spreadsheet keeps 15 digits. The rest of a float is noise from binary arithmetic.
        number = Decimal(f"{value:.15g}")
        return number if number.is_finite() else str(number)
    return clean(str(value))


def _damaged() -> TableError:
    return refusal(_("The workbook is damaged or incomplete. Save or download it again."))
