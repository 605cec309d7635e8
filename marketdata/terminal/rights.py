"""What a member's employee may do in the terminal."""

from typing import NamedTuple

from django.db.models import QuerySet

from exchange.accounts.models import User
from exchange.refusal import Refusal
from exchange.trading import participants
from exchange.trading.models import Order


class Rights(NamedTuple):
    user: int
    member: str | None
    """The firm's code. Without one there are no orders to watch or cancel."""
    refusal: Refusal | None
    """What an order from this person would meet, whatever its terms."""
    orders: QuerySet[Order]
    """Those that this person may see: for a sponsored client, only its own."""


def rights_of(user: User) -> Rights:
    member, orders = None, Order.objects.none()
    try:
        standing = participants.standing(user)
        member, orders = standing.member, standing.orders()
        standing.require_trading()
    except Refusal as refusal:
        return Rights(user.pk, member, refusal, orders)
    return Rights(user.pk, member, None, orders)
