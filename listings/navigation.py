from collections.abc import Iterator

from django.db.models.fields.json import KT
from django.urls import reverse
from django.utils.formats import localize
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board.models import Case
from exchange.board.vocabulary import State
from exchange.web.navigation import Link, Need, Section
from listings import applications, rates
from listings.readers import STAFF

LINKS = [
    Link(_("Instruments and listing"), "listings:overview", Section.CASES),
    Link(_("Listed instruments"), "listings:register", Section.CASES, STAFF),
    Link(_("Exchange rates"), "listings:rates", Section.REFERENCE),
]


def needs(user: User) -> Iterator[Need]:
    """An officer enters the day's rates while a draft may be waiting for them."""
    if not user.has_role(Role.LISTING_OFFICER):
        return
    drafts = Case.objects.filter(procedure_key=applications.KEY, state=State.DRAFT)
    # As text, because SQLite would read an answer such as "[1]" as JSON.
    chosen = {*drafts.values_list(KT("draft__currency"), flat=True)}
    day = rates.table_day(clock.today())
    missing = ({"EUR", *chosen} & rates.UNITS.keys()) - rates.on(day).keys()
    if chosen and missing:
        detail = gettext("Applications filed today need: %s.") % ", ".join(sorted(missing))
        title = gettext("Enter the NBP rates of %s") % localize(day)
        yield Need(title, reverse("listings:rates"), detail, clock.today())
