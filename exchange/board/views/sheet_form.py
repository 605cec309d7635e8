"""A `Sheet` drawn as a form, and a posted form read back as answers."""

import copy
import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.forms.utils import ErrorDict
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.translation import gettext as _

from exchange.board import sheets
from exchange.board.entries import MAX_TEXT_CHARS, choices_of
from exchange.board.questions import Attachment, Declaration, Fact
from exchange.board.sheets import Entry, Line, Sheet

PREFIX = "q"
_CELL = re.compile(rf"{PREFIX}-(.+)\.([0-9]{{1,4}})\.(\w+)")


@dataclass(frozen=True)
class Block:
    """One item on the page."""

    entry: Entry
    line: Line
    field: forms.BoundField | None
    error: str

    @property
    def anchor(self) -> str:
        return f"item-{self.entry.key or self.shape}"

    @property
    def shape(self) -> str:
        """Changes when the page must redraw the item, which it otherwise leaves to the typist."""
        item = self.entry.item
        look: object = self.line
        if self.field is not None:
            asked = self.field.field
            look = (str(item.title), str(asked.help_text), asked.required, choices_of(asked))
        elif isinstance(item, Attachment):
            look = (self.line, item.required)
        return hashlib.sha256(repr(look).encode()).hexdigest()[:12]

    @property
    def accept(self) -> str:
        formats = self.entry.item.formats if isinstance(self.entry.item, Attachment) else ()
        return ",".join(extension for each in formats for extension in each.extensions)


class SheetForm(forms.Form):
    """Only draws: the sheet has validated already. Blanks count as errors if `strict`."""

    prefix = PREFIX
    use_required_attribute = False

    def __init__(self, sheet: Sheet, *, strict: bool, errors: Mapping[str, str] = {}) -> None:
        super().__init__({f"{PREFIX}-{key}": typed for key, typed in sheet.typed().items()})
        self.sheet = sheet
        found = {entry.key: entry.problem if strict else entry.error for entry in sheet.questions}
        self.problems = {key: text for key, text in {**found, **errors}.items() if text}
        for entry in sheet.questions:
            if isinstance(entry.item, Fact | Declaration) and not _is_settled(entry):
                self.fields[entry.key] = _input(entry.item)

    def full_clean(self) -> None:
        self._errors, self.cleaned_data = ErrorDict(), {}
        for key in self.problems.keys() & self.fields.keys():
            self.add_error(key, self.problems[key])

    def blocks(self) -> Iterator[Block]:
        for entry in self.sheet.entries:
            field = self[entry.key] if entry.key in self.fields else None
            yield Block(entry, entry.line(), field, self.problems.get(entry.key, ""))


def posted_answers(data: QueryDict) -> dict[str, Any]:
    """The answers to the questions that the page showed. An unticked box sends nothing itself."""
    tables: dict[str, dict[int, dict[str, Any]]] = {}
    for name in data:
        if cell := _CELL.fullmatch(name):
            tables.setdefault(cell[1], {}).setdefault(int(cell[2]), {})[cell[3]] = data[name]
    return {
        key: list(tables[key].values()) if key in tables else data.getlist(f"{PREFIX}-{key}")
        for key in data.getlist("asked")
    }


def _is_settled(entry: Entry) -> bool:
    return isinstance(entry.item, Fact) and entry.item.fixed and entry.value is not None


def _input(item: Fact | Declaration) -> forms.Field:
    field = copy.deepcopy(sheets.field_of(item))
    field.label = item.title
    if item.help or item.source:
        field.help_text = format_html('{} <span class="rule">{}</span>', item.help, item.source)
    widget = field.widget
    if isinstance(widget, forms.Textarea):
        widget.attrs = {"maxlength": MAX_TEXT_CHARS, **widget.attrs, "rows": 4}
    elif isinstance(widget, forms.Select) and not widget.allow_multiple_selected:
        # A browser would otherwise pick the first option, and the draft would save it as an answer.
        choices = [choice for choice in widget.choices if choice[0] != ""]
        blank = next(
            (label for key, label in widget.choices if key == "" and "--" not in label), ""
        )
        widget.choices = [("", blank or _("Choose…")), *choices]
    return field
