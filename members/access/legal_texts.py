"""The Regulation S texts, which the operator uploads since they must be used word for word."""

import io
from typing import Final

from django.db import transaction
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board.formats import PDF
from exchange.board.storage import Upload
from exchange.refusal import Refusal
from members.models.access import LegalText

UPLOADERS: Final = (Role.ADMINISTRATOR, Role.LISTING_OFFICER)
MAX_BYTES: Final = 5 << 20


def in_force() -> dict[str, LegalText]:
    return {text.kind: text for text in LegalText.objects.defer("content").order_by("pk")}


@transaction.atomic
def upload(actor: User, kind: str, file: Upload) -> LegalText:
    require_role(actor, *UPLOADERS)
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        message = _("The file is larger than the limit of %d MB.") % (MAX_BYTES >> 20)
        raise Refusal("file_too_large", message, field="file")
    if not PDF.matches(content):
        raise Refusal("wrong_format", _("The file is damaged, or is not a PDF."), field="file")
    text = LegalText.objects.create(kind=kind, content=content, uploaded_by=actor)
    audit.record(actor, "legal_text.uploaded", _("Uploaded “%s”.") % text, subject=text)
    return text


def download(kind: str) -> FileResponse:
    text = LegalText.objects.filter(kind=kind).order_by("pk").last() if kind.isalpha() else None
    if text is None:
        raise Http404
    name = f"regulation-s-{text.kind}.pdf"
    content = io.BytesIO(text.content)
    return FileResponse(content, as_attachment=True, filename=name, content_type=PDF.media_type)
