"""An officer's work on a file: reviewing it item by item, and asking for more."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board import access
from exchange.board.models import Case, Review
from exchange.board.services.proposals import outcomes
from exchange.board.services.transitions import (
    guard,
    record,
    set_deadline,
    take_off_agenda,
    tell_party,
    written,
)
from exchange.board.sheets import Line
from exchange.board.storage import Upload
from exchange.board.time_limits import TimeLimit, business_days, months
from exchange.board.vocabulary import DeadlineKind, State, Step
from exchange.refusal import Refusal

WITH_THE_EXCHANGE = (State.SUBMITTED, State.COMPLETE)
USUAL_TIME_TO_ANSWER = business_days(10)
LONGEST_TIME = months(12)


class Verdict(NamedTuple):
    accepted: bool
    note: str = ""


def reviewable(case: Case) -> dict[str, Line]:
    """The items that the filer answers for, by key."""
    lines = case.version.lines if case.version else []
    return {line["key"]: line for line in lines if line["kind"] not in ("heading", "computed")}


def verdicts(case: Case) -> dict[str, Review]:
    """The reviews that still apply, by key."""
    items = reviewable(case)
    return {
        each.key: each
        for each in case.reviews.all()
        if each.key in items and each.fingerprint == items[each.key]["fingerprint"]
    }


@transaction.atomic
def review(case: Case, by: User, given: Mapping[str, Verdict]) -> None:
    guard(case, by, access.is_handler, State.SUBMITTED)
    items, rows = reviewable(case), []
    for key, verdict in given.items():
        if key not in items:
            raise Refusal("not_asked", _("The filing has no such item."), field=key)
        missing = "" if verdict.accepted else _("%s: say what is wrong.") % items[key]["title"]
        rows.append(
            Review(
                case=case,
                key=key,
                fingerprint=items[key]["fingerprint"],
                accepted=verdict.accepted,
                note=written(verdict.note, key, missing),
                reviewer=by,
            )
        )
    if rows:
        case.reviews.filter(key__in=given).delete()
        Review.objects.bulk_create(rows)
        marks = {key: verdict.accepted for key, verdict in given.items()}
        summary = _("%s: items reviewed.") % case.number
        audit.record(by, "case.reviewed", summary, subject=case, accepted=marks)


@transaction.atomic
def complete(case: Case, by: User) -> None:
    """Find the file complete, accepting the items that have no verdict yet."""
    guard(case, by, access.is_handler, State.SUBMITTED)
    items, marked = reviewable(case), verdicts(case)
    if deficient := [items[key]["title"] for key, each in marked.items() if not each.accepted]:
        raise Refusal("deficient", _("Still marked as deficient: %s.") % "; ".join(deficient))
    review(case, by, {key: Verdict(True) for key in items.keys() - marked.keys()})
    case.state = State.COMPLETE
    tell_party(record(case, by, Step.COMPLETED))


def hearing_limit(case: Case) -> TimeLimit | None:
    """The time to speak that the organisation is owed before some outcome of the case."""
    limits = (case.procedure.hearing(case, outcome) for outcome in outcomes(case))
    return next(filter(None, limits), None)


@transaction.atomic
def request_information(
    case: Case,
    by: User,
    text: str,
    answer_by: date | None = None,
    files: Sequence[Upload] = (),
    *,
    hearing: bool = False,
) -> None:
    """Ask the organisation for more, or invite it to speak. The time to decide stops running."""
    guard(case, by, access.is_handler, *WITH_THE_EXCHANGE)
    if case.organisation_id is None:
        raise Refusal("nobody_to_ask", _("This motion is about no organisation."))
    text = written(text, "text", _("Say what the organisation is to answer."))
    owed = hearing_limit(case) if hearing else None
    answer_by = answer_by or (owed or USUAL_TIME_TO_ANSWER).after(clock.today())
    _require_within_reach(answer_by, "answer_by", owed or business_days(1))
    take_off_agenda(case, by, _("More information was requested."))
    case.state, case.disclosed = State.INFORMATION_REQUESTED, True
    set_deadline(case, DeadlineKind.ANSWER, answer_by)
    step = Step.HEARING_OPENED if hearing else Step.INFORMATION_REQUESTED
    text += "\n\n" + _("Please answer by %s.") % localize(answer_by)
    tell_party(record(case, by, step, text, files=files))


@transaction.atomic
def agree_deadline(case: Case, by: User, last_day: date, text: str) -> None:
    """Note another time to decide, agreed with the applicant (BondSpot Rules § 7(1))."""
    guard(case, by, access.is_handler, *WITH_THE_EXCHANGE)
    if case.under_reconsideration:
        message = _("The time for a reconsideration cannot be extended.")
        raise Refusal("fixed_by_rule", message, "BondSpot Rules § 7(5)")
    text = written(text, "text", _("Say who agreed to it, and how."))
    _require_within_reach(last_day, "last_day", business_days(0))
    set_deadline(case, DeadlineKind.DECISION, last_day)
    text += "\n\n" + _("The decision is now due by %s.") % localize(last_day)
    tell_party(record(case, by, Step.DEADLINE_AGREED, text))


def _require_within_reach(day: date, field: str, least: TimeLimit) -> None:
    first, last = least.after(clock.today()), LONGEST_TIME.after(clock.today())
    if not first <= day <= last:
        message = _("Choose a day from %(first)s to %(last)s.") % {
            "first": localize(first),
            "last": localize(last),
        }
        raise Refusal("invalid", message, least.source, field=field)
