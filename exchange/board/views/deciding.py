"""The staff's pages: reviewing a file, drafting a resolution, the agenda and voting."""

from collections import Counter

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.board import access, services
from exchange.board.models import Case, Proposal
from exchange.board.procedure import Decider
from exchange.board.services import proposals, reviews, voting
from exchange.board.sheets import Line
from exchange.board.views import cases
from exchange.board.views.sheet_form import SheetForm, posted_answers
from exchange.board.vocabulary import Choice, Outcome, ProposalState, State
from exchange.refusal import Forbidden, Refusal
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of


@role_required(*STAFF_ROLES)
def review(request: HttpRequest, pk: int) -> HttpResponse:
    user, case = user_of(request), _handled(request, pk)
    if case.state != State.SUBMITTED or case.version is None:
        return redirect(case)
    marks = {
        key: services.Verdict(each.accepted, each.note)
        for key, each in reviews.verdicts(case).items()
    }
    refusal = None
    if request.method == "POST":
        try:
            # The notes are on the version that the officer had in front of them.
            if request.POST.get("version") != str(case.version.number):
                raise Refusal("superseded", _("A supplement has arrived. Review it as it is now."))
            changed = {
                key: new
                for key, new in _posted_verdicts(request, case).items()
                if new != marks.get(key)
            }
            marks |= changed
            services.review(case, user, changed)
            if request.POST.get("action") == "request":
                return redirect("board:step", pk, "request")
            if request.POST.get("action") == "complete":
                services.complete(case, user)
            messages.success(request, _("The review has been saved."))
            return redirect(case)
        except Refusal as refused:
            refusal = refused
    lines = [line | {"mark": marks.get(line["key"])} for line in case.version.lines]
    return render(request, "board/review.html", {"case": case, "lines": lines, "refusal": refusal})


def _posted_verdicts(request: HttpRequest, case: Case) -> dict[str, services.Verdict]:
    return {
        key: services.Verdict(mark == "accepted", request.POST.get(f"note-{key}", ""))
        for key in reviews.reviewable(case)
        if (mark := request.POST.get(f"mark-{key}"))
    }


class ProposalForm(forms.Form):
    use_required_attribute = False

    def __init__(self, case: Case, data: dict[str, str], *, checked: bool) -> None:
        super().__init__(data if checked else None, initial=data)
        outcomes = [(each.value, _decisions(case)[each]) for each in proposals.outcomes(case)]
        self.fields["outcome"] = forms.ChoiceField(
            label=_("Decision"), choices=outcomes, widget=forms.RadioSelect
        )
        self.granting = data.get("outcome") == Outcome.GRANTED
        self.shortfalls = proposals.shortfalls(case) if self.granting else []
        for finding in self.shortfalls:
            self.fields[f"waivers.{finding['key']}"] = _waiver_field(finding)
        self.fields["reasons"] = forms.CharField(
            label=_("Reasons"),
            required=False,
            widget=forms.Textarea({"rows": 6}),
            help_text=_("Needed for a decision against an organisation. They are never published."),
        )

    def waiver_fields(self) -> list[forms.BoundField]:
        return [self[f"waivers.{finding['key']}"] for finding in self.shortfalls]

    def waivers(self) -> dict[str, str]:
        return {
            each["key"]: self.cleaned_data[f"waivers.{each['key']}"] for each in self.shortfalls
        }


def _decisions(case: Case) -> dict[Outcome, str]:
    grant = _("Adopt the motion") if case.own_motion else _("Grant the application")
    changed = case.resolution and case.resolution.outcome == Outcome.GRANTED
    return {
        Outcome.GRANTED: _("Change the decision") if changed else grant,
        Outcome.REFUSED: _("Refuse the application"),
        Outcome.UPHELD: _("Uphold the decision"),
        Outcome.REPEALED: _("Repeal the decision"),
    }


def _waiver_field(finding: Line) -> forms.Field:
    required = finding["required"] and _("Required: %s") % finding["required"]
    stands = ". ".join(filter(None, [finding["figure"], required]))
    return forms.CharField(
        label=_("Reasons for waiving: %s") % finding["title"],
        error_messages={"required": _("Give reasons for waiving it, or refuse the application.")},
        widget=forms.Textarea({"rows": 3}),
        help_text=" · ".join(filter(None, [stands, finding["source"]])),
    )


@role_required(*STAFF_ROLES)
def propose(request: HttpRequest, pk: int) -> HttpResponse:
    """Nothing is saved until the draft is put forward. Other posts only redraw the form."""
    user, case = user_of(request), _handled(request, pk)
    if case.state not in reviews.WITH_THE_EXCHANGE:
        return redirect(case)
    last = case.proposals.last()
    data, terms = _as_drafted(case, last)
    if request.method == "POST":
        data, terms = request.POST.dict(), terms | posted_answers(request.POST)
    putting = request.POST.get("action") == "propose"
    form, beside = ProposalForm(case, data, checked=putting), {}
    sheet = proposals.terms_sheet(case, terms) if form.granting else None
    if form.is_valid():
        outcome, reasons = form.cleaned_data["outcome"], form.cleaned_data["reasons"]
        try:
            services.propose(case, user, outcome, terms, reasons=reasons, waivers=form.waivers())
        except Refusal as refusal:
            if sheet and refusal.field in sheet.typed():
                beside = {} if refusal.reason == "incomplete" else {refusal.field: str(refusal)}
            else:
                with refusals_on(form):
                    raise
        else:
            return redirect(case)
    context = {
        "case": case,
        "form": form,
        "terms": sheet and SheetForm(sheet, strict=putting, errors=beside),
        "by_board": case.procedure.decided_by is Decider.BOARD,
        "replaces": last and last.state == ProposalState.OPEN,
    }
    return render(request, "board/propose.html", context)


def _as_drafted(case: Case, last: Proposal | None) -> tuple[dict[str, str], dict[str, object]]:
    """A new draft starts from the last one."""
    possible = proposals.outcomes(case)
    if last is None:
        return {"outcome": possible[0]}, {}
    data = {f"waivers.{each['key']}": each["reasons"] for each in last.waivers}
    if last.state == ProposalState.PASSED:
        return data | {"outcome": possible[0]}, dict(last.typed_terms)
    return data | {"outcome": last.outcome, "reasons": last.reasons}, dict(last.typed_terms)


@role_required(Role.BOARD_MEMBER, Role.LISTING_OFFICER)
def agenda(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    drafts = voting.agenda().filter(case__in=access.cases_for(user)).prefetch_related("votes")
    page = page_of(request, drafts)
    votes = user.has_role(Role.BOARD_MEMBER)
    awaiting = set(voting.awaiting(user).values_list("pk", flat=True)) if votes else set()
    rows = [
        {
            "proposal": draft,
            "awaits_me": draft.pk in awaiting,
            "count": dict(Counter(vote.choice for vote in draft.votes.all())),
        }
        for draft in page
    ]
    return render(request, "board/agenda.html", {"page": page, "rows": rows})


@role_required(Role.BOARD_MEMBER)
@require_POST
def vote(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    proposal = get_object_or_404(Proposal, case__in=access.cases_for(user), pk=pk)
    form, choice = cases.VoteForm(request.POST), request.POST.get("choice", "")
    if form.is_valid():
        with refusals_on(form):
            resolution = services.vote(proposal, user, choice, form.cleaned_data["note"])
            cast = _("Recorded: %s.") % Choice(choice).label.lower()
            messages.success(request, _("%s has passed.") % resolution if resolution else cast)
            return redirect(proposal.case)
    return cases.show(request, Case.objects.get(pk=proposal.case_id), form)


def _handled(request: HttpRequest, pk: int) -> Case:
    user = user_of(request)
    case = get_object_or_404(access.cases_for(user), pk=pk)
    if not access.is_handler(user, case):
        raise Forbidden(_("This step of the case is not yours to take."))
    return case
