"""Agreements and their days, as each reader may see them."""

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.tables import writing
from members import audience
from members.models import Agreement, Presence


def published() -> QuerySet[Agreement]:
    """Who makes which market, and on what terms, is public (Detailed Rules II § 16)."""
    current = Agreement.objects.current().select_related("participant__organisation", "instrument")
    return current.order_by("instrument__symbol", "isin", "pk")


def agreements_for(user: User) -> QuerySet[Agreement]:
    own = Agreement.objects.filter(participant__in=audience.members_for(user))
    return own.select_related("participant__organisation", "instrument", "resolution")


def days_for(user: User) -> QuerySet[Presence]:
    own = Presence.objects.filter(agreement__participant__in=audience.members_for(user))
    return own.select_related("agreement__participant", "agreement__instrument")


def export(agreement: Agreement, file_type: str) -> FileResponse:
    headings = (
        *(_("Day"), _("Minutes due"), _("Of which stressed"), _("Minutes exempt")),
        *(_("Both sides, %"), _("Size kept, %"), _("Spread kept, %"), _("Presence, %")),
        *(_("Required, %"), _("Auctions"), _("Auctions attended"), _("Obligations kept")),
    )
    rows = [
        (
            *(each.day, *each.minutes.values(), *each.percent.values()),
            *(each.required_percent, each.auctions, each.auctions_attended, each.met),
        )
        for each in agreement.days.all()
    ]
    name = f"market-making-{agreement.participant.code}-{agreement.subject}"
    return writing.download(name, file_type, headings, rows)
