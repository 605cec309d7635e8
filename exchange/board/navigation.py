from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from exchange.accounts.access import user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import access, register, worklists
from exchange.board.sanctions import payments
from exchange.web.navigation import Link, Need, Panel, Section

LATEST = 5


def needs(user: User) -> list[Need]:
    return [*worklists.needs(user), *payments.needs(user)]


def _bell(request: HttpRequest) -> dict[str, Any]:
    return {"unread": user_of(request).notices.filter(read_at=None).count()}


def _latest(request: HttpRequest) -> dict[str, Any]:
    return {"notices": register.public_notices()[:LATEST]}


LINKS = [
    Link(_("Cases"), "board:cases", Section.CASES, access.roles_with_cases()),
    Link(_("New case"), "board:new", Section.CASES, access.roles_with_cases()),
    Link(_("Penalties"), "board:penalties", Section.CASES, access.roles_with_cases()),
    Link(_("Agenda"), "board:agenda", Section.BOARD),
    Link(_("Notices"), "board:public-notices", Section.REFERENCE),
    Link(_("Resolutions"), "board:resolutions", Section.REFERENCE),
]
HEADER = [Panel("board/bell.html", tuple(Role), _bell)]
HOME = [Panel("board/latest_notices.html", context=_latest)]
