"""Drafting a resolution."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import access, sheets
from exchange.board.answers import Answers
from exchange.board.models import Case, Proposal
from exchange.board.notices import as_title
from exchange.board.procedure import Decider
from exchange.board.services import decisions
from exchange.board.services.transitions import guard, record, take_off_agenda, tell_staff, written
from exchange.board.sheets import Line, Sheet
from exchange.board.vocabulary import Outcome, State, Step
from exchange.refusal import Refusal


def outcomes(case: Case) -> list[Outcome]:
    """How the case can now be decided."""
    if case.resolution is None:
        return [Outcome.GRANTED] if case.own_motion else [Outcome.GRANTED, Outcome.REFUSED]
    if case.resolution.outcome == Outcome.REFUSED:
        return [Outcome.GRANTED, Outcome.UPHELD]
    return [Outcome.UPHELD, Outcome.GRANTED, Outcome.REPEALED]


def terms_sheet(case: Case, terms: Mapping[str, Any]) -> Sheet:
    return sheets.fill(partial(case.procedure.terms, case), case, terms)


def shortfalls(case: Case) -> list[Line]:
    """The requirements that the Board has to waive if it grants the case."""
    findings = case.version.findings if case.version else []
    return [finding for finding in findings if finding["met"] is False]


@transaction.atomic
def propose(
    case: Case,
    by: User,
    outcome: str = Outcome.GRANTED,
    terms: Mapping[str, Any] = {},
    *,
    reasons: str = "",
    waivers: Mapping[str, str] = {},
) -> Proposal:
    """Put a draft resolution on the agenda, in place of any other. `waivers` are reasons by key.

    Where an officer decides, the draft is the decision.
    """
    guard(case, by, access.is_handler, State.SUBMITTED, State.COMPLETE)
    if outcome not in outcomes(case):
        raise Refusal("invalid", _("The case cannot be decided that way."), field="outcome")
    outcome = Outcome(outcome)
    if outcome == Outcome.GRANTED and case.state != State.COMPLETE:
        raise Refusal("not_complete", _("Review the file and find it complete first."))
    _require_heard(case, outcome)
    _require_opinion(case, outcome)
    take_off_agenda(case, by, _("A new draft replaced it."))
    proposal = compose(case, by, outcome, terms, reasons, waivers)
    if case.procedure.decided_by is Decider.BOARD:
        event = record(case, by, Step.PROPOSED, proposal.title, internal=True)
        tell_staff(event, Role.BOARD_MEMBER)
    else:
        decisions.decide(proposal, by)
    return proposal


def compose(
    case: Case,
    by: User | None,
    outcome: Outcome,
    terms: Mapping[str, Any] = {},
    reasons: str = "",
    waivers: Mapping[str, str] = {},
) -> Proposal:
    procedure, earlier = case.procedure, case.resolution
    needs_reasons = by is not None and procedure.is_adverse(case, outcome)
    missing = _("A decision against an organisation needs reasons.") if needs_reasons else ""
    proposal = Proposal(
        case=case,
        version=case.version,
        outcome=outcome,
        title=as_title(case.title),
        basis=procedure.source,
        reasons=written(reasons, "reasons", missing, "BondSpot Rules § 7(4)"),
        public=procedure.is_public(case, outcome) or bool(earlier and earlier.public),
        drafted_by=by,
    )
    procedure.check_outcome(case, outcome)
    if outcome == Outcome.GRANTED:
        sheet = terms_sheet(case, terms)
        sheet.require_ready()
        procedure.check_terms(case, sheet.answers)
        proposal.term_values, proposal.term_lines = sheet.values(), sheet.lines()
        proposal.typed_terms = sheet.typed()
        proposal.effective_on = procedure.effective_on(case, sheet.answers)
        proposal.title = as_title(procedure.resolution_title(case, sheet.answers))
        proposal.waivers = [_waiver(finding, waivers) for finding in shortfalls(case)]
        _require_future(proposal)
    paragraphs = _paragraphs(proposal, proposal.terms)
    proposal.text = "\n".join(" ".join(str(paragraph).split()) for paragraph in paragraphs)
    proposal.save()
    return proposal


@transaction.atomic
def require_passable(proposal: Proposal) -> None:
    """Refuse if time, or another decision, has overtaken a draft. The check may take locks."""
    if proposal.outcome == Outcome.GRANTED:
        proposal.case.procedure.check_terms(proposal.case, proposal.terms)
        _require_future(proposal)


def _require_future(proposal: Proposal) -> None:
    if proposal.effective_on and proposal.effective_on < clock.today():
        message = _("The resolution would come into force on %s, which has passed.")
        raise Refusal("date_passed", message % localize(proposal.effective_on))


def _require_heard(case: Case, outcome: Outcome) -> None:
    limit = case.procedure.hearing(case, outcome)
    if limit and not case.resolution and not case.events.filter(step=Step.HEARING_OPENED).exists():
        message = _("Invite the organisation to comment first. It has %s for that.") % limit
        raise Refusal("not_heard", message, limit.source)


def _require_opinion(case: Case, outcome: Outcome) -> None:
    earlier = case.resolution
    appeal = earlier and case.procedure.appeal_against(earlier)
    if not earlier or not appeal or case.events.filter(step=Step.OPINION).exists():
        return
    in_full = Outcome.GRANTED if earlier.outcome == Outcome.REFUSED else Outcome.REPEALED
    if outcome != in_full or appeal.opinion_even_if_allowed:
        message = _("Record the Supervisory Board's opinion first.")
        raise Refusal("no_opinion", message, appeal.decide_within.source)


def _waiver(finding: Line, waivers: Mapping[str, str]) -> Line:
    missing = _("Not met: %s. Give reasons for waiving it, or refuse.") % finding["title"]
    key = finding["key"]
    reasons = written(waivers.get(key, ""), f"waivers.{key}", missing, finding["source"])
    return {"key": key, "title": finding["title"], "source": finding["source"], "reasons": reasons}


def _paragraphs(proposal: Proposal, terms: Answers) -> Iterator[StrOrPromise]:
    case, outcome = proposal.case, proposal.outcome
    if outcome == Outcome.UPHELD:
        yield _("On reconsideration, %s is upheld.") % case.resolution
    elif case.resolution:
        yield _("On reconsideration, %s is repealed.") % case.resolution
    if outcome == Outcome.REFUSED:
        yield _("The application of %(applicant)s is refused: %(title)s.") % {
            "applicant": case.organisation,
            "title": case.title.removesuffix("."),
        }
    elif outcome == Outcome.GRANTED:
        yield from case.procedure.wording(case, terms)
    for waiver in proposal.waivers:
        cited = "{title} ({source})".format_map(waiver) if waiver["source"] else waiver["title"]
        yield _("This requirement is waived: %s.") % cited
