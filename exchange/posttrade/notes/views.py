"""The members' notes, statements and obligations, and the chair's objections and clearing files."""

from datetime import date

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import TRADING_ROLES, Role
from exchange.posttrade.cancellation import access, deadlines
from exchange.posttrade.models import ClearingFile, Objection
from exchange.posttrade.notes import clearing, exports, objections, searches, statements
from exchange.refusal import Refusal
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of


class ObjectionForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("How the note differs from your order"),
        max_length=2_000,
        widget=forms.Textarea({"rows": 3}),
    )


@role_required(*TRADING_ROLES)
@require_safe
def notes(request: HttpRequest) -> HttpResponseBase:
    own = statements.notes_for(user_of(request))
    behind = not tables.wait_for(SHARD, seconds=1)
    search = searches.NoteSearch(request.GET, own)
    if file_type := request.GET.get("file_type"):
        _require_valid(search.form)
        return exports.of_notes(search.qs, file_type)
    context = {"filters": search.form, "page": page_of(request, search.qs), "behind": behind}
    return render(request, "posttrade/notes/notes.html", context)


@role_required(*TRADING_ROLES)
def note(request: HttpRequest, number: int) -> HttpResponse:
    user = user_of(request)
    found = get_object_or_404(statements.notes_for(user), number=number)
    form = ObjectionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            objections.object_to(found, user, form.cleaned_data["text"])
            messages.success(request, _("The chair has your objection."))
            return redirect(found)
    signers = access.signers(on_bondspot=deadlines.is_on_bondspot(found.instrument))
    context = {
        "note": found,
        "form": form if form.is_bound or objections.may_object(user, found) else None,
        "may_apply": found.day == clock.today() and user.has_role(*signers),
    }
    return render(request, "posttrade/notes/note.html", context)


@role_required(*TRADING_ROLES)
@require_safe
def statement(request: HttpRequest) -> HttpResponseBase:
    own, filters = statements.notes_for(user_of(request)), searches.DayChoice(request.GET)
    day = _chosen(filters, "day") or own.values_list("day", flat=True).first() or clock.today()
    positions = statements.positions(own.filter(day=day))
    if file_type := request.GET.get("file_type"):
        _require_valid(filters)
        return exports.of_positions(f"statement-{day}", positions, file_type)
    context = {
        "filters": filters if filters.errors else searches.DayChoice(initial={"day": day}),
        "day": day,
        "days": statements.by_settlement_day(positions),
        "cancelled": own.filter(day=day).exclude(cancelled_ms=None).count(),
    }
    return render(request, "posttrade/notes/statement.html", context)


@role_required(*TRADING_ROLES)
@require_safe
def obligations(request: HttpRequest) -> HttpResponseBase:
    own, filters = statements.notes_for(user_of(request)), searches.SinceChoice(request.GET)
    since = _chosen(filters, "since") or clock.today()
    positions = statements.positions(own.filter(settles_on__gte=since))
    if file_type := request.GET.get("file_type"):
        _require_valid(filters)
        return exports.of_positions("obligations", positions, file_type)
    context = {
        "filters": filters if filters.errors else searches.SinceChoice(initial={"since": since}),
        "days": page_of(request, statements.by_settlement_day(positions), 10),
    }
    return render(request, "posttrade/notes/obligations.html", context)


@role_required(Role.CHAIR)
@require_safe
def objection_list(request: HttpRequest) -> HttpResponse:
    rows = Objection.objects.select_related("note", "raised_by", "answered_by")
    page = page_of(request, rows.order_by(F("answered_at").desc(nulls_first=True), "pk"), 20)
    return render(request, "posttrade/notes/objections.html", {"page": page})


@role_required(Role.CHAIR)
@require_POST
def answer_objection(request: HttpRequest, pk: int) -> HttpResponse:
    objection = get_object_or_404(Objection, pk=pk)
    objections.answer(objection, user_of(request), request.POST.get("text", ""))
    messages.success(request, _("The member has your answer."))
    return redirect("posttrade:objections")


@role_required(*clearing.READERS)
def clearing_files(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if request.method == "POST":
        form = searches.DayChoice(request.POST)
        _require_valid(form)
        file = clearing.issue_now(form.cleaned_data["day"] or clock.today(), user)
        messages.success(request, _("Drew up %s.") % file)
        return redirect("posttrade:clearing")
    context = {
        "page": page_of(request, ClearingFile.objects.defer("compressed")),
        "outstanding": clearing.outstanding(),
        "may_issue": user.has_role(Role.CHAIR),
        "cut_off": clearing.CUT_OFF,
    }
    return render(request, "posttrade/notes/clearing.html", context)


@role_required(*clearing.READERS)
@require_safe
def clearing_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    return clearing.download(get_object_or_404(ClearingFile, pk=pk))


def _chosen(form: forms.Form, name: str) -> date | None:
    day: date | None = form.cleaned_data[name] if form.is_valid() else None
    return day


def _require_valid(form: forms.BaseForm) -> None:
    for field, errors in form.errors.items():
        raise Refusal("invalid", str(errors[0]), field=field)
