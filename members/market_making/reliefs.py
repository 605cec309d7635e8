"""Stressed market conditions and exceptional circumstances (Detailed Rules II § 12 and § 13).

A relief starts when it is announced and is never backdated, so a day once measured stays right.
"""

from datetime import datetime, timedelta
from typing import Final

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.refusal import Forbidden, Refusal
from exchange.trading import participants
from exchange.trading.models import Instrument
from members import audience
from members.models import Agreement, Relief, ReliefKind

STRESS_LASTS: Final = timedelta(minutes=30)
STRESS_RULE: Final = "Detailed Rules Annex 10"
ANNOUNCED: Final = (ReliefKind.STRESS, ReliefKind.EXCEPTIONAL)
MAX_REPORTED_MINUTES: Final = 24 * 60
"""For longer, a market maker asks for an exemption."""
_EXCEPTIONAL_RULE: Final = "Detailed Rules II § 12"


def reliefs_for(user: User) -> QuerySet[Relief]:
    visible = Q(agreement=None) | Q(agreement__participant__in=audience.members_for(user))
    related = ("instrument", "agreement__participant", "agreement__instrument")
    return Relief.objects.filter(visible).select_related(*related)


def touching(agreement: Agreement) -> QuerySet[Relief]:
    general = Q(instrument=None) | Q(instrument=agreement.instrument_id)
    return Relief.objects.filter(Q(agreement=agreement) | Q(general, agreement=None))


@transaction.atomic
def announce(by: User, kind: str, reason: str, instrument: Instrument | None = None) -> Relief:
    """The chair's announcement. Exceptional circumstances last until `end`."""
    require_role(by, Role.CHAIR)
    if kind == ReliefKind.STRESS:
        if instrument is None:
            message = _("Stressed conditions are announced for one instrument.")
            raise Refusal("invalid", message, STRESS_RULE, field="instrument")
        return declare_stress(instrument, clock.now(), reason, by)
    relief = _create(by, ReliefKind.EXCEPTIONAL, reason, instrument=instrument)
    _publish(relief, _("Exceptional circumstances in %s: market makers need not quote"), by)
    return relief


def declare_stress(instrument: Instrument, at: datetime, reason: str, by: User | None) -> Relief:
    relief = Relief.objects.create(
        kind=ReliefKind.STRESS,
        instrument=instrument,
        starts_at=at,
        ends_at=at + STRESS_LASTS,
        reason=reason,
        source=STRESS_RULE,
        declared_by=by,
    )
    _publish(relief, _("Stressed market conditions in %s, for 30 minutes"), by)
    return relief


@transaction.atomic
def report(by: User, agreement: Agreement, reason: str, minutes: int) -> Relief:
    """A market maker's own exceptional circumstances, for as long as it says (§ 12(1)(3))."""
    if participants.supervised_by(by) != agreement.participant:
        raise Forbidden(_("This agreement is not your firm's."))
    if not agreement.is_active:
        raise Refusal("not_active", _("The agreement is not in force."))
    ends_at = clock.now() + timedelta(minutes=minutes)
    relief = _create(by, ReliefKind.EXCEPTIONAL, reason, agreement=agreement, ends_at=ends_at)
    title = _("A market maker cannot quote (%s)") % agreement
    audit.record(by, "relief.reported", title, subject=relief)
    staff = User.objects.with_role(Role.CHAIR, Role.LISTING_OFFICER)
    notices.notify(staff, title, reason, link=agreement.get_absolute_url())
    return relief


def may_end(user: User, relief: Relief) -> bool:
    if relief.kind != ReliefKind.EXCEPTIONAL or relief.has_ended:
        return False
    firm = relief.agreement.participant.organisation_id if relief.agreement else None
    own = firm == user.organisation_id and user.has_role(Role.SUPERVISING_BROKER)
    return own or user.has_role(Role.CHAIR)


@transaction.atomic
def end(by: User, relief: Relief) -> None:
    relief.refresh_from_db(from_queryset=Relief.objects.select_for_update())
    if not may_end(by, relief):
        raise Forbidden(_("This has ended already, or is not yours to end."))
    relief.ends_at = clock.now()
    relief.save()
    audit.record(by, "relief.ended", _("Ended exceptional circumstances."), subject=relief)
    if relief.agreement is None:
        _publish(relief, _("The exceptional circumstances in %s are over"), by)


def _create(by: User, kind: ReliefKind, reason: str, **about: object) -> Relief:
    return Relief.objects.create(
        kind=kind,
        starts_at=clock.now(),
        reason=reason,
        source=_EXCEPTIONAL_RULE,
        declared_by=by,
        **about,
    )


def _publish(relief: Relief, title: str, by: User | None) -> None:
    symbol = relief.instrument.symbol if relief.instrument else ""
    where = symbol or _("all instruments")
    notices.publish(title % where, relief.reason, by=by, source=relief.source, subject=symbol)
