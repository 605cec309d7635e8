from collections.abc import Iterator

from exchange.accounts.models import User
from exchange.web.navigation import Link, Need
from issuers.actions import navigation as actions
from issuers.debt import navigation as debt
from issuers.reports import duties
from issuers.reports import routes as reports
from issuers.supervision import routes as supervision

LINKS: list[Link] = [*reports.LINKS, *supervision.LINKS, *debt.LINKS, *actions.LINKS]
HOME = reports.HOME


def needs(user: User) -> Iterator[Need]:
    yield from duties.needs(user)
    yield from debt.needs(user)
    yield from actions.needs(user)
