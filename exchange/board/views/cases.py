"""The list of cases, and a case's own page."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from exchange.accounts.access import signed_in, user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import access, downloads, notices, worklists
from exchange.board.models import Case, Version
from exchange.board.registry import procedures
from exchange.board.services import drafts, effects, filing, proposals, reviews, voting
from exchange.board.views import steps
from exchange.board.vocabulary import DeadlineKind, ProposalState, State
from exchange.refusal import Refusal
from exchange.web.pagination import page_of


class CaseFilter(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, max_length=200)
    show = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=[("", _("Open")), ("all", _("All")), *State.choices],
    )
    kind = forms.ChoiceField(label=_("Kind"), required=False)


@signed_in
def cases(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = CaseFilter(request.GET)
    kinds = [(key, procedures()[key].title) for key in access.procedures_for(user)]
    form.fields["kind"].choices = [("", _("Any")), *kinds]  # type: ignore[attr-defined]
    form.is_valid()
    found = worklists.queue(user, form.cleaned_data.get("q", ""))
    if kind := form.cleaned_data.get("kind"):
        found = found.filter(procedure_key=kind)
    show = form.cleaned_data.get("show")
    if not show:
        found = found.exclude(state__in=worklists.CLOSED)
    elif show != "all":
        found = found.filter(state=show)
    return render(request, "board/cases.html", {"form": form, "page": page_of(request, found)})


@signed_in
def case(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    found = get_object_or_404(access.cases_for(user), pk=pk)
    return show(request, found)


def show(request: HttpRequest, case: Case, vote_form: forms.Form | None = None) -> HttpResponse:
    user = user_of(request)
    notices.mark_read(user, case.get_absolute_url())
    editable = access.is_filer(user, case) and case.state in drafts.EDITABLE
    context = {
        "case": case,
        "is_party": access.is_party(user, case),
        "is_handler": access.is_handler(user, case),
        "editable": editable,
        "unsent": editable and case.version and filing.has_changes(case, drafts.checklist(case)),
        "steps": steps.offered(user, case),
        "events": access.events_for(user, case),
        "versions": case.versions.only("case", "number", "submitted_at"),
        "lines": case.version.lines if case.version else [],
        "resolutions": case.resolutions.all(),
        "effects": case.deadlines.filter(kind=DeadlineKind.EFFECT),
        "conditions": effects.conditions(case),
        "panel": case.procedure.panel_context(case) if case.procedure.panel else None,
    }
    if user.is_exchange_staff:
        context |= _for_staff(user, case) | {"vote_form": vote_form or VoteForm()}
    return render(request, "board/case.html", context)


class VoteForm(forms.Form):
    note = forms.CharField(
        label=_("Note"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("If you step aside, name the conflict here. Only staff see it."),
    )


def _for_staff(user: User, case: Case) -> dict[str, Any]:
    verdicts = reviews.verdicts(case)
    lines = case.version.lines if case.version else []
    context: dict[str, Any] = {
        "lines": [line | {"review": verdicts.get(line["key"])} for line in lines]
    }
    if proposal := case.proposals.filter(state=ProposalState.OPEN).first():
        tally = voting.tally(proposal)
        may_vote = user.has_role(Role.BOARD_MEMBER) and user in tally.members(None)
        context |= {"proposal": proposal, "tally": tally, "may_vote": may_vote}
        try:
            proposals.require_passable(proposal)
        except Refusal as refusal:
            context["overtaken"] = refusal
    return context


@signed_in
def version(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    found = _version(request, pk, number)
    earlier = found.case.versions.filter(number=number - 1).first()
    before = {line["key"]: line.get("fingerprint") for line in earlier.lines} if earlier else None
    lines = [
        line | {"changed": before and before.get(line["key"]) != line.get("fingerprint")}
        for line in found.lines
    ]
    context = {"case": found.case, "version": found, "lines": lines}
    return render(request, "board/version.html", context)


@signed_in
def version_pdf(request: HttpRequest, pk: int, number: int) -> HttpResponseBase:
    return downloads.version(_version(request, pk, number))


@signed_in
def document(request: HttpRequest, pk: int) -> HttpResponseBase:
    return downloads.document(get_object_or_404(access.documents_for(user_of(request)), pk=pk))


def _version(request: HttpRequest, pk: int, number: int) -> Version:
    readable = access.cases_for(user_of(request))
    return get_object_or_404(Version, case__in=readable, case=pk, number=number)
