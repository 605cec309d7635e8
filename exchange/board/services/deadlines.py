"""The sweep: whatever has fallen due is done, oldest first, and only once."""

import logging

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import access
from exchange.board.models import Case, Deadline
from exchange.board.services import effects
from exchange.board.services.transitions import await_decision, lock, record, tell_party, tell_staff
from exchange.board.vocabulary import DeadlineKind, DeadlineState, Step

logger = logging.getLogger(__name__)


def sweep() -> None:
    """Catch up in the order in which things fell due, including deadlines that others set."""
    now = clock.now()
    due = Deadline.objects.filter(state=DeadlineState.WAITING, due_at__lte=now)
    due = due.exclude(retry_at__gt=now).order_by("due_at", "pk")
    seen: list[int] = []
    while deadline := due.exclude(pk__in=seen).first():
        seen.append(deadline.pk)
        try:
            _meet(deadline)
        except Exception:
            # It is still waiting, so the next sweep tries again. Other cases must not wait for it.
            logger.exception("Deadline %d of case %d was not met", deadline.pk, deadline.case_id)


@transaction.atomic
def _meet(deadline: Deadline) -> None:
    case = deadline.case
    lock(case)
    deadline.refresh_from_db()
    if deadline.state != DeadlineState.WAITING:
        return
    if deadline.kind != DeadlineKind.EFFECT:
        deadline.state, deadline.done_at = DeadlineState.DONE, clock.now()
        deadline.save()
        _lapse(case, deadline.kind)
    effects.apply_due(case, until=deadline.due_at)


def _lapse(case: Case, kind: str) -> None:
    last_day = case.due_on
    assert last_day is not None
    text = _("The last day was %s.") % localize(last_day)
    if kind == DeadlineKind.DECISION:
        event = record(case, None, Step.OVERDUE, text, internal=True)
        tell_staff(event, *access.staff_roles(case.procedure))
    elif kind == DeadlineKind.ANSWER:
        await_decision(case, since=last_day)
        event = record(case, None, Step.UNANSWERED, text)
        tell_party(event)
        tell_staff(event)
    else:
        case.due_on = None
        tell_party(record(case, None, Step.APPEAL_LAPSED, text))
        effects.make_final(case, last_day)
