"""The pages, endpoints, menu entry and home-page items of cancellation."""

from collections.abc import Iterator
from typing import Final

from django.db.models import Q
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.routers import SimpleRouter

from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.posttrade.cancellation import access, api, deadlines, disputes, views
from exchange.posttrade.models import Cancellation, Dispute
from exchange.trading import participants
from exchange.web.navigation import Link, Need, Section

PAGES = [
    path("contract-notes/<int:number>/cancel/", views.apply, name="apply-to-cancel"),
    path("cancellations/", views.cancellations, name="cancellations"),
    path("cancellations/<int:pk>/", views.cancellation, name="cancellation"),
    path("disputes/<int:pk>/", views.dispute, name="dispute"),
]

_router = SimpleRouter()
_router.register("cancellations", api.CancellationViewSet, "cancellation")
_router.register("disputes", api.DisputeViewSet, "dispute")
ENDPOINTS = _router.urls

LINKS = [Link(gettext_lazy("Trade cancellations"), "posttrade:cancellations", Section.TRADING)]

_MOST_NEEDS: Final = 20


def needs(user: User) -> Iterator[Need]:
    is_member = user.has_role(*MEMBER_ROLES) and participants.member_of(user)
    if not (is_member or user.has_role(Role.CHAIR)):
        return
    unfinished = Q(decided_at=None) | Q(explanation="") | ~Q(question="")
    for case in access.cancellations_for(user).filter(unfinished)[:_MOST_NEEDS]:
        yield from _about(case, access.steps(user, case))
    if user.has_role(*disputes.READERS):
        over = [Dispute.Stage.SETTLED, Dispute.Stage.CLOSED]
        for dispute in disputes.disputes_for(user).exclude(stage__in=over)[:_MOST_NEEDS]:
            deadline = disputes.running(dispute)[-1]
            yield Need(str(dispute), dispute.get_absolute_url(), deadline.title, deadline.at)


def _about(case: Cancellation, steps: list[str]) -> Iterator[Need]:
    url = case.get_absolute_url()
    if "explain" in steps:
        title = _("Explain the erroneous order in %s") % case.symbol
        yield Need(title, url, case.question, deadlines.to_explain(case).at)
    titles = {
        "announce": _("Announce an application to cancel trades in %s"),
        "answer": _("Give or deny consent to cancelling trades in %s"),
        "cancel": _("Decide on cancelling trades in %s"),
    }
    for step in titles.keys() & steps:
        deadline = next(deadlines.running(case))
        yield Need(titles[step] % case.symbol, url, deadline.rule, deadline.at)
