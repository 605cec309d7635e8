"""Special orders in words, and as one person may see them."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from exchange.posttrade.models.special import SpecialOrder, SpecialSide
from exchange.posttrade.special import orders, senders
from exchange.trading.models import Participant
from exchange.trading.participants import Standing
from exchange.web import figures


class Seen(NamedTuple):
    order: SpecialOrder
    is_own: bool
    side: SpecialSide
    """The viewer's."""
    counterparty: Participant | None


def seen_by(who: Standing, order: SpecialOrder) -> Seen:
    is_own = senders.is_own(who, order)
    from_own_client = order.client != who.client and orders.is_addressed_to(who, order)
    side = SpecialSide(order.side) if is_own and not from_own_client else order.other_side
    return Seen(order, is_own, side, orders.counterparty(who, order))


def summary(order: SpecialOrder, side: str) -> str:
    sentence = (
        _("buy %(qty)s %(symbol)s at %(price)s")
        if side == SpecialSide.BUY
        else _("sell %(qty)s %(symbol)s at %(price)s")
    )
    terms = {"qty": figures.quantity(order.qty), "price": figures.price(order.price)}
    return sentence % {"symbol": order.instrument.symbol, **terms}
