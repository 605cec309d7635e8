"""Placeholder documents, for the demo and for tests."""

from django.core.files.base import ContentFile

from exchange.accounts.models import User
from exchange.board import services
from exchange.board.models import Case

# The least that a PDF reader opens: one page with one line. Readers rebuild the missing index.
_PAGE = b"""%%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length %d>> stream
%b
endstream endobj
trailer <</Root 1 0 R>>
%%%%EOF
"""


def placeholder_pdf(name: str = "document") -> ContentFile[bytes]:
    line = f"Fictional document: {name}".encode("ascii", "replace").hex().encode()
    content = b"BT /F 16 Tf 72 760 Td <%b> Tj ET" % line
    return ContentFile(_PAGE % (len(content), content), name=f"{name}.pdf")


def complete_with_placeholders(case: Case, by: User) -> None:
    """Tick each required declaration, and attach a placeholder for each missing document."""
    missing = services.checklist(case).problems
    ticks = {entry.key: True for entry in missing if entry.kind == "declaration"}
    services.save_draft(case, by, ticks)
    for entry in missing:
        if entry.kind == "attachment":
            services.attach(case, by, entry.key, placeholder_pdf(entry.key.replace("_", "-")))
