"""Applying to cancel, following an application, and the page that a dispute's parties share."""

from collections.abc import Mapping
from typing import Any, Final

from django.contrib import messages
from django.db.models import F, Model
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.posttrade.cancellation import (
    access,
    applications,
    conditions,
    deadlines,
    disputes,
    forms,
)
from exchange.posttrade.models import Cancellation
from exchange.posttrade.notes import statements
from exchange.refusal import Refusal
from exchange.trading.api.member import require_current_tables
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

_MOST_TRADES: Final = 200


@role_required(*access.READERS)
@require_safe
def cancellations(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    rows = access.cancellations_for(user).order_by(F("decided_at").desc(nulls_first=True), "pk")
    page = page_of(request, rows)
    context = {
        "page": page,
        "rows": [(case, next(deadlines.running(case), None)) for case in page],
        "code": access.member_code(user) if page else "",
        "disputes": disputes.disputes_for(user)[:20] if user.has_role(*disputes.READERS) else (),
    }
    return render(request, "posttrade/cancellation/list.html", context)


@role_required(*MEMBER_ROLES)
def apply(request: HttpRequest, number: int) -> HttpResponse:
    user = user_of(request)
    require_current_tables()
    note = get_object_or_404(statements.notes_for(user), number=number)
    form = forms.ApplicationForm(request.POST if request.method == "POST" else None)
    if not note.client:
        del form.fields["client_statement"]
    context: dict[str, Any] = {"note": note, "form": form}
    if form.is_valid():
        with refusals_on(form):
            case = applications.apply(note, user, **form.cleaned_data)
            messages.success(request, _("The chair has your application."))
            return redirect(case)
    try:
        context["range"] = applications.check(note, user)
        context["deadline"] = deadlines.to_apply(applications.first_note(note))
    except Refusal as obstacle:
        context["obstacle"] = obstacle
    return render(request, "posttrade/cancellation/apply.html", context)


@role_required(*access.READERS)
@never_cache
def cancellation(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    case = get_object_or_404(access.cancellations_for(user), pk=pk)
    names = access.steps(user, case)
    stage = ",".join([case.state, *names])
    if "HX-Request" in request.headers and request.GET.get("stage") != stage:
        return HttpResponse(headers={"HX-Refresh": "true"})
    is_bondspot = case.variant == case.Variant.BONDSPOT
    offered = _offer(request, case, forms.BONDSPOT_STEPS if is_bondspot else forms.STEPS, names)
    if offered is None:
        return redirect(case)
    context = _context(user, case) | {"steps": offered, "stage": stage}
    return render(request, "posttrade/cancellation/cancellation.html", context)


@role_required(*disputes.READERS)
def dispute(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    found = get_object_or_404(disputes.disputes_for(user), pk=pk)
    offered = _offer(request, found, forms.DISPUTE_STEPS, disputes.steps(user, found))
    if offered is None:
        return redirect(found)
    context = {
        "dispute": found,
        "steps": offered,
        "deadlines": disputes.running(found),
        "sees_case": access.member_code(user) != found.respondent.code,
    }
    return render(request, "posttrade/cancellation/dispute.html", context)


def _offer(
    request: HttpRequest, subject: Model, steps: Mapping[str, forms.Step], names: list[str]
) -> list[dict[str, Any]] | None:
    """The forms of the open steps, or None once the one that was posted has been taken."""
    posted = request.POST.get("step", "")
    if posted in steps and posted not in names:
        messages.error(request, _("That step is no longer open, so nothing was done."))
        return None
    offered = []
    for name in names:
        step = steps[name]
        form = step.form(request.POST if name == posted else None, prefix=name)
        if form.is_valid():
            with refusals_on(form):
                require_current_tables()
                step.service(subject, user_of(request), **form.cleaned_data)
                return None
            subject.refresh_from_db()
        offered.append({"name": name, "step": step, "form": form})
    return offered


def _context(user: User, case: Cancellation) -> dict[str, Any]:
    code, parties = access.member_code(user), list(case.parties.all())
    is_applicant = code == case.note.member
    running = list(deadlines.running(case))
    if access.sees_applicant(code, case) and not case.explanation:
        running.append(deadlines.to_explain(case))
    notes = access.notes_shown(code, case)
    return {
        "case": case,
        "code": code,
        "sees_applicant": access.sees_applicant(code, case),
        "deadlines": running,
        "parties": [party for party in parties if code in ("", party.member)],
        "tally": conditions.tally(parties) if parties else None,
        "notes": notes[:_MOST_TRADES],
        "more_notes": max(len(notes) - _MOST_TRADES, 0),
        "may_ask_board": is_applicant
        and user.has_role(Role.SUPERVISING_BROKER)
        and case.variant != case.Variant.BONDSPOT
        and case.is_pending
        and not (case.consented_at or case.board_case),
    }
