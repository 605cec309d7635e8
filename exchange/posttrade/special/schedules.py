"""The agent's schedule: how many orders each member will send, for how many shares (VI § 30)."""

from typing import Final

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board import notices
from exchange.posttrade.models.special import OfferLine, PurchaseOffer
from exchange.posttrade.special import offers, orders, senders
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook import money
from exchange.tables import Column, Hints, Row, TableError, fold, read_records
from exchange.trading.models import Participant
from exchange.web import figures

COLUMNS: Final = (
    Column("member", ("Member", "Member code", "Członek giełdy", "Członek", "Kod członka")),
    Column("orders", ("Orders", "Number of orders", "Liczba zleceń", "Zlecenia"), "whole"),
    Column("qty", ("Volume", "Quantity", "Shares", "Wolumen", "Liczba akcji"), "whole"),
)
_TOTALS: Final = ("Total", "Razem", "Suma")
_PROBLEMS_SHOWN: Final = 10


def read(content: bytes, hints: Hints | None = None) -> list[OfferLine]:
    """Unsaved lines. A member is named by its code, its LEI or its name."""
    members = {
        fold(name): member
        for member in Participant.objects.filter(active=True).select_related("organisation")
        for name in (member.organisation.name, member.organisation.lei, member.code)
        if name
    }
    lines: dict[Participant, OfferLine] = {}

    def take(row: Row) -> None:
        member = members.get(fold(row.text("member")))
        count, qty = int(row.number("orders")), int(row.number("qty"))
        if member is None:
            raise row.error("member", _("No member has this code, LEI or name."))
        if member in lines:
            raise row.error("member", _("This member is in the schedule twice."))
        if not 1 <= count <= orders.MAX_OPEN:
            raise row.error("orders", _("A member sends from 1 to %d orders.") % orders.MAX_OPEN)
        if not count <= qty <= money.MAX_QTY:
            raise row.error("qty", _("This many shares cannot make up that many orders."))
        lines[member] = OfferLine(member=member, orders=count, qty=qty)

    try:
        read_records(content, COLUMNS, take, hints=hints, ignore=_TOTALS)
    except TableError as error:
        message = " ".join(map(str, error.problems[:_PROBLEMS_SHOWN]))
        raise Refusal("invalid_file", message, field="file") from None
    return list(lines.values())


def upload(actor: User, offer: PurchaseOffer, content: bytes, hints: Hints | None = None) -> None:
    """Replace the schedule. A member that has sent orders keeps its line as it is."""
    rule = offers.rule_of(offer)
    if not offers.is_agent(actor, offer):
        raise Forbidden(_("Only the agent gives the schedule."), rule)
    lines = read(content, hints)
    if (total := sum(line.qty for line in lines)) > offer.qty:
        sums = {"total": figures.quantity(total), "most": figures.quantity(offer.qty)}
        message = _("The schedule has %(total)s shares, and the offer is for %(most)s.") % sums
        raise Refusal("more_than_offered", message, rule, field="file")
    with transaction.atomic():
        senders.take_turn()
        offer.refresh_from_db()
        if offer.status not in ("planned", "open"):
            raise Refusal("too_late", _("This offer no longer takes a schedule."), rule)
        _replace(offer, lines)
        audit.record(
            actor, "offer.scheduled", _("Gave the schedule of “%s”.") % offer, subject=offer
        )


def _replace(offer: PurchaseOffer, lines: list[OfferLine]) -> None:
    before = offers.progress(offer)
    wanted = {line.member: (line.orders, line.qty) for line in lines}
    kept = {
        each.line.member
        for each in before
        if wanted.get(each.line.member) == (each.line.orders, each.line.qty)
    }
    for each in before:
        if each.orders and each.line.member not in kept:
            message = _("%s has sent orders, so its line cannot change until it withdraws them.")
            raise Refusal("has_orders", message % each.line.member, field="file")
    offer.lines.exclude(member__in=kept).delete()
    new = [line for line in lines if line.member not in kept]
    for line in new:
        line.offer = offer
    OfferLine.objects.bulk_create(new)
    told = senders.supervisors_of(*(line.member for line in new))
    title = _("Your firm is in the schedule of “%s”") % offer
    notices.notify(told, title, link=offer.get_absolute_url())
