from collections.abc import Iterator

from exchange.accounts.models import User
from exchange.web.navigation import Link, Need

LINKS: list[Link] = []


def needs(user: User) -> Iterator[Need]:
    yield from ()
