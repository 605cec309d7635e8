from collections.abc import Iterator

from django.db.models import Count, Min
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from exchange import clock
from exchange.accounts.models import User
from exchange.posttrade.fees import accounts
from exchange.posttrade.models import BillingState
from exchange.web.navigation import Link, Need, Section

LINKS = [
    Link(_("Invoices"), "posttrade:invoices", Section.ORGANISATION),
    Link(_("Fees"), "posttrade:fees", Section.REFERENCE),
]


def needs(user: User) -> Iterator[Need]:
    url, unpaid = reverse("posttrade:invoices"), accounts.unpaid(accounts.invoices_for(user))
    if user.has_role(*accounts.PAYERS):
        found = unpaid.aggregate(count=Count("pk"), due=Min("due_on"))
        if count := found["count"]:
            title = ngettext("Pay %d invoice", "Pay %d invoices", count) % count
            yield Need(title, url, due=found["due"])
    if user.has_role(*accounts.BOOKKEEPERS):
        if obstacles := BillingState.read().obstacles:
            yield Need(_("Billing is held up"), url, " ".join(obstacles), clock.today())
        if count := unpaid.filter(due_on__lt=clock.today()).count():
            title = ngettext("%d invoice is overdue", "%d invoices are overdue", count) % count
            yield Need(title, f"{url}?state=overdue")
