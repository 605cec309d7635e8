"""Where a firm stands on the way to trading."""

from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from exchange.accounts.models import Organisation
from exchange.board.models import Case
from exchange.board.procedure import Procedure
from exchange.board.registry import procedures
from exchange.board.vocabulary import PENDING, State
from members.brokers import supervisors
from members.membership import admission, leaving, roll, starting


class Step(NamedTuple):
    title: str
    done: bool
    is_next: bool
    procedure: Procedure | None
    case: Case | None
    """The case that is under way for it, if any."""
    due: date | None


def towards_trading(firm: Organisation) -> list[Step]:
    """Empty once all of the firm's scope has a start date."""
    member = roll.current(firm)
    if member and not starting.awaits_start(member):
        return []
    membership = roll.membership_of(member) if member else None
    first_time = membership is None or membership.awaits_start
    stages = [
        (_("The exchange verifies the registration"), firm.verified, ""),
        (_("The Board admits the firm"), member is not None, admission.Application.key),
        (
            _("The exchange enters its supervising brokers"),
            not first_time or (member is not None and supervisors.all_entered(member)),
            supervisors.Entry.key,
        ),
        (_("The Board sets the start date"), False, starting.Start.key),
    ]
    under_way = firm.cases.filter(state__in=(State.DRAFT, *PENDING), own_motion=False)
    cases = {case.procedure_key: case for case in under_way}
    following = next(key for _title, done, key in stages if not done)
    due = leaving.start_by(membership) if membership else None
    return [
        Step(title, done, key == following, procedures().get(key), cases.get(key), due)
        for title, done, key in stages
    ]
