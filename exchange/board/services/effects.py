"""Carrying out a resolution: each effect once, in order, and never lost to an error."""

import logging
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board import access
from exchange.board.models import Case, Deadline, Resolution
from exchange.board.procedure import Condition, Effect
from exchange.board.services.transitions import guard, record, tell_party, tell_staff, written
from exchange.board.storage import Upload
from exchange.board.time_limits import TimeLimit, end_of, start_of
from exchange.board.vocabulary import DeadlineKind, DeadlineState, Outcome, State, Step
from exchange.refusal import Refusal

logger = logging.getLogger(__name__)

LONGEST_PAUSE_MINUTES = 60
_UNDO = "undo-earlier"


class Standing(NamedTuple):
    condition: Condition
    met: bool


def waiting(case: Case) -> QuerySet[Deadline]:
    return case.deadlines.filter(kind=DeadlineKind.EFFECT, state=DeadlineState.WAITING)


def plan(resolution: Resolution, replacing: Resolution | None) -> None:
    case = resolution.case
    if replacing:
        waiting(case).update(state=DeadlineState.CANCELLED)
    for effect in _declared(resolution).values():
        case.deadlines.create(
            kind=DeadlineKind.EFFECT,
            resolution=resolution,
            key=effect.key,
            title=str(effect.title),
            due_at=_due_at(effect, final_on=None),
            awaits=_unconfirmed(case, effect),
        )


def make_final(case: Case, final_on: date) -> None:
    """The decision can no longer change, so the effects that were stayed get their times."""
    case.state, case.final_on = State.DECIDED, final_on
    case.save()
    for row, effect in _to_come(case):
        row.due_at = row.due_at or _due_at(effect, final_on)
        row.save()


def apply_due(case: Case, until: datetime | None = None) -> None:
    """Apply the effects due by `until`, or by now. The caller holds the case's lock."""
    for row in waiting(case):
        is_due = row.due_at is not None and row.due_at <= (until or clock.now())
        if not is_due or (row.retry_at and row.retry_at > clock.now()) or not _attempt(case, row):
            return
    if case.state == State.DECIDED:
        case.state = State.FINAL
        case.save()


def conditions(case: Case) -> list[Standing]:
    """The conditions of the effects still to come."""
    distinct = {each.key: each for _row, effect in _to_come(case) for each in effect.conditions}
    return _standings(case, list(distinct.values()))


@transaction.atomic
def send_evidence(case: Case, by: User, key: str, text: str, files: Sequence[Upload] = ()) -> None:
    guard(case, by, access.is_party)
    condition = _unmet(case, key)
    text = written(text, "text", "" if files else _("Describe the evidence, or attach it."))
    text = f"{condition.title}. {text}".strip()
    tell_staff(record(case, by, Step.EVIDENCE, text, key=key, files=files))


@transaction.atomic
def confirm_condition(case: Case, by: User, key: str, text: str = "") -> None:
    guard(case, by, access.is_handler)
    text = f"{_unmet(case, key).title}. {written(text, 'text')}".strip()
    tell_party(record(case, by, Step.CONDITION_MET, text, key=key))
    for row, effect in _to_come(case):
        row.awaits = _unconfirmed(case, effect)
        row.save()
    apply_due(case)


@transaction.atomic
def retry(case: Case, by: User) -> None:
    guard(case, by, access.is_handler)
    row = _failed(case)
    row.retry_at = None
    row.save()
    apply_due(case)


@transaction.atomic
def abandon(case: Case, by: User, text: str) -> None:
    """Give up an effect that keeps failing, and those after it. The whole Board is told."""
    guard(case, by, access.is_handler)
    _failed(case)
    text = written(text, "text", _("Say why the resolution cannot be carried out."))
    titles = "; ".join(row.title for row in waiting(case))
    waiting(case).update(state=DeadlineState.CANCELLED)
    event = record(case, by, Step.EFFECT_ABANDONED, f"{titles}. {text}")
    tell_party(event)
    tell_staff(event, *access.staff_roles(case.procedure))
    apply_due(case)


def _declared(resolution: Resolution) -> dict[str, Effect]:
    procedure, earlier = resolution.case.procedure, resolution.reconsiders
    declared = []
    if earlier and earlier.effects.filter(state=DeadlineState.DONE).exists():
        title = _("Reverse what %s has done") % earlier
        declared.append(Effect(_UNDO, title, lambda _later: procedure.undo(earlier)))
    if resolution.outcome == Outcome.GRANTED:
        declared.extend(procedure.effects(resolution))
    return {effect.key: effect for effect in declared}


def _to_come(case: Case) -> list[tuple[Deadline, Effect]]:
    rows = list(waiting(case))
    declared = _declared(case.resolution) if rows and case.resolution else {}
    return [(row, declared[row.key]) for row in rows if row.key in declared]


def _unconfirmed(case: Case, effect: Effect) -> str:
    by_hand = _standings(case, [each for each in effect.conditions if each.is_confirmed_by_hand])
    return "; ".join(str(condition.title) for condition, met in by_hand if not met)


def _due_at(effect: Effect, final_on: date | None) -> datetime | None:
    times = [start_of(effect.on)] if effect.on else []
    if effect.once_final and final_on is None:
        return None
    if final_on and isinstance(effect.once_final, TimeLimit):
        times.append(end_of(effect.once_final.after(final_on)))
    elif final_on:
        times.append(min(end_of(final_on), clock.now()))
    return max(times, default=clock.now())


def _standings(case: Case, required: Sequence[Condition]) -> list[Standing]:
    confirmed = set(case.events.filter(step=Step.CONDITION_MET).values_list("key", flat=True))
    return [
        Standing(each, each.holds() if each.holds else each.key in confirmed) for each in required
    ]


def _attempt(case: Case, row: Deadline) -> bool:
    resolution = case.resolution
    assert resolution is not None
    try:
        with transaction.atomic():
            effect = _declared(resolution)[row.key]
            if not all(met for _condition, met in _standings(case, effect.conditions)):
                return False
            effect.apply(resolution)
    except Exception as error:
        _note_failure(case, row, error)
        return False
    row.state, row.done_at, row.error = DeadlineState.DONE, clock.now(), ""
    row.save()
    tell_party(record(case, None, Step.EFFECT_APPLIED, row.title, key=row.key))
    return True


def _note_failure(case: Case, row: Deadline, error: Exception) -> None:
    if isinstance(error, Refusal):
        row.error = str(error)
    else:
        logger.error("Effect %r of case %s failed", row.key, case.number, exc_info=error)
        row.error = _("An unexpected error, which the server's log describes: %r") % error
    pause = timedelta(minutes=min(2**row.failures, LONGEST_PAUSE_MINUTES))
    row.failures, row.retry_at = row.failures + 1, clock.now() + pause
    row.save()
    if row.failures == 1:
        text = f"{row.title}. {row.error}"
        tell_staff(record(case, None, Step.EFFECT_FAILED, text, key=row.key, internal=True))


def _unmet(case: Case, key: str) -> Condition:
    for condition, met in conditions(case):
        if condition.key == key and not met and condition.is_confirmed_by_hand:
            return condition
    raise Refusal("no_such_condition", _("No such condition awaits evidence."), field="key")


def _failed(case: Case) -> Deadline:
    if row := waiting(case).exclude(error="").first():
        return row
    raise Refusal("nothing_failed", _("No effect of this case has failed."))
