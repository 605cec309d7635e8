"""Notes and obligations as spreadsheets."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Final

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.posttrade.models import ContractNote
from exchange.posttrade.notes.statements import Position
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.tables import writing

MAX_ROWS: Final = 100_000
STATUSES: Final = {
    "issued": gettext_lazy("Issued"),
    "confirmed": gettext_lazy("Confirmed"),
    "objected": gettext_lazy("Objected to"),
    "objection_answered": gettext_lazy("Objection answered"),
    "cancelled": gettext_lazy("Cancelled"),
}


def of_notes(notes: QuerySet[ContractNote], file_type: str) -> FileResponse:
    if notes.count() > MAX_ROWS:
        message = _("An export holds at most %(most)s notes. Choose fewer days or one instrument.")
        raise Refusal("too_many_rows", message % {"most": MAX_ROWS})
    headings = [
        *(_("Note"), _("Trade"), _("Status"), _("Time"), _("Settles on"), _("Symbol"), _("ISIN")),
        *(_("Kind"), _("Side"), _("Quantity"), _("Price"), _("Par value"), _("Indexation")),
        *(_("Accrued interest"), _("Settlement price"), _("Amount"), _("Cash"), _("Currency")),
        *(_("Member"), _("Sponsored client"), _("Account"), _("Order"), _("Order id")),
        _("Order entered"),
    ]
    rows = map(_note_row, notes.order_by("number").iterator())
    return writing.download("contract-notes", file_type, headings, rows)


def of_positions(name: str, positions: Iterable[Position], file_type: str) -> FileResponse:
    headings = [
        *(_("Settles on"), _("Symbol"), _("ISIN"), _("Notes"), _("Bought"), _("Sold")),
        *(_("Net securities"), _("Purchases"), _("Sales"), _("Net cash"), _("Currency")),
    ]
    rows: Iterable[list[writing.Value]] = (
        [
            *(each.settles_on, each.symbol, each.isin, each.notes, each.bought, each.sold),
            *(each.securities, *map(_figure, (each.paid, each.received, each.cash)), each.currency),
        ]
        for each in positions
    )
    return writing.download(name, file_type, headings, rows)


def _note_row(note: ContractNote) -> list[writing.Value]:
    """`Cash` is zero for a cancelled note, so that the column adds up to what settles."""
    cash = note.cash if note.cancelled_ms is None else 0
    return [
        *(note.number, note.trade_number, STATUSES[note.status], note.at, note.settles_on),
        *(note.instrument_id, note.isin, note.get_kind_display(), note.get_side_display()),
        *(note.qty, _figure(note.price), _figure(note.par), note.indexation),
        *map(_figure, (note.accrued, note.unit_price, note.amount, cash)),
        *(note.currency, note.member, note.client, note.get_account_display()),
        *(note.order_number, note.plain_order_id, note.order_at),
    ]


def _figure(scaled: int | None) -> Decimal | None:
    return None if scaled is None else money.to_decimal(scaled)
