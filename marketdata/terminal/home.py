"""What the home page tells a member's people about their firm's orders."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, Final

from django.db.models import Count, F, Q, Sum
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.access import user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.trading.models import Order
from exchange.web.navigation import Need
from marketdata.terminal.rights import rights_of

MAX_ROWS: Final = 10


def live_orders(request: HttpRequest) -> dict[str, Any]:
    """The firm's live orders by instrument, those with a held remainder first."""
    rights = rights_of(user_of(request))
    left = F("qty") - F("filled") - F("annulled")
    rows = list(
        rights.orders.filter(status__in=[Order.Status.OPEN, Order.Status.HELD])
        .values("instrument_id", "instrument__name")
        .annotate(
            orders=Count("pk"),
            holds=Count("pk", filter=Q(status=Order.Status.HELD)),
            buying=Sum(left, filter=Q(side="buy")),
            selling=Sum(left, filter=Q(side="sell")),
        )
        .order_by("-holds", "-orders", "instrument_id")[: MAX_ROWS + 1]
    )
    return {"rights": rights, "instruments": rows[:MAX_ROWS], "has_more": len(rows) > MAX_ROWS}


def held_remainders(user: User) -> Iterator[Need]:
    if not user.has_role(Role.TRADER, Role.CLIENT_BROKER) or (rights := rights_of(user)).refusal:
        return
    for order in rights.orders.filter(status=Order.Status.HELD)[:MAX_ROWS]:
        if order.held and (due := datetime.fromisoformat(order.held["until"])) > clock.now():
            title = _("Confirm a held remainder in %(symbol)s") % {"symbol": order.instrument_id}
            url = reverse("terminal", args=[order.instrument_id])
            yield Need(title, url, order.held["rule"] or "", due)
