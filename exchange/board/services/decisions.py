"""Turning a draft into a decision, and challenging one."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import access, regulator
from exchange.board.models import Case, FilingBar, Proposal, Resolution, ResolutionCounter
from exchange.board.models.resolutions import Wording
from exchange.board.procedure import Appeal, Decider
from exchange.board.services import effects
from exchange.board.services.transitions import (
    await_decision,
    clear_deadline,
    guard,
    record,
    require_state,
    set_deadline,
    tell_party,
    tell_staff,
    written,
)
from exchange.board.storage import Upload
from exchange.board.vocabulary import PENDING, DeadlineKind, Outcome, ProposalState, State, Step
from exchange.refusal import Refusal


def decide(proposal: Proposal, by: User | None) -> Resolution:
    """Adopt a draft. The caller holds the case's lock."""
    case, today = proposal.case, clock.today()
    earlier = case.resolution
    by_board = case.procedure.decided_by is Decider.BOARD
    resolution = Resolution(
        proposal=proposal,
        reconsiders=earlier,
        passed_on=today,
        effective_on=proposal.effective_on or today,
        year=today.year,
        serial=_next_serial(today.year) if by_board else None,
        **{field.name: getattr(proposal, field.name) for field in Wording._meta.fields},
    )
    appeal = None if earlier else case.procedure.appeal_against(resolution)
    resolution.instruction = _instruction(appeal) if appeal else ""
    resolution.save()
    proposal.state = ProposalState.PASSED
    proposal.save()

    case.disclosed = True
    if resolution.outcome != Outcome.UPHELD:
        case.resolution = resolution
        effects.plan(resolution, replacing=earlier)
    _renew_bars(case)
    if appeal:
        case.state = State.OPEN_TO_RECONSIDERATION
        set_deadline(case, DeadlineKind.APPEAL, appeal.ask_within.after(today))
    else:
        clear_deadline(case)
        effects.make_final(case, today)
    event = record(case, None if by_board else by, Step.DECIDED, f"{resolution}. {resolution.text}")
    tell_party(event, _copy_of(resolution))
    tell_staff(event)
    if case.procedure.reported_under and (earlier or resolution.outcome == Outcome.GRANTED):
        regulator.tell_of(resolution, case.procedure.reported_under)
    effects.apply_due(case)
    return resolution


@transaction.atomic
def ask_to_reconsider(case: Case, by: User, text: str, files: Sequence[Upload] = ()) -> None:
    guard(case, by, access.is_party)
    appeal = case.resolution and case.procedure.appeal_against(case.resolution)
    asked_before = case.events.filter(step=Step.APPEALED).exists()
    if appeal and not asked_before and (case.final_on or case.is_overdue):
        message = _("The decision is final: the time to ask for reconsideration ended on %s.")
        last_day = localize(case.final_on or case.due_on)
        raise Refusal("too_late", message % last_day, appeal.ask_within.source)
    require_state(case, State.OPEN_TO_RECONSIDERATION)
    text = written(text, "text", _("Say why the decision should change."))
    await_decision(case)
    event = record(case, by, Step.APPEALED, text, files=files)
    tell_party(event)
    tell_staff(event, *case.procedure.handled_by, Role.BOARD_MEMBER)


@transaction.atomic
def record_opinion(case: Case, by: User, text: str, files: Sequence[Upload] = ()) -> None:
    """File the Supervisory Board's opinion on a request for reconsideration."""
    guard(case, by, access.is_handler, *PENDING)
    if not case.under_reconsideration:
        raise Refusal("wrong_state", _("Nobody has asked for reconsideration."))
    text = written(text, "text", _("Give the opinion, or its conclusion."))
    record(case, by, Step.OPINION, text, internal=True, files=files)


def _next_serial(year: int) -> int:
    counter, _created = ResolutionCounter.objects.select_for_update().get_or_create(year=year)
    counter.last += 1
    counter.save()
    return counter.last


def _renew_bars(case: Case) -> None:
    """Bars run from today, on which the decision that stands is delivered or upheld."""
    FilingBar.objects.filter(resolution__case=case).delete()
    if case.organisation and case.resolution and case.resolution.outcome != Outcome.REPEALED:
        for bar in case.procedure.bars(case.resolution):
            FilingBar.objects.create(
                organisation=case.organisation,
                subject=bar.subject,
                last_day=bar.period.after(clock.today()),
                source=bar.period.source,
                resolution=case.resolution,
            )


def _instruction(appeal: Appeal) -> str:
    limit = appeal.ask_within
    return _("Reconsideration can be asked for within %(limit)s, by %(day)s (%(source)s).") % {
        "limit": limit,
        "day": localize(limit.after(clock.today())),
        "source": limit.source,
    }


def _copy_of(resolution: Resolution) -> str:
    """The e-mail is the delivery from which time runs, so it carries the reasons (§ 7(4))."""
    reasons = resolution.reasons and _("Reasons: %s") % resolution.reasons
    parts = (str(resolution), resolution.text, reasons, resolution.instruction)
    return "\n\n".join(filter(None, parts))
