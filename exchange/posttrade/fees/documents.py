"""An invoice as a PDF, and its charges as a spreadsheet."""

from django.http import FileResponse
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _

from exchange.board import downloads, pdf
from exchange.posttrade.fees.currencies import HOME
from exchange.posttrade.models import Invoice
from exchange.rulebook import money
from exchange.tables import writing
from exchange.web import figures


def as_pdf(invoice: Invoice) -> FileResponse:
    about = [
        (_("Issued on"), invoice.issued_on),
        (_("To be paid by"), invoice.total > 0 and invoice.due_on),
        (_("Seller"), _address(invoice.seller)),
        (_("Buyer"), _address(invoice.buyer)),
    ]
    columns = {HOME: "amount_pln", invoice.currency: "amount"}
    totals = {HOME: invoice.total_pln, invoice.currency: invoice.total}
    rows = [
        [
            pdf.cell(line["text"], f"{line['working']}\n{line['source']}"),
            *(pdf.cell(figures.price(line[name])) for name in columns.values()),
        ]
        for line in invoice.lines
    ]
    total = [_("Total"), *(figures.price(amount, unit) for unit, amount in totals.items())]
    parts = [
        pdf.pairs(about),
        pdf.heading(_("Fees")),
        pdf.figures([_("Item"), *columns], rows, total),
        {"kind": "paragraph", "text": _("The amounts include no tax.")},
    ]
    content = pdf.typeset(str(invoice), invoice.title, parts, issuer=invoice.seller["name"])
    return downloads.pdf_file(content, f"{_name(invoice)}.pdf")


def charges(invoice: Invoice, file_type: str) -> HttpResponseBase:
    headings = [_("Day"), _("Item"), _("Detail"), _("Value (PLN)"), _("Fee (PLN)"), _("Rule")]
    rows = (
        [
            each.arose_on,
            each.text,
            each.detail,
            money.to_decimal(each.basis or 0) if each.trade_number else None,
            money.to_decimal(each.amount),
            each.source,
        ]
        for each in invoice.charges.iterator()
    )
    return writing.download(f"{_name(invoice)}-charges", file_type, headings, rows)


def _name(invoice: Invoice) -> str:
    return f"invoice-{invoice.serial}-{invoice.year}"


def _address(party: dict[str, str]) -> str:
    place = ", ".join(filter(None, [party["address"], party["country"]]))
    return "\n".join(filter(None, [party["name"], place, party["lei"] and f"LEI {party['lei']}"]))
