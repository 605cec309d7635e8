"""What a membership asks of the firm and of the officers, for their home pages."""

from collections.abc import Iterator

from django.db.models import Count, Min
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.web.navigation import Need
from members.codes import gaps
from members.membership import steps


def needs(user: User) -> Iterator[Need]:
    if user.has_role(Role.SUPERVISING_BROKER):
        yield from _of_the_firm(user)
    if user.has_role(Role.LISTING_OFFICER):
        late = gaps.open_gaps().filter(due_at__lt=clock.now())
        for each in late.values("participant__organisation__name").annotate(
            due=Min("due_at"), count=Count("pk")
        ):
            title = _("Follow up the missing long codes of %s")
            yield Need(
                title % each["participant__organisation__name"],
                reverse("members:code-gaps"),
                _("Overdue: %d.") % each["count"],
                each["due"],
            )


def _of_the_firm(user: User) -> Iterator[Need]:
    for step in steps.towards_trading(user.organisation):
        if step.is_next and step.case is None and step.procedure:
            yield Need(step.procedure.title, reverse("members:membership"), due=step.due)
    own = gaps.open_gaps().filter(participant__organisation=user.organisation_id)
    missing = own.aggregate(due=Min("due_at"), count=Count("pk"))
    if count := missing["count"]:
        title = ngettext("Provide %d long code", "Provide %d long codes", count) % count
        yield Need(title, reverse("members:codes"), gaps.RULE, missing["due"])
