"""What every transition shares: the lock, the guards, the timeline and the case's clock."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from http import HTTPStatus

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board import access, entries, notices, storage
from exchange.board.models import Case, Event
from exchange.board.time_limits import end_of
from exchange.board.vocabulary import DeadlineKind, DeadlineState, ProposalState, State, Step
from exchange.refusal import Forbidden, Refusal


def lock(case: Case) -> None:
    """Wait for other transitions of this case, then bring the object up to date."""
    case.refresh_from_db(from_queryset=Case.objects.select_for_update())


def guard(case: Case, by: User, capacity: Callable[[User, Case], bool], *states: str) -> None:
    """Lock the case, and refuse unless this person may act in it in the state that it is in."""
    lock(case)
    if not capacity(by, case):
        raise Forbidden(_("This step of the case is not yours to take."))
    require_state(case, *states)


def require_state(case: Case, *states: str) -> None:
    if states and case.state not in states:
        message = _("This cannot be done now. The case's status is “%s”.") % case.status
        raise Refusal("wrong_state", message, status=HTTPStatus.CONFLICT)


def written(text: str, field: str, missing: StrOrPromise = "", rule: str = "") -> str:
    """What somebody wrote, tidied. With a `missing` message, it must not be blank."""
    try:
        text = entries.plain_text(text).strip()
    except ValidationError as error:
        raise Refusal("invalid", error.messages[0], field=field) from None
    if missing and not text:
        raise Refusal("invalid", missing, rule, field=field)
    return text


def record(
    case: Case,
    by: User | None,
    step: Step,
    text: StrOrPromise = "",
    *,
    key: str = "",
    internal: bool = False,
    files: Sequence[storage.Upload] = (),
) -> Event:
    """Save the case, and write the step to its timeline and to the audit trail."""
    case.save()
    event = Event.objects.create(
        case=case,
        step=step,
        actor=by,
        text=str(text),
        key=key,
        internal=internal or not case.disclosed,
    )
    storage.enclose(event, files)
    # The trail has readers who may not read the case, so it names the step and nothing more.
    audit.record(by, f"case.{step}", f"{case.number}: {step.label}.", subject=case, event=event.pk)
    return event


def tell_party(event: Event, body: StrOrPromise = "") -> None:
    case = event.case
    if case.organisation_id and case.disclosed:
        people = User.objects.with_role(*access.party_roles(case.procedure))
        _tell(people.filter(organisation=case.organisation_id), event, body)


def tell_staff(event: Event, *roles: str) -> None:
    """Tell those who handle the case, or the holders of `roles`, except whoever took the step."""
    people = User.objects.with_role(*(roles or event.case.procedure.handled_by))
    _tell([person for person in people if person.pk != event.actor_id], event)


def _tell(people: Iterable[User], event: Event, body: StrOrPromise = "") -> None:
    case = event.case
    notices.notify(people, f"{event}: {case}", body or event.text, link=case.get_absolute_url())


def set_deadline(case: Case, kind: DeadlineKind, last_day: date | None) -> None:
    """Replace the case's running deadline. It has one at a time, apart from its effects."""
    clear_deadline(case)
    case.due_on = last_day
    if last_day:
        case.deadlines.create(kind=kind, due_at=end_of(last_day))


def clear_deadline(case: Case) -> None:
    case.due_on = None
    running = case.deadlines.filter(state=DeadlineState.WAITING).exclude(kind=DeadlineKind.EFFECT)
    running.update(state=DeadlineState.CANCELLED)


def await_decision(case: Case, since: date | None = None) -> None:
    """Hand the case to the exchange, and start its time to decide afresh (BondSpot Rules § 7)."""
    case.state = State.COMPLETE if case.own_motion else State.SUBMITTED
    appeal = case.procedure.appeal_against(case.resolution) if case.resolution else None
    limit = appeal.decide_within if appeal else case.procedure.decide_within
    set_deadline(
        case, DeadlineKind.DECISION, limit.after(since or clock.today()) if limit else None
    )


def take_off_agenda(case: Case, by: User | None, why: StrOrPromise) -> None:
    """Votes are on a text and a file, so neither may change under them."""
    if case.proposals.filter(state=ProposalState.OPEN).update(state=ProposalState.TAKEN_OFF):
        tell_staff(record(case, by, Step.TAKEN_OFF, why, internal=True))
