"""Files as pages and the API send them: to be saved, never shown on the exchange's own origin."""

import io
from http import HTTPStatus
from typing import IO

from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from exchange.board import access, pdf
from exchange.board.models import Document, Resolution, Version
from exchange.refusal import Refusal


def document(found: Document) -> FileResponse:
    try:
        return _download(found.path.open("rb"), found.name, found.media_type)
    except FileNotFoundError:
        message = _("The file is missing from the exchange's storage. Tell its administrator.")
        raise Refusal("file_missing", message, status=HTTPStatus.GONE) from None


def version(found: Version) -> FileResponse:
    name = f"{found.case.number}-version-{found.number}.pdf"
    return _download(io.BytesIO(pdf.of_version(found)), name)


def resolution(found: Resolution, reader: object) -> FileResponse:
    in_full = access.may_read_in_full(reader, found)
    if not in_full and not found.public:
        raise Http404
    name = f"resolution-{found.number.replace('/', '-') or found.case.number}.pdf"
    return _download(io.BytesIO(pdf.of_resolution(found, in_full=in_full)), name)


def pdf_file(content: bytes, name: str) -> FileResponse:
    return _download(io.BytesIO(content), name)


def _download(content: IO[bytes], name: str, media_type: str = "application/pdf") -> FileResponse:
    response = FileResponse(content, as_attachment=True, filename=name, content_type=media_type)
    response["Cache-Control"] = "private, no-store"
    return response
