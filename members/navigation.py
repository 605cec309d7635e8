from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.web.navigation import Link, Need, Section
from members import duties
from members.access import navigation as access

_SUPERVISOR = (Role.SUPERVISING_BROKER,)

LINKS = [
    Link(_("Membership"), "members:membership", Section.ORGANISATION),
    Link(_("Brokers"), "members:brokers", Section.ORGANISATION, _SUPERVISOR),
    Link(_("Short and long codes"), "members:codes", Section.ORGANISATION, _SUPERVISOR),
    Link(_("Market making"), "members:agreements", Section.TRADING),
    Link(_("Long codes"), "members:code-gaps", Section.TRADING),
    Link(_("Members"), "members:list", Section.REFERENCE),
    Link(_("Market makers"), "members:market-makers", Section.REFERENCE),
    *access.LINKS,
]
HOME = [*access.HOME]


def needs(user: User) -> Iterator[Need]:
    yield from duties.needs(user)
    yield from access.needs(user)
