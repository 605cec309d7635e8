"""Uploads: checked by size and content, and stored under their hash."""

import hashlib
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board.formats import CORRESPONDENCE, Format
from exchange.board.models import Case, Document, Event
from exchange.refusal import Refusal

MAX_FILE_BYTES = 25 << 20
MAX_FILES_AT_ONCE = 10
MAX_DOCUMENTS_IN_A_CASE = 300
_MAX_STEM_CHARS = 150

Upload = File[Any]


def store(case: Case, by: User | None, upload: Upload, formats: Sequence[Format]) -> Document:
    """Add a file to a case. It is not filed yet."""
    require_room(case)
    document = keep(upload, formats)
    document.case, document.uploaded_by = case, by
    document.save()
    return document


def keep(upload: Upload, formats: Sequence[Format]) -> Document:
    """Check and store a file's content. The description that comes back is not saved."""
    name = "".join(filter(str.isprintable, PureWindowsPath(upload.name or "").name)).strip()
    upload.seek(0)
    content = upload.read(MAX_FILE_BYTES + 1)
    found = _identify(name, content, formats)
    if not name.lower().endswith(found.extensions):
        name += found.extensions[0]
    stem, _dot, extension = name.rpartition(".")
    document = Document(
        name=f"{stem[:_MAX_STEM_CHARS] or 'document'}.{extension}",
        media_type=found.media_type,
        size_bytes=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
    )
    _write(document.path, content)
    return document


def enclose(event: Event, uploads: Sequence[Upload]) -> None:
    """File documents along with a piece of correspondence."""
    if len(uploads) > MAX_FILES_AT_ONCE:
        message = _("Attach at most %d files at a time.") % MAX_FILES_AT_ONCE
        raise Refusal("too_many_documents", message, field="files")
    for upload in uploads:
        document = store(event.case, event.actor, upload, CORRESPONDENCE)
        document.event, document.filed_at = event, clock.now()
        document.save()


def require_room(case: Case) -> None:
    if case.documents.count() >= MAX_DOCUMENTS_IN_A_CASE:
        message = _("A case holds at most %d documents.") % MAX_DOCUMENTS_IN_A_CASE
        raise Refusal("too_many_documents", message)


def _identify(name: str, content: bytes, formats: Sequence[Format]) -> Format:
    about = {
        "name": name[:_MAX_STEM_CHARS],
        "limit": MAX_FILE_BYTES >> 20,
        "formats": ", ".join(each.name for each in formats),
    }
    if not content:
        raise Refusal("empty_file", _("“%(name)s” is empty.") % about, field="files")
    if len(content) > MAX_FILE_BYTES:
        message = _("“%(name)s” is larger than the limit of %(limit)d MB.")
        raise Refusal("file_too_large", message % about, field="files")
    for each in formats:
        if each.matches(content):
            return each
    message = _("“%(name)s” is damaged, or its content is not in an accepted format: %(formats)s.")
    raise Refusal("wrong_format", message % about, field="files")


def _write(path: Path, content: bytes) -> None:
    """Make the content durable before a row names it. A reader never sees half of it."""
    if path.exists():
        return
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as part:
        part.write(content)
        part.flush()
        os.fsync(part.fileno())
    Path(part.name).replace(path)
