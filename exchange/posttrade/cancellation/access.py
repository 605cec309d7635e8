"""Who sees an application to cancel, and which steps are open to them now."""

from typing import Final

from django.db.models import Q

from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.posttrade.cancellation import deadlines
from exchange.posttrade.models import Cancellation, ContractNote, Party
from exchange.posttrade.models.cancellation import CancellationQuerySet
from exchange.trading import participants

STAFF: Final = (Role.CHAIR, Role.BOARD_MEMBER, Role.LISTING_OFFICER)
READERS: Final = (*MEMBER_ROLES, *STAFF)


def member_code(user: User) -> str:
    """Empty for the exchange's staff."""
    return "" if user.is_exchange_staff else participants.standing(user).member


def cancellations_for(user: User) -> CancellationQuerySet:
    """A member sees its own applications, and those in which it has been asked to consent."""
    rows = Cancellation.objects.select_related("note__instrument", "board_case")
    if user.has_role(*STAFF):
        return rows
    member = participants.member_of(user)
    if member is None or not user.has_role(*MEMBER_ROLES):
        return rows.none()
    code = member.code
    asked = Party.objects.filter(member=code).values("cancellation")
    return rows.filter(Q(note__member=code) | Q(pk__in=asked))


def sees_applicant(code: str, case: Cancellation) -> bool:
    """The other parties never learn who applied (Detailed Rules IV § 104(2))."""
    return code in ("", case.note.member)


def signers(*, on_bondspot: bool) -> tuple[str, ...]:
    """On BondSpot any of a member's brokers signs for it (Annex 2 § 32(2), § 33(3))."""
    return tuple(MEMBER_ROLES) if on_bondspot else (Role.SUPERVISING_BROKER,)


def steps(user: User, case: Cancellation) -> list[str]:
    """By the names of the functions in `services`."""
    if user.has_role(Role.CHAIR):
        return _chairs_steps(case)
    if not user.has_role(*signers(on_bondspot=case.variant == case.Variant.BONDSPOT)):
        return []
    code = member_code(user)
    if code == case.note.member:
        owed = ["explain"] if case.question or not case.explanation else []
        return [*owed, "withdraw"] if case.is_pending else owed
    asked = case.parties.filter(member=code, consents=None).exists()
    in_time = case.is_pending and not deadlines.to_consent(case).has_passed
    return ["answer"] if asked and in_time else []


def _chairs_steps(case: Cancellation) -> list[str]:
    if not case.is_pending:
        return []
    in_time = not deadlines.to_consent(case).has_passed
    waiting = case.announced_at and not case.consented_at
    offered = {
        "announce": not case.announced_at and in_time,
        "cancel": case.consented_at and not deadlines.last_moment(case).has_passed,
        "extend": waiting and in_time and case.variant != case.Variant.BONDSPOT,
        "suspend": not case.suspended_by_id,
        "ask": not case.question,
        "refuse": True,
    }
    return [name for name, is_open in offered.items() if is_open]


def notes_shown(code: str, case: Cancellation) -> list[ContractNote]:
    """Of the trades affected, or until those are fixed, of the erroneous order's."""
    if not case.trades:
        return list(ContractNote.objects.of_same_order(case.note).order_by("number"))
    span, affected = (case.trades[0], case.trades[-1]), set(case.trades)
    notes = ContractNote.objects.filter(trade_number__range=span, instrument=case.note.instrument)
    notes = notes.filter(member=code) if code else notes
    return [note for note in notes.order_by("number") if note.trade_number in affected]
