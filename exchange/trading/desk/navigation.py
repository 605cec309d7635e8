from collections.abc import Iterator
from typing import Final

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.trading.desk import watch
from exchange.trading.models import Instrument
from exchange.web.navigation import Link, Need, Section

LINKS = [
    Link(gettext_lazy("Chair's desk"), "desk:overview", Section.TRADING),
    Link(gettext_lazy("Chair's decisions"), "desk:log", Section.TRADING),
]

_MOST_NEEDS: Final = 20


def needs(user: User) -> Iterator[Need]:
    """Every halting, and each suspension that only the chair can end."""
    if not user.has_role(Role.CHAIR):
        return
    try:
        interrupted = watch.interrupted(watch.everything())
    except Refusal as outage:
        if Instrument.objects.listed().exists():
            yield Need(_("Trading is down"), reverse("desk:overview"), outage.message, clock.now())
        return
    own = [each for each in interrupted if each.needs_decision or each.quote.phase == "halted"]
    yield from map(_need, own[:_MOST_NEEDS])
    if more := len(own[_MOST_NEEDS:]):
        title = _("More halted or suspended instruments: %(count)s") % {"count": more}
        yield Need(title, reverse("desk:overview"), due=clock.today())


def _need(watched: watch.Watched) -> Need:
    url, names = reverse("desk:instrument", args=[watched.symbol]), {"symbol": watched.symbol}
    if watched.oversight.cause == "suspension":
        return Need(_("%(symbol)s is suspended until you resume it") % names, url, watched.name)
    if watched.needs_decision:
        return Need(_("End the halting of %(symbol)s") % names, url, watched.cause, watched.since)
    return Need(_("%(symbol)s is halted") % names, url, watched.cause, watched.ends)
