"""Cases as work: the queue, and what waits for each person."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import access
from exchange.board.models import Case, Deadline, Proposal
from exchange.board.services import voting
from exchange.board.vocabulary import DeadlineState, ProposalState, State
from exchange.web.navigation import Need

CLOSED = (State.FINAL, State.WITHDRAWN)
_ON_AGENDA = Exists(Proposal.objects.filter(case=OuterRef("pk"), state=ProposalState.OPEN))


def queue(user: User, words: str = "") -> QuerySet[Case]:
    """The cases that somebody may read, soonest deadline first and then newest first."""
    cases = access.cases_for(user).select_related("organisation", "resolution__case")
    for word in words.split()[:10]:
        digits = word.upper().removeprefix("C-")
        number = Q(pk=digits) if digits.isascii() and digits.isdigit() else Q()
        cases = cases.filter(
            Q(title__icontains=word) | Q(organisation__name__icontains=word) | number
        )
    cases = cases.annotate(on_agenda=_ON_AGENDA)
    return cases.order_by(F("due_on").asc(nulls_last=True), "-pk")


def needs(user: User) -> Iterator[Need]:
    open_cases = access.cases_for(user).exclude(state__in=CLOSED)
    for case in open_cases.exclude(_ON_AGENDA).select_related("organisation"):
        if task := _task(user, case):
            page = "board:edit" if case.state == State.DRAFT else "board:case"
            yield Need(task, reverse(page, args=[case.pk]), _about(case), case.due_on)
    if user.has_role(Role.BOARD_MEMBER):
        for draft in voting.awaiting(user):
            case = draft.case
            due = min(filter(None, [case.due_on, draft.effective_on]), default=None)
            yield Need(_("Vote on a draft resolution"), case.get_absolute_url(), _about(case), due)
    yield from _held_effects(user, open_cases)


def _task(user: User, case: Case) -> str:
    if case.state == State.DRAFT:
        is_theirs = not case.own_motion or case.opened_by_id in (user.pk, None)
        return _("Finish a draft") if is_theirs and access.is_filer(user, case) else ""
    if access.is_party(user, case):
        if case.state == State.INFORMATION_REQUESTED:
            return _("Answer the exchange")
        if case.state == State.OPEN_TO_RECONSIDERATION and not case.is_overdue:
            return _("Decide whether to ask for reconsideration")
    elif _runs(user, case):
        if case.state == State.SUBMITTED and not case.under_reconsideration:
            return _("Review a filing")
        if case.state in (State.SUBMITTED, State.COMPLETE):
            return _("Draft a resolution")
    return ""


def _held_effects(user: User, cases: QuerySet[Case]) -> Iterator[Need]:
    waiting = Deadline.objects.filter(case__in=cases, state=DeadlineState.WAITING)
    for row in waiting.exclude(error="", awaits="").select_related(
        "case__organisation", "resolution"
    ):
        case, url = row.case, row.case.get_absolute_url()
        day = _planned_day(row)
        if row.error and _runs(user, case):
            yield Need(_("A resolution could not take effect"), url, _about(case), row.due_at)
        elif row.awaits and _runs(user, case):
            yield Need(_("Confirm: %s") % row.awaits, url, _about(case), day)
        elif row.awaits and access.is_party(user, case):
            yield Need(_("Send evidence: %s") % row.awaits, url, _about(case), day)


def _planned_day(effect: Deadline) -> date | None:
    """The day by which an effect's conditions should be met, if its resolution names one."""
    if effect.due_at is None or effect.resolution is None:
        return None
    day = max(effect.due_at.astimezone(clock.WARSAW).date(), effect.resolution.effective_on)
    return day if day > effect.resolution.passed_on else None


def _runs(user: User, case: Case) -> bool:
    """Whether a case is this person's work. Any Board member may run a motion, but need not."""
    opened_it = case.own_motion and case.opened_by_id == user.pk
    return opened_it or user.has_role(*case.procedure.handled_by)


def _about(case: Case) -> str:
    return f"{case} · {case.organisation}" if case.organisation else str(case)
