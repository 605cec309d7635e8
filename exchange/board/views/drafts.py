"""Opening a case, and filling in its form."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange.accounts.access import signed_in, user_of
from exchange.accounts.models import User
from exchange.board import access, services
from exchange.board.models import Case
from exchange.board.registry import by_topic, procedures
from exchange.board.services import drafts, filing
from exchange.board.storage import MAX_FILE_BYTES
from exchange.board.views.sheet_form import SheetForm, posted_answers
from exchange.board.vocabulary import State
from exchange.refusal import Refusal
from exchange.web.forms import refusals_on

MAX_EARLIER_DOCUMENTS = 200


@signed_in
def new(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    offered = [each for each in procedures().values() if access.may_open(user, each)]
    return render(request, "board/new.html", {"topics": by_topic(offered)})


@signed_in
def start(request: HttpRequest, key: str) -> HttpResponse:
    user, procedure = user_of(request), procedures().get(key)
    if procedure is None or not access.may_open(user, procedure):
        raise Http404
    if procedure.start_page:
        return redirect(procedure.start_page)
    form = forms.Form(request.POST if request.method == "POST" else None)
    if user.is_exchange_staff and procedure.concerns:
        subjects = drafts.possible_subjects(procedure)
        form.fields["organisation"] = forms.ModelChoiceField(
            subjects, label=_("Organisation"), required=not procedure.subject_optional
        )
    if form.is_valid():
        with refusals_on(form):
            case = services.open_case(key, user, about=form.cleaned_data.get("organisation"))
            return redirect("board:edit", case.pk)
    return render(request, "board/start.html", {"procedure": procedure, "form": form})


@signed_in
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    """Every post saves. The page's script posts after each change, and merges the reply in."""
    user = user_of(request)
    case = get_object_or_404(access.cases_for(user), pk=pk)
    if not access.is_filer(user, case) or case.state not in drafts.EDITABLE:
        return redirect(case)
    action = request.POST.get("action")
    refusals = _save(request, case, user) if request.method == "POST" else []
    if action == "submit" and not refusals:
        try:
            version = services.submit(case, user)
        except Refusal as refusal:
            refusals.append(refusal)
        else:
            messages.success(request, _("%s has been submitted.") % version)
            return redirect(case)
    elif action == "answer" and not refusals:
        return redirect("board:step", pk, "answer")
    elif action == "save" and not refusals:
        messages.success(request, _("The draft has been saved."))
        return redirect("board:edit", pk)
    case.refresh_from_db()
    sheet = services.checklist(case, posted_answers(request.POST) if refusals else {})
    beside = {
        each.field: each.message for each in refusals if each.field and each.reason != "incomplete"
    }
    context = {
        "case": case,
        "sheet": sheet,
        "form": SheetForm(
            sheet, strict=action == "submit" or "strict" in request.POST, errors=beside
        ),
        "strict": action == "submit",
        "refusals": refusals,
        "earlier": list(drafts.earlier_documents(case, user)[:MAX_EARLIER_DOCUMENTS]),
        "answering": case.state == State.INFORMATION_REQUESTED and not case.own_motion,
        "unsent": case.version and filing.has_changes(case, sheet),
        "limit_bytes": MAX_FILE_BYTES,
    }
    return render(request, "board/edit.html", context)


def _save(request: HttpRequest, case: Case, user: User) -> list[Refusal]:
    """Each part is saved by itself, so that one bad file loses nothing else."""
    refusals = []

    def attempt(service: Callable[..., object], key: str, *arguments: object) -> None:
        try:
            service(case, user, key, *arguments)
        except Refusal as refusal:
            refusal.field = key
            refusals.append(refusal)

    try:
        sheet = services.save_draft(case, user, posted_answers(request.POST))
    except Refusal as refusal:
        return [refusal]
    for key in (entry.key for entry in sheet.questions if entry.kind == "attachment"):
        earlier = request.POST.get(f"earlier-{key}", "")
        if upload := request.FILES.get(f"file-{key}"):
            attempt(services.attach, key, upload)
        elif earlier.isascii() and earlier.isdigit() and len(earlier) < 19:
            attempt(services.refer, key, int(earlier))
        elif request.POST.get("remove") == key:
            attempt(services.detach, key)
    return refusals
