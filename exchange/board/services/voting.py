"""The Board's votes. A draft is settled by the first vote after which no other could change it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from http import HTTPStatus
from math import floor

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board.models import Proposal, Resolution, Vote
from exchange.board.services import decisions, proposals
from exchange.board.services.transitions import lock, record, tell_staff, written
from exchange.board.vocabulary import Choice, ProposalState, Step
from exchange.refusal import Refusal


@dataclass(frozen=True)
class Tally:
    seats: Sequence[tuple[User, Vote | None]]
    """Each present member of the Board, with their vote."""
    drafter_id: int | None

    def members(self, *choices: Choice | None) -> list[User]:
        return [member for member, vote in self.seats if (vote and vote.choice) in choices]

    @property
    def entitled(self) -> int:
        return len(self.seats) - len(self.members(Choice.STEP_ASIDE))

    @property
    def in_favour(self) -> int:
        return len(self.members(Choice.FOR))

    @property
    def needed(self) -> int:
        """More than the set share of those entitled to vote, but never more than all of them."""
        share = floor(self.entitled * Fraction(settings.BOARD_MAJORITY))
        return max(1, min(share + 1, self.entitled))

    @property
    def quorum(self) -> int:
        return int(settings.BOARD_QUORUM)

    @property
    def lacks_members(self) -> bool:
        """Whether too few members remain to decide, however they vote."""
        return self.entitled < self.quorum

    @property
    def passes(self) -> bool:
        taking_part = self.members(Choice.FOR, Choice.AGAINST, Choice.ABSTAIN)
        return len(taking_part) >= self.quorum and self._carry(self.members(Choice.FOR))

    @property
    def fails(self) -> bool:
        # Those yet to vote can do no more for a draft than to vote for it.
        return not self.lacks_members and not self._carry(self.members(Choice.FOR, None))

    def _carry(self, supporters: list[User]) -> bool:
        seconded = any(member.pk != self.drafter_id for member in supporters)
        return seconded and len(supporters) >= self.needed


def tally(proposal: Proposal) -> Tally:
    """A member who stepped aside stays aside for every later draft in the case."""
    votes = {vote.member_id: vote for vote in proposal.votes.all()}
    aside = Vote.objects.filter(proposal__case=proposal.case_id, choice=Choice.STEP_ASIDE)
    votes |= {vote.member_id: vote for vote in aside}
    members = User.objects.with_role(Role.BOARD_MEMBER)
    return Tally([(member, votes.get(member.pk)) for member in members], proposal.drafted_by_id)


def agenda() -> QuerySet[Proposal]:
    drafts = Proposal.objects.filter(state=ProposalState.OPEN).select_related("case__organisation")
    return drafts.order_by(F("case__due_on").asc(nulls_last=True), "pk")


def awaiting(member: User) -> QuerySet[Proposal]:
    """The drafts on which a member has yet to vote."""
    aside = Vote.objects.filter(member=member, choice=Choice.STEP_ASIDE).values("proposal__case")
    return agenda().exclude(votes__member=member).exclude(case__in=aside)


@transaction.atomic
def vote(proposal: Proposal, by: User, choice: str, note: str = "") -> Resolution | None:
    """Cast a vote, for good. Returns the resolution if this vote passed it."""
    require_role(by, Role.BOARD_MEMBER)
    case = proposal.case
    lock(case)
    proposal.refresh_from_db(fields=["state"])
    if choice not in Choice.values:
        raise Refusal("invalid", _("Vote for or against, abstain, or step aside."), field="choice")
    if proposal.state != ProposalState.OPEN:
        message = _("Voting on this draft has ended: %s.") % proposal.get_state_display().lower()
        raise Refusal("voting_ended", message, status=HTTPStatus.CONFLICT)
    if by not in tally(proposal).members(None):
        message = _("You have already voted on this draft, or stepped aside in this case.")
        raise Refusal("already_voted", message, status=HTTPStatus.CONFLICT)
    if choice == Choice.FOR:
        proposals.require_passable(proposal)
    note = written(note, "note", _("Name the conflict.") if choice == Choice.STEP_ASIDE else "")
    cast = Vote.objects.create(proposal=proposal, member=by, choice=choice, note=note)
    record(case, by, Step.VOTED, f"{cast}. {note}".strip(), internal=True)
    return _settle(proposal, by)


def _settle(proposal: Proposal, by: User) -> Resolution | None:
    count = tally(proposal)
    if count.passes:
        # An abstention can complete the quorum, days after the last vote in favour.
        proposals.require_passable(proposal)
        return decisions.decide(proposal, by)
    if count.fails:
        proposal.state = ProposalState.FAILED
        proposal.save()
        text = _("It can no longer win the votes that it needs. The case awaits a new draft.")
        tell_staff(record(proposal.case, None, Step.NOT_PASSED, text, internal=True))
    return None
