"""The roll of members: who is on it, in what standing, and with what scope."""

from datetime import date
from typing import NamedTuple

from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Organisation
from exchange.trading.models import Participant
from members.membership.scope import MemberScope
from members.models.membership import Ending, Membership, MemberSuspension


class Status(NamedTuple):
    key: str
    title: str
    tone: str = ""


class Entry(NamedTuple):
    participant: Participant
    membership: Membership
    status: Status
    trading: MemberScope


def current(firm: Organisation | None) -> Participant | None:
    """The firm as a member, unless it never was one or its membership has ended."""
    return listed().filter(organisation=firm).first() if firm else None


def listed() -> QuerySet[Participant]:
    return Participant.objects.filter(membership__ended_on=None)


def membership_of(member: Participant) -> Membership:
    """Unsaved for a firm that the administrator let in, which may trade everything."""
    return Membership.objects.filter(participant=member).first() or _unrestricted(member)


def trading_scope(member: Participant, day: date | None = None) -> MemberScope:
    """What the member trades on a day or, with none, once every start date set has come."""
    return _trading(member, membership_of(member), day or date.max)


def with_standing(members: QuerySet[Participant]) -> QuerySet[Participant]:
    """Fetch what `entry` reads, so that a list takes the same queries however long it is."""
    suspensions = Prefetch("suspensions", MemberSuspension.objects.select_related("resolution"))
    related = members.select_related("organisation", "membership__resolution")
    return related.prefetch_related("scope_periods", suspensions)


def entry(member: Participant) -> Entry:
    membership = getattr(member, "membership", None) or _unrestricted(member)
    trading = _trading(member, membership, clock.today())
    return Entry(member, membership, _status(member, membership, trading), trading)


def _unrestricted(member: Participant) -> Membership:
    return Membership(participant_id=member.pk, scope=MemberScope.everything().dump())


def _trading(member: Participant, membership: Membership, day: date) -> MemberScope:
    begun = [period for period in member.scope_periods.all() if period.first_day <= day]
    if begun:
        return begun[-1].traded
    return MemberScope() if membership.admitted_on else MemberScope.everything()


def _status(member: Participant, membership: Membership, trading: MemberScope) -> Status:
    if membership.ended_on:
        return Status(membership.ending, str(Ending(membership.ending).label))
    suspensions = [each for each in member.suspensions.all() if each.is_in_force]
    shut_out = not member.active or not member.organisation.is_active
    if shut_out or any(each.scope is None for each in suspensions):
        return Status("suspended", _("Suspended"), "bad")
    if suspensions:
        return Status("partly_suspended", _("Partly suspended"), "warn")
    if not trading:
        return Status("admitted", _("Admitted, not yet trading"), "info")
    return Status("trading", _("Trading"), "good")
