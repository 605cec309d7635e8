"""The kinds of file that a case takes, told apart by content and never by name."""

import codecs
import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]
    media_type: str
    matches: Callable[[bytes], bool]


def _is_pdf(content: bytes) -> bool:
    # Readers allow a little before the header, and signing tools pad after the last marker.
    return b"%PDF-" in content[:1024] and b"%%EOF" in content[-65536:]


def _is_office(main_part: str) -> Callable[[bytes], bool]:
    """Whether a file is an Office document without macros. Nothing in it is unpacked."""

    def matches(content: bytes) -> bool:
        try:
            names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            return False
        return main_part in names and not any(name.endswith("vbaProject.bin") for name in names)

    return matches


def _is_text(content: bytes) -> bool:
    return content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or not (
        b"\0" in content or content.startswith(b"%PDF-")
    )


_OFFICE = "application/vnd.openxmlformats-officedocument"

PDF = Format("PDF", (".pdf",), "application/pdf", _is_pdf)
PNG = Format("PNG", (".png",), "image/png", lambda content: content.startswith(b"\x89PNG\r\n"))
JPEG = Format(
    "JPEG", (".jpg", ".jpeg"), "image/jpeg", lambda content: content[:3] == b"\xff\xd8\xff"
)
WORD = Format(
    "Word", (".docx",), f"{_OFFICE}.wordprocessingml.document", _is_office("word/document.xml")
)
EXCEL = Format("Excel", (".xlsx",), f"{_OFFICE}.spreadsheetml.sheet", _is_office("xl/workbook.xml"))
CSV = Format("CSV", (".csv", ".txt"), "text/csv", _is_text)

CORRESPONDENCE = (PDF, WORD, EXCEL, PNG, JPEG)
"""What can be sent along with an answer, a request or an opinion."""
