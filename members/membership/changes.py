"""What resolutions do to a membership. Each change reaches the gate in the same transaction."""

from datetime import date, timedelta

from django.db.models import Max
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import notices
from exchange.board.models import Resolution
from exchange.trading import clients, outbox, participants, rights
from exchange.trading.models import Participant
from members.access import regulation_s
from members.brokers import certificates, terminals
from members.cases import participant_of
from members.market_making import agreements
from members.membership import roll
from members.membership.scope import MemberScope
from members.models import Ending, Membership


def admit(resolution: Resolution) -> None:
    """Give the firm its code and its scope. A former member gets its old code back."""
    firm, scope = resolution.case.organisation, MemberScope.load(resolution.terms)
    assert firm is not None
    member = Participant.objects.filter(organisation=firm).first()
    if member:
        participants.restore(member, by=None, reason=str(resolution))
    else:
        member = participants.admit(firm, resolution.terms["code"], by=None, scopes=())
    Membership.objects.update_or_create(
        participant=member,
        defaults={
            "category": resolution.case.answers["category"],
            "resolution": resolution,
            "admitted_on": resolution.passed_on,
            "scope": scope.dump(),
            "started_on": None,
            "lapse_motion": None,
            "ended_on": None,
            "ending": "",
        },
    )
    terminals.provide_first(member, scope)


def start(resolution: Resolution) -> None:
    """Open all that is granted from the day named, and publish that day (II § 1(3))."""
    member, first_day = participant_of(resolution.case), resolution.terms["first_day"]
    membership = _locked(member)
    if membership.awaits_start:
        membership.started_on = first_day
        membership.save()
    later = member.scope_periods.filter(first_day__gt=first_day)
    for day in (first_day, *later.values_list("first_day", flat=True)):
        _set_period(member, day, membership.granted)
    terminals.start_first(member, membership.granted, first_day)
    about = {"firm": member.organisation, "code": member.code, "day": localize(first_day)}
    _publish(resolution, _("%(firm)s (%(code)s) starts trading on %(day)s") % about)


def change_scope(resolution: Resolution) -> None:
    """What is taken away ends now. What is added waits for a start date (Annex 6)."""
    member, scope = participant_of(resolution.case), MemberScope.load(resolution.terms)
    membership = _locked(member)
    _narrow(member, scope, clock.today())
    membership.scope = scope.dump()
    membership.save()
    terminals.provide_first(member, scope)
    agreements.end_outside(member, scope)


def end(resolution: Resolution, ending: Ending) -> None:
    """Cancel the member's orders and close all that hangs on its membership."""
    member = participant_of(resolution.case)
    membership = _locked(member)
    if membership.ended_on:
        return
    participants.withdraw(member, by=None, reason=str(resolution))
    ended_on = _day_due(resolution)
    _narrow(member, MemberScope(), ended_on)
    membership.ended_on, membership.ending = ended_on, ending
    membership.save()
    agreements.end_outside(member, MemberScope())
    terminals.take_back(member, last_day=ended_on - timedelta(days=1))
    for certificate in member.certificates.filter(ended_on=None):
        certificates.close(certificate, None)
    for client in member.clients.current():
        clients.end_access(client, by=None, reason=str(resolution))
    regulation_s.end_with_membership(member)
    member.algorithms.filter(ended_on=None).update(ended_on=clock.today())
    about = {"firm": member.organisation, "code": member.code}
    title = _("%(firm)s (%(code)s) is no longer a member") % about
    notices.publish(title, f"{resolution}.", source=resolution.basis)


def _locked(member: Participant) -> Membership:
    outbox.locked()
    return roll.membership_of(member)


def _day_due(resolution: Resolution) -> date:
    """Fees stop when the resolution was to take effect, even if the exchange was down then."""
    due_at = resolution.effects.aggregate(at=Max("due_at", default=clock.now()))["at"]
    day: date = due_at.astimezone(clock.WARSAW).date()
    return min(day, clock.today())


def _narrow(member: Participant, scope: MemberScope, since: date) -> None:
    later = member.scope_periods.filter(first_day__gt=since)
    periods = {since: roll.trading_scope(member, since)}
    periods |= {period.first_day: period.traded for period in later}
    for first_day, traded in periods.items():
        if not traded.within(scope):
            _set_period(member, first_day, traded & scope)


def _set_period(member: Participant, first_day: date, scope: MemberScope) -> None:
    member.scope_periods.update_or_create(first_day=first_day, defaults={"scope": scope.dump()})
    rights.set_scope(member, scope.for_the_gate(), first_day, by=None)


def _publish(resolution: Resolution, title: str) -> None:
    notices.publish(title, resolution.text, source=resolution.basis, resolution=resolution)
