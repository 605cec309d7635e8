from collections.abc import Iterator

from exchange.accounts.models import User
from exchange.posttrade.cancellation import routes as cancellation
from exchange.posttrade.notes import routes as notes
from exchange.web.navigation import Link, Need

LINKS: list[Link] = [
    *notes.LINKS,
    *cancellation.LINKS,
]


def needs(user: User) -> Iterator[Need]:
    yield from notes.needs(user)
    yield from cancellation.needs(user)
