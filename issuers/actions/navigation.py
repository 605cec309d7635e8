from collections.abc import Iterator

from django.db.models import F
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.web.navigation import Link, Need, Section
from issuers.actions import outlook
from issuers.models import CorporateAction

LINKS = [Link(_("Corporate actions"), "issuers:actions", Section.MARKETS)]


def needs(user: User) -> Iterator[Need]:
    """A foreign dividend is converted at the rate of its last day, which an officer enters."""
    if not user.has_role(Role.LISTING_OFFICER):
        return
    today = CorporateAction.objects.scheduled().with_details().filter(last_day=clock.today())
    for action in today.exclude(amount=None).exclude(currency=F("instrument__currency")):
        converted = outlook.conversion(action)
        if converted is None or converted.rate_day < action.last_day:
            title = gettext("Enter today's NBP rate for %s") % action.currency
            yield Need(title, action.get_absolute_url(), str(action), outlook.applies_at(action))
