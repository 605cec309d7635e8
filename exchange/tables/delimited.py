"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.problems import refusal
from exchange.tables.sheets import Sheet
from exchange.tables.words import clean

DELIMITERS = ";\t,|"
_DECLARATION = re.compile(r'"?sep=([^\w"\r\n])"?[;,\t ]*(?=[\r\n])', re.I)
_SAMPLE_CHARACTERS = 50_000
_SAMPLE_ROWS = 200


def read_delimited(text: str, is_heading: Callable[[str], bool]) -> Sheet:
    if declared := _DECLARATION.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(DELIMITERS, key=lambda each: _merit(sample, each, is_heading))
    limits.check_extent(max(text.count("\n"), text.count("\r")), text.count(delimiter))

    sheet = Sheet(delimiter=delimiter)
    source = io.StringIO(text, newline=None).readlines()
    # An unclosed quotation mark on the last line shows by swallowing this extra one.
    records = csv.reader([*source, "\n", "\n"], delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for record in records:
            if records.line_num > number:
                _check_quotes(source[number - 1 : records.line_num], delimiter)
            sheet.add(number, [clean(cell) for cell in record])
            number = records.line_num + 1
    except csv.Error:
        raise refusal(
            _("A quotation mark is not closed, or a cell is far too long."), row=number
        ) from None
    return sheet


def _merit(sample: str, delimiter: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """The right delimiter uncovers the most headings. Frequency alone favours decimal commas."""
    headings = 0
    records = csv.reader(
        io.StringIO(sample, newline=None), delimiter=delimiter, skipinitialspace=True
    )
    with suppress(csv.Error):
        for record in islice(records, _SAMPLE_ROWS):
            headings = max(headings, sum(is_heading(clean(cell)) for cell in record))
    return headings, sample.count(delimiter)


def _check_quotes(lines: list[str], delimiter: str) -> None:
    """Raise csv.Error unless a record spans its lines by design, with every quote in place."""
    list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
