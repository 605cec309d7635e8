"""Filings and resolutions as PDF. Users' text reaches the typesetter as data, never as markup."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import groupby
from typing import Any

import typst
from django.core.cache import cache
from django.utils.formats import localize
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Kind, Organisation
from exchange.board.models import Resolution, Version
from exchange.board.sheets import Line

CACHE_SECONDS = 3600
Part = dict[str, Any]


def of_version(version: Version) -> bytes:
    case = version.case
    at = version.submitted_at.astimezone(clock.WARSAW)
    about = [
        (_("Procedure"), case.procedure.title),
        (_("Organisation"), case.organisation),
        (_("LEI"), case.organisation and case.organisation.lei),
        (_("Submitted"), _("%s, Warsaw time") % localize(at)),
        (_("Submitted by"), _("The exchange") if case.own_motion else version.submitted_by),
    ]
    parts = [pairs(about), *_lines(version.lines)]
    if version.findings:
        parts += [heading(_("Requirements")), table(map(_finding, version.findings))]
    return typeset(f"{case.number}, {str(version).lower()}", version.title, parts)


def of_resolution(resolution: Resolution, *, in_full: bool) -> bytes:
    """The organisation's copy, or the public one, which stops before the reasons."""
    about = [
        (_("Date"), resolution.passed_on),
        (_("In force from"), resolution.effective_on),
        (_("Legal basis"), resolution.basis),
    ]
    parts = [pairs(about), {"kind": "numbered", "items": resolution.paragraphs}]
    if in_full:
        if resolution.term_lines:
            parts += [heading(_("Terms")), *_lines(resolution.term_lines)]
        sections = [
            (_("Reasons"), resolution.reasons),
            *((_("Waived: %s") % each["title"], each["reasons"]) for each in resolution.waivers),
            (_("Reconsideration"), resolution.instruction),
        ]
        for title, text in sections:
            parts += [heading(title), {"kind": "paragraph", "text": text}] if text else []
    return typeset(str(resolution), resolution.title, parts)


def typeset(title: str, subtitle: str, parts: Sequence[Part], *, issuer: str = "") -> bytes:
    exchange = issuer or Organisation.objects.filter(kind=Kind.EXCHANGE).first()
    document = json.dumps(
        {
            "language": (get_language() or "en")[:2],
            "issuer": str(exchange or ""),
            "title": title,
            "subtitle": subtitle,
            "footer": title,
            "parts": parts,
        }
    )
    # Typesetting is slow, and anybody can ask for a public resolution.
    key = f"pdf:{hashlib.sha256(document.encode()).hexdigest()}"
    content: bytes | None = cache.get(key)
    if content is None:
        layout = (files(__package__) / "document.typ").read_bytes()
        content = typst.compile(layout, sys_inputs={"document": document}, ignore_system_fonts=True)
        cache.set(key, content, CACHE_SECONDS)
    return content


def _lines(lines: Iterable[Line]) -> Iterator[Part]:
    for is_plain, run in groupby(lines, key=lambda line: "text" in line):
        if is_plain:
            yield table(map(_answer, run))
            continue
        for line in run:
            yield heading(line["title"])
            if "rows" in line:
                rows = [line["columns"], *line["rows"]]
                yield table([cell(text) for text in row] for row in rows)


def _answer(line: Line) -> list[Part]:
    notes = [line["reference"]] if "reference" in line else []
    notes += [f"SHA-256 {_in_groups(line['sha256'])}"] if "sha256" in line else []
    answer = cell(line["text"] or _("Not given"), "\n".join(notes))
    return [cell(line["title"], line["source"]), answer]


def _in_groups(digest: str) -> str:
    return " ".join(digest[start : start + 16] for start in range(0, len(digest), 16))


def _finding(line: Line) -> list[Part]:
    verdict = {True: _("Met"), False: _("Not met"), None: _("Not assessed")}[line["met"]]
    required = line["required"] and _("Required: %s") % line["required"]
    stands = f"{verdict}: {line['figure']}" if line["figure"] else verdict
    return [cell(line["title"], line["source"]), cell(stands, required)]


def pairs(facts: Iterable[tuple[str, object]]) -> Part:
    return table([cell(label), cell(localize(value))] for label, value in facts if value)


def table(rows: Iterable[list[Part]]) -> Part:
    return {"kind": "table", "rows": list(rows)}


def figures(headings: Sequence[str], rows: Iterable[list[Part]], total: Sequence[str]) -> Part:
    """A table whose first column names things, and whose other columns hold amounts."""
    return {"kind": "figures", "headings": headings, "rows": list(rows), "total": total}


def cell(text: object, note: str = "") -> Part:
    return {"text": str(text), "note": note}


def heading(text: str) -> Part:
    return {"kind": "heading", "text": text}
