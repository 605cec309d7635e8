"""HTML tables and Excel 2003 XML, which websites serve under the name .xls."""

import re
from html.parser import HTMLParser

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.problems import TableError, refusal
from exchange.tables.sheets import Cell, Sheet
from exchange.tables.words import clean

_START = re.compile(r"\s*<(?:[!?]|(?:html|head|meta|body|table|div|style|h\d|p|workbook)\b)", re.I)
_UNSEEN = ("script", "style", "comment")
_MAX_SPAN = 1000
_MAX_TAG_CHARACTERS = 1_000_000


def is_markup(text: str) -> bool:
    return _START.match(text) is not None


def read_markup(text: str) -> list[Sheet]:
    limits.check_extent(0, text.count("<") // 2)
    # The standard parser needs a hundred times a tag's length in memory.
    if max(map(len, text.split(">"))) > _MAX_TAG_CHARACTERS:
        raise _damaged()
    parser = _Tables()
    try:
        parser.feed(text)
    except AssertionError:  # How the standard parser refuses a malformed declaration.
        raise _damaged() from None
    if parser.open_tables:
        raise refusal(_("The file ends in the middle of a table. Save or download it again."))
    if not any(sheet.lines for sheet in parser.sheets):
        raise refusal(_("The file is a web page or XML with no table in it."))
    return parser.sheets


def _damaged() -> TableError:
    return refusal(_("The web page is damaged. Save or download it again."))


class _Tables(HTMLParser):
    """Lays a page's tables one under another, as a spreadsheet does when it opens the page."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets = [Sheet()]
        self.open_tables = 0
        self._number = self._rows_seen = self._cells_seen = 0
        self._cells: list[Cell] = []
        self._text: list[str] | None = None
        self._span = (1, 1)
        self._covered_until: dict[int, int] = {}
        """For each column, the last row that a cell from above reaches."""
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        if tag in _UNSEEN:
            self._unseen = True
        elif tag == "worksheet":
            self.sheets.append(Sheet(clean(given.get("name", ""))))
            self._number = 0
        elif tag == "table":
            self._end_row()
            self._covered_until.clear()
            self.open_tables += 1
        elif tag in ("tr", "row"):
            self._end_row()
            self._number = max(self._number + 1, _count(given, "index", limits.MAX_ROWS))
            self._rows_seen += 1
        elif tag in ("td", "th", "cell"):
            self._start_cell(given)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self._unseen = False
        elif tag in ("td", "th", "cell"):
            self._end_cell()
        elif tag == "table":
            self._end_row()
            self.open_tables = max(self.open_tables - 1, 0)

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._unseen:
            self._text.append(data)

    def _start_cell(self, given: dict[str, str]) -> None:
        self._end_cell()
        self._cells += [""] * (_count(given, "index") - 1 - len(self._cells))
        while self._covered_until.get(len(self._cells), -1) >= self._number:
            self._cells.append("")
        across = _count(given, "colspan") or _count(given, "mergeacross") + 1
        self._span = (across, _count(given, "rowspan") or 1)
        self._text = []

    def _end_cell(self) -> None:
        if self._text is None:
            return
        across, down = self._span
        for index in range(len(self._cells), len(self._cells) + across):
            self._covered_until[index] = self._number + down - 1
        self._cells += [clean("".join(self._text)), *[""] * (across - 1)]
        self._text = None
        limits.check_extent(self._rows_seen, self._cells_seen + len(self._cells))

    def _end_row(self) -> None:
        self._end_cell()
        self.sheets[-1].add(self._number, self._cells)
        self._cells_seen += len(self._cells)
        self._cells = []


def _count(attributes: dict[str, str], name: str, most: int = _MAX_SPAN) -> int:
    value = attributes.get(name, "").strip()
    return min(int(value), most) if re.fullmatch("[0-9]{1,9}", value) else 0
