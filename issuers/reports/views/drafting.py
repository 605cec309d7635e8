"""An issuer's pages: its calendar, and a report from its draft to its release."""

from datetime import datetime, time
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.storage import MAX_FILE_BYTES
from exchange.board.views.sheet_form import SheetForm, posted_answers
from exchange.refusal import Refusal
from exchange.web.forms import DateField, refusals_on
from exchange.web.pagination import page_of
from issuers.models import Draft, Profile
from issuers.reports import drafts, duties, files, form, hours, register, release
from issuers.reports.kinds import Family

for_issuers = role_required(*ISSUER_ROLES)


class ReleaseForm(forms.Form):
    """For a periodic report. Left empty, it asks for the first permitted moment."""

    not_before = DateField(label=_("Or on a later day"), required=False)
    at = forms.TimeField(
        label=_("At"),
        required=False,
        widget=forms.TimeInput({"type": "time", "class": "figure-input"}),
        help_text=_("Warsaw time. If that is during the session, it waits for the next window."),
    )
    urgency = forms.CharField(
        label=_("Or publish now, for this reason"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_(
            "Only if secrecy is at risk or the hours cannot be kept. The chair of the session is "
            "alerted, and may suspend trading (Detailed Rules VIII § 1(3), § 3)."
        ),
    )

    def moment(self) -> datetime | None:
        day, at = self.cleaned_data["not_before"], self.cleaned_data["at"]
        if day is None and at is None:
            return None
        return datetime.combine(day or clock.today(), at or time.min, clock.WARSAW)


@for_issuers
def calendar(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    closed = duties.duties_for(user).exclude(report=None, waiver="").order_by("-due_on")
    context = {
        "profile": Profile.of(user.organisation),
        "calendar": duties.calendar(user, user.organisation),
        "drafts": drafts.drafts_for(user),
        "page": page_of(request, closed),
        "reports": register.latest().filter(issuer=user.organisation)[:5],
    }
    return render(request, "issuers/reports/duties.html", context)


@for_issuers
def new(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if request.method == "POST":
        return redirect(drafts.start(user, request.POST.get("kind", "")))
    offered = form.kinds_for(Profile.of(user.organisation))
    groups = {
        _("Ordered by the exchange"): (Family.ORDERED,),
        _("Periodic reports"): (Family.PERIODIC, Family.TIMETABLE),
        _("Current reports"): (Family.CURRENT,),
    }
    listed = [(title, [k for k in offered if k.family in held]) for title, held in groups.items()]
    return render(request, "issuers/reports/new.html", {"groups": listed})


@for_issuers
@require_POST
def meet(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    return redirect(drafts.start_for(user, get_object_or_404(duties.duties_for(user), pk=pk)))


@for_issuers
@require_POST
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(drafts.correct(user_of(request), get_object_or_404(register.latest(), pk=pk)))


@for_issuers
def edit(request: HttpRequest, pk: UUID) -> HttpResponse:
    """Every post saves. The page's script posts after each change, and merges the reply in."""
    user, draft = _own(request, pk)
    if draft.release_at:
        return redirect("issuers:draft-release", pk)
    action = request.POST.get("action")
    if action == "discard":
        drafts.discard(draft, user)
        messages.success(request, _("The draft has been discarded."))
        return redirect("issuers:duties")
    refusals = _save(request, draft, user) if request.method == "POST" else []
    sheet = form.fill(draft, posted_answers(request.POST) if refusals else {})
    if action == "review" and sheet.is_ready and not refusals:
        return redirect("issuers:draft-release", pk)
    if action == "save" and not refusals:
        messages.success(request, _("The draft has been saved."))
        return redirect(draft)
    strict = action == "review" or "strict" in request.POST
    beside = {each.field: each.message for each in refusals if each.field}
    blocks = list(SheetForm(sheet, strict=strict, errors=beside).blocks())
    for block in blocks:
        block.line.update(draft.linked(block.line))
    context = {
        "draft": draft,
        "sheet": sheet,
        "form": {"blocks": blocks},
        "strict": strict,
        "refusals": refusals,
        "limit_bytes": MAX_FILE_BYTES,
    }
    return render(request, "issuers/reports/draft.html", context)


@for_issuers
def review(request: HttpRequest, pk: UUID) -> HttpResponse:
    """The report as readers will see it, and the choice of when."""
    user, draft = _own(request, pk)
    if request.POST.get("action") == "call_back":
        release.call_back(draft, user)
        return redirect(draft)
    when = ReleaseForm(request.POST if request.method == "POST" else None)
    if when.is_valid():
        with refusals_on(when):
            urgency = when.cleaned_data["urgency"]
            if report := release.send(draft, user, not_before=when.moment(), urgency=urgency):
                messages.success(request, _("Report %s has been published.") % report.number)
                return redirect(report)
            return redirect("issuers:draft-release", pk)
    sheet = form.fill(draft)
    if not draft.release_at:
        if not sheet.is_ready:
            return redirect(draft)
        release.freeze(draft, sheet)
    now = clock.now()
    window = hours.next_window(draft.issuer, now) if draft.kind.is_periodic else now
    day = (draft.release_at or window).astimezone(clock.WARSAW).date()
    context = {
        "report": draft,
        "when": when,
        "window": window if window > now else None,
        "breaches": list(form.breaches(draft, sheet.answers, day)),
    }
    return render(request, "issuers/reports/release.html", context)


@for_issuers
def draft_file(request: HttpRequest, pk: UUID, key: str) -> HttpResponseBase:
    return files.download(_own(request, pk)[1], key)


def _own(request: HttpRequest, pk: UUID) -> tuple[User, Draft]:
    user = user_of(request)
    return user, get_object_or_404(drafts.drafts_for(user), pk=pk)


def _save(request: HttpRequest, draft: Draft, user: User) -> list[Refusal]:
    """Each part is saved by itself, so that one bad file loses nothing else."""
    try:
        sheet = drafts.save(draft, user, posted_answers(request.POST))
    except Refusal as refusal:
        return [refusal]
    refusals = []
    for key in (entry.key for entry in sheet.questions if entry.kind == "attachment"):
        try:
            if upload := request.FILES.get(f"file-{key}"):
                drafts.attach(draft, user, key, upload)
            elif request.POST.get("remove") == key:
                drafts.detach(draft, user, key)
        except Refusal as refusal:
            refusal.field = key
            refusals.append(refusal)
    return refusals
