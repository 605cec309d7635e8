"""Placeholder parts, for the demo and for tests."""

from exchange.board import storage
from exchange.board.fields import YesNoField
from exchange.board.formats import PDF
from exchange.board.questions import Fact
from exchange.board.samples import placeholder_pdf
from exchange.board.sheets import Sheet
from issuers.models import Draft
from issuers.reports import form


def completed(draft: Draft) -> Sheet:
    """Fill in the missing files, declarations, texts and yes-or-no answers. Nothing is saved."""
    while missing := [each for each in form.fill(draft).entries if each.is_missing]:
        for entry in missing:
            if entry.kind == "attachment":
                upload = placeholder_pdf(entry.key.replace("_", "-"))
                draft.enclose(entry.key, storage.keep(upload, [PDF]))
            elif not isinstance(entry.item, Fact):
                draft.typed[entry.key] = True
            elif isinstance(entry.item.field, YesNoField):
                draft.typed[entry.key] = "no"
            else:
                draft.typed[entry.key] = "Fictional text, in place of the issuer's own."
    return form.fill(draft)
