from collections.abc import Iterator
from datetime import timedelta
from typing import Final

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES
from exchange.web.navigation import Link, Need, Section
from issuers.debt import bonds, standing

HORIZON: Final = timedelta(days=30)

LINKS = [
    Link(_("Interest tables"), "issuers:interest-tables", Section.MARKETS),
    Link(_("Bonds and interest"), "issuers:bonds", Section.CASES),
]


def needs(user: User) -> Iterator[Need]:
    if not user.has_role(*ISSUER_ROLES):
        return
    for each in standing.of(bonds.own(user)):
        if each.due_at and each.due_at <= clock.now() + HORIZON:
            detail = gettext("Without it, the bond cannot trade.")
            yield Need(
                gettext("Publish the interest table of %s") % each.bond,
                reverse("issuers:interest", args=[each.bond.isin]),
                each.status if each.is_late else detail,
                each.due_at,
            )
