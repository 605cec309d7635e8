from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import TRADING_ROLES
from exchange.web.navigation import Link, Panel, Section
from marketdata.terminal import home


def _time(request: HttpRequest) -> dict[str, Any]:
    return {"now": clock.now(), "movable": settings.DEMO}


LINKS = [Link(_("Terminal"), "terminal", Section.TRADING, first=True)]
HEADER = [Panel("marketdata/clock.html", context=_time)]
HOME = [Panel("marketdata/trading_panel.html", TRADING_ROLES, home.live_orders)]
needs = home.held_remainders
