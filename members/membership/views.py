from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from exchange.accounts.access import has_role, public, role_required, user_of
from exchange.accounts.models import Organisation
from exchange.accounts.roles import MEMBER_ROLES
from exchange.trading.models import Participant
from exchange.web.pagination import page_of
from members import audience
from members.brokers import supervisors
from members.membership import leaving, roll, steps
from members.offers import offered

_OF_A_MEMBER = (
    *("scope_change", "changed_details", "clearing_loss", "resignation"),
    *("penalty", "day_suspension", "suspension", "restriction", "exclusion"),
)


@public
def index(request: HttpRequest) -> HttpResponse:
    oversees = has_role(request.user, *audience.OVERSEERS)
    members = Participant.objects.all() if oversees else roll.listed()
    page = page_of(request, roll.with_standing(members))
    context = {"page": page, "entries": [roll.entry(each) for each in page], "oversees": oversees}
    return render(request, "members/membership/list.html", context)


@role_required(*MEMBER_ROLES)
def own(request: HttpRequest) -> HttpResponse:
    return _show(request, user_of(request).organisation)


@role_required(*audience.OVERSEERS)
def of_member(request: HttpRequest, code: str) -> HttpResponse:
    return _show(request, get_object_or_404(Participant, code=code).organisation)


def _show(request: HttpRequest, firm: Organisation) -> HttpResponse:
    user = user_of(request)
    member = roll.with_standing(Participant.objects.filter(organisation=firm)).first()
    entry = roll.entry(member) if member else None
    files = user.has_role(*audience.SUPERVISORS)
    context: dict[str, Any] = {
        "firm": firm,
        "entry": entry,
        "files": files,
        "steps": steps.towards_trading(firm) if files and not user.is_exchange_staff else [],
        "supervisors": supervisors.acting_for(firm),
    }
    if entry and not entry.membership.ended_on:
        start_by = leaving.start_by(entry.membership)
        suspended = entry.status.key.endswith("suspended")
        occasional = ["lapse"] * bool(start_by) + ["suspension_lifting"] * suspended
        context |= {
            "start_by": start_by,
            "offers": offered(user, *_OF_A_MEMBER, *occasional),
            "supervisor_offers": offered(
                user, "supervisor_entry", "supervisor_removal", "supervisor_striking"
            ),
            "terminal_offers": offered(user, "terminal", "terminal_return"),
        }
    return render(request, "members/membership/membership.html", context)
