"""A form filled in as far as it has been: what it asks now, what is missing, and what is wrong."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.core.exceptions import ImproperlyConfigured, ValidationError
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import entries
from exchange.board.answers import Answers
from exchange.board.entries import Typed
from exchange.board.fields import TableField
from exchange.board.freezing import freeze
from exchange.board.models import Case, Document
from exchange.board.questions import (
    Attachment,
    Computed,
    Declaration,
    Fact,
    Finding,
    Heading,
    Item,
    Question,
)
from exchange.refusal import Refusal

Line = dict[str, Any]
"""An item as it is kept for good: `kind`, `key`, `title`, `source`, `text` and a few extras."""


@dataclass
class Entry:
    item: Item
    typed: Typed = ""
    value: Any = None
    error: str = ""
    malformed: bool = False
    """Whether what was given has a shape or size that not even a draft can keep."""

    @property
    def kind(self) -> str:
        return type(self.item).__name__.lower()

    @property
    def key(self) -> str:
        return "" if isinstance(self.item, Heading) else self.item.key

    @property
    def is_missing(self) -> bool:
        required = isinstance(self.item, Question) and self.item.required
        return required and self.value is None and not self.error

    @property
    def problem(self) -> str:
        return self.error or (_("This is required.") if self.is_missing else "")

    def line(self) -> Line:
        item = self.item
        line: Line = {"kind": self.kind, "key": self.key, "title": str(item.title)}
        if isinstance(item, Heading):
            return line
        asked = item.field if isinstance(item, Fact) else None
        if isinstance(asked, TableField):
            columns = asked.columns.items()
            line["columns"] = [str(column.label) for _key, column in columns]
            line["rows"] = [
                [entries.in_words(column, row[key]) for key, column in columns]
                for row in self.value or []
            ]
        elif isinstance(item, Computed) and item.columns:
            line["columns"], line["rows"] = [str(each) for each in item.columns], item.value
        else:
            line["text"] = entries.in_words(asked, self.value)
        if isinstance(self.value, Document):
            line |= _about(self.value)
        answer = json.dumps(line.get("sha256") or freeze(self.value), sort_keys=True)
        fingerprint = hashlib.sha256(answer.encode()).hexdigest()
        return line | {"source": item.source, "fingerprint": fingerprint}


@dataclass
class Sheet:
    answers: Answers
    entries: list[Entry] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def questions(self) -> list[Entry]:
        return [entry for entry in self.entries if isinstance(entry.item, Question)]

    @property
    def problems(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.problem]

    @property
    def obstacles(self) -> list[Finding]:
        return [each for each in self.findings if each.met is False and not each.waivable]

    @property
    def is_ready(self) -> bool:
        return not self.problems and not self.obstacles

    def typed(self) -> dict[str, Typed]:
        """What a draft keeps of the facts and declarations."""
        return {e.key: e.typed for e in self.entries if isinstance(e.item, Fact | Declaration)}

    def values(self) -> dict[str, Any]:
        return {entry.key: freeze(entry.value) for entry in self.entries if entry.key}

    def lines(self) -> list[Line]:
        return [entry.line() for entry in self.entries]

    def finding_lines(self) -> list[Line]:
        return [
            {
                "key": each.key,
                "title": str(each.title),
                "met": each.met,
                "source": each.source,
                "figure": str(each.figure),
                "required": str(each.required),
                "waivable": each.waivable,
            }
            for each in self.findings
        ]

    def require_ready(self) -> None:
        """Refuse for the first thing in the way, and say how many more there are."""
        if problems := self.problems:
            first = problems[0]
            message = f"{first.item.title}: {first.problem}"
            if len(problems) > 1:
                message += " " + _("Items still to put right: %d.") % len(problems)
            raise Refusal("incomplete", message, getattr(first.item, "source", ""), field=first.key)
        for finding in self.obstacles:
            parts = (_("Not met: %s.") % finding.title, finding.figure, finding.required)
            message = " ".join(str(part).removesuffix(".") + "." for part in parts if part)
            raise Refusal(finding.key, message, finding.source)


def fill(
    ask: Callable[[Answers], Iterable[Item]],
    case: Case,
    given: Mapping[str, Any],
    documents: Mapping[str, Document] = {},
) -> Sheet:
    """Go through a form, answering each question from `given` before the next one is asked."""
    sheet = Sheet(Answers(case.organisation, filed_on=case.filed_on))
    asked: set[str] = set()
    for item in ask(sheet.answers):
        entry = _enter(item, given, documents)
        if entry.key in asked:
            raise ImproperlyConfigured(f"A form asks for {entry.key!r} twice.")
        if entry.key:
            asked.add(entry.key)
            sheet.answers.record(entry.key, entry.value)
        if entry.error:
            sheet.answers.invalid.add(entry.key)
        sheet.entries.append(entry)
    return sheet


def field_of(item: Fact | Declaration) -> forms.Field:
    return item.field if isinstance(item, Fact) else forms.BooleanField(required=item.required)


def _enter(item: Item, given: Mapping[str, Any], documents: Mapping[str, Document]) -> Entry:
    match item:
        case Heading():
            return Entry(item)
        case Computed():
            return Entry(item, value=item.value)
        case Attachment():
            return Entry(item, value=documents.get(item.key))
    asked = field_of(item)
    initial = asked.initial() if callable(asked.initial) else asked.initial
    try:
        entry = Entry(item, entries.as_typed(asked, given.get(item.key, initial)))
    except ValidationError as error:
        return Entry(item, error=error.messages[0], malformed=True)
    if not entries.is_blank(entry.typed):
        try:
            entry.value = entries.as_value(asked, entry.typed)
        except ValidationError as error:
            entry.error = " ".join(error.messages)
    return entry


def _about(document: Document) -> Line:
    about: Line = {"document": document.pk, "sha256": document.sha256}
    if (earlier := document.refers_to) and earlier.filed_at:
        about["reference"] = _("Declared unchanged since it was filed on %(day)s in %(case)s.") % {
            "day": localize(earlier.filed_at.astimezone(clock.WARSAW).date()),
            "case": earlier.case.number,
        }
    return about
