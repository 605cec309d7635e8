"""What a member's employee may do in the terminal."""

from typing import NamedTuple

from exchange.accounts.models import User
from exchange.refusal import Refusal
from exchange.trading import participants


class Rights(NamedTuple):
    user: int
    member: str | None
    """The firm's code. Without one there are no orders to watch or cancel."""
    refusal: Refusal | None
    """What an order from this person would meet, whatever its terms."""


def rights_of(user: User) -> Rights:
    member = None
    try:
        standing = participants.standing(user)
        member = standing.member
        standing.require_trading()
    except Refusal as refusal:
        return Rights(user.pk, member, refusal)
    return Rights(user.pk, member, None)
