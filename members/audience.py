"""Who reads the records of which members."""

from typing import Final

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.trading.models import Participant

OVERSEERS: Final = (Role.LISTING_OFFICER, Role.BOARD_MEMBER, Role.CHAIR)
"""The staff who supervise members. The administrator looks after accounts only."""
SUPERVISORS: Final = (*OVERSEERS, Role.SUPERVISING_BROKER)
READERS: Final = (*OVERSEERS, *MEMBER_ROLES)


def members_for(user: User) -> QuerySet[Participant]:
    """Every member for the staff who supervise them, and otherwise one's own firm."""
    members = Participant.objects.select_related("organisation")
    if user.has_role(*OVERSEERS):
        return members
    return members.filter(organisation=user.organisation_id)


def supervisors_of(member: Participant) -> QuerySet[User]:
    people = User.objects.with_role(Role.SUPERVISING_BROKER)
    return people.filter(organisation=member.organisation_id)


def member_at(user: User, code: str) -> Participant | None:
    """The member that an address names or, if it names none, one's own firm."""
    if code:
        return get_object_or_404(members_for(user), code=code)
    return members_for(user).filter(organisation=user.organisation_id).first()
