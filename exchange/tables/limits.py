"""How large a file may be."""

from django.utils.translation import gettext as _

from exchange.tables.problems import TableError, refusal

MAX_BYTES = 10 << 20
MAX_UNPACKED_BYTES = 100 << 20
MAX_ROWS = 100_000
MAX_CELLS = 1_000_000
MAX_HEADER_CELLS = 50_000
MAX_PROBLEMS = 1000
MAX_CELL_CHARACTERS = 32_767
MAX_WORKBOOK_SECONDS = 30
MAX_WORKBOOK_MEMORY_BYTES = 1 << 30


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise refusal(_("The file is larger than %(limit)d MB.") % {"limit": MAX_BYTES >> 20})


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise too_large()


def too_large() -> TableError:
    return refusal(
        _(
            "The file has more than %(rows)d rows or %(cells)d cells, counting empty ones. "
            "Split it, or delete stray cells far from the table."
        )
        % {"rows": MAX_ROWS, "cells": MAX_CELLS}
    )
