from collections.abc import Iterator

from exchange.accounts.models import User
from exchange.posttrade.cancellation import routes as cancellation
from exchange.posttrade.fees import navigation as fees
from exchange.posttrade.notes import routes as notes
from exchange.posttrade.special import routes as special
from exchange.posttrade.surveillance import routes as surveillance
from exchange.web.navigation import Link, Need

LINKS: list[Link] = [
    *special.LINKS,
    *notes.LINKS,
    *cancellation.LINKS,
    *fees.LINKS,
    *surveillance.LINKS,
]
HOME = surveillance.HOME


def needs(user: User) -> Iterator[Need]:
    yield from special.needs(user)
    yield from notes.needs(user)
    yield from cancellation.needs(user)
    yield from fees.needs(user)
    yield from surveillance.needs(user)
