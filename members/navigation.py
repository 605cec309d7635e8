from collections.abc import Iterator

from exchange.accounts.models import User
from exchange.web.navigation import Need
from members.access import navigation as access

LINKS = [*access.LINKS]
HOME = [*access.HOME]


def needs(user: User) -> Iterator[Need]:
    yield from access.needs(user)
