"""Kill switches: stopping the orders of a member, a client or a broker (ATS Trading Rules § 21).

Each stop stands by itself, so lifting one never lifts another.
"""

from datetime import datetime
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
from exchange.engine.state.venue import NEVER
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook import times
from exchange.trading import outbox, participants, rights
from exchange.trading.gate.permissions import Bar
from exchange.trading.models import Client, Decision, Participant, Stop

RULE: Final = "ATS Trading Rules § 21"
EXCHANGE_ROLES: Final = (Role.CHAIR, Role.BOARD_MEMBER)
ROLES: Final = (*EXCHANGE_ROLES, Role.SUPERVISING_BROKER, Role.CLIENT_BROKER)
"""Who can stop orders. The others whom § 21(2) names ask the exchange, which records who asked."""

Target = Participant | Client | User


def visible_to(viewer: User) -> QuerySet[Stop]:
    stops = Stop.objects.select_related(
        "participant__organisation", "client", "broker", "placed_by", "lifted_by"
    )
    if viewer.has_role(*EXCHANGE_ROLES):
        return stops
    firm = viewer.organisation_id
    if viewer.has_role(Role.SUPERVISING_BROKER):
        return stops.filter(participant__organisation=firm)
    if viewer.has_role(Role.CLIENT_BROKER):
        return stops.filter(Q(client__organisation=firm) | Q(broker__organisation=firm))
    return stops.none()


@transaction.atomic
def place(
    actor: User,
    target: Target,
    *,
    reason: str = "",
    until: datetime | None = None,
    requester: str = "",
    cancel_orders: bool = True,
) -> tuple[Stop, Decision]:
    """Refuse the target's new orders and modifications, and cancel its resting orders.

    The exchange gives a reason and a period, and says who asked.
    """
    member = participants.member_of(target)
    level = _level_over(actor, target, member)
    assert member is not None
    by_exchange = level == Stop.Level.EXCHANGE
    if by_exchange:
        _check_exchange_terms(target, reason, until, requester)
    if until and until <= clock.now():
        raise Refusal("past", _("The end must be in the future."), field="until")
    if until and until.year > times.LAST_YEAR:
        message = _("The end must be in %d or earlier.") % times.LAST_YEAR
        raise Refusal("too_far", message, field="until")
    stop = Stop.objects.create(
        participant=member,
        client=target if isinstance(target, Client) else None,
        broker=target if isinstance(target, User) else None,
        level=level,
        requester=(requester or Stop.Requester.NOBODY) if by_exchange else "",
        reason=reason,
        cancels_orders=cancel_orders,
        placed_by=actor,
        until=until,
    )
    bar = Bar(
        until_ms=clock.to_ms(until) if until else NEVER,
        cause="exchange_stop" if by_exchange else "kill_switch",
        rule=RULE,
        client=str(stop.client.code) if stop.client else "",
        trader=str(stop.broker_id or ""),
        voids=cancel_orders,
    )
    decision = rights.put(member, f"stop:{stop.pk}", bar, by=actor, reason=reason)
    _tell(actor, "stop.placed", _("The orders of %(whose)s are stopped"), stop, reason)
    return stop, decision


def may_lift(actor: User, stop: Stop) -> bool:
    """Each lifts its own stops. A member also lifts its clients'."""
    if stop.level == Stop.Level.EXCHANGE:
        return actor.has_role(*EXCHANGE_ROLES)
    if actor.has_role(Role.SUPERVISING_BROKER):
        return actor.organisation_id == stop.participant.organisation_id
    own = stop.level == Stop.Level.CLIENT and actor.has_role(Role.CLIENT_BROKER)
    return own and actor.organisation_id == stop.placed_by.organisation_id


@transaction.atomic
def lift(actor: User, stop: Stop, reason: str = "") -> Decision:
    if not may_lift(actor, stop):
        message = {
            Stop.Level.EXCHANGE: _("Only the exchange can lift its own stop."),
            Stop.Level.MEMBER: _("Only the member's supervising broker can lift this stop."),
        }.get(Stop.Level(stop.level), _("Only the client or its member can lift this stop."))
        raise Forbidden(message, RULE)
    if stop.level == Stop.Level.EXCHANGE:
        _require_reason(reason)
    outbox.locked()
    stop.refresh_from_db()
    if not stop.is_in_force:
        raise Refusal("not_stopped", _("This stop has already ended."))
    stop.lifted_by, stop.lifted_at = actor, clock.now()
    stop.save(update_fields=["lifted_by", "lifted_at"])
    _tell(actor, "stop.lifted", _("A stop on the orders of %(whose)s is lifted"), stop, reason)
    return rights.revoke(stop.participant, f"stop:{stop.pk}", by=actor, reason=reason)


def _level_over(actor: User, target: Target, member: Participant | None) -> Stop.Level:
    require_role(actor, *ROLES)
    firm = actor.organisation_id
    if member and actor.has_role(*EXCHANGE_ROLES):
        return Stop.Level.EXCHANGE
    if member and actor.has_role(Role.SUPERVISING_BROKER) and member.organisation_id == firm:
        return Stop.Level.MEMBER
    if member and actor.has_role(Role.CLIENT_BROKER) and target.organisation_id == firm:
        return Stop.Level.CLIENT
    raise Forbidden(_("These orders are not yours to stop."), f"{RULE}(2)")


def _require_reason(reason: str) -> None:
    if not reason.strip():
        raise Refusal("no_reason", _("Give the reason."), f"{RULE}(2)", field="reason")


def _check_exchange_terms(
    target: Target, reason: str, until: datetime | None, requester: str
) -> None:
    _require_reason(reason)
    if until is None:
        message = _("The exchange stops orders for a set period. Give its end.")
        raise Refusal("no_period", message, f"{RULE}(1)", field="until")
    sponsored = isinstance(target, Client) and target.is_sponsored
    if requester == Stop.Requester.CLIENT and not sponsored:
        message = _("A sponsored client can ask only for its own orders to be stopped.")
        raise Refusal("not_entitled", message, f"{RULE}(2)(8)", field="requester")


def _tell(actor: User, action: str, title: str, stop: Stop, reason: str) -> None:
    """Write the audit trail, and tell the supervising brokers and whoever is stopped."""
    firm, title = stop.participant.organisation, title % {"whose": stop.whose}
    audit.record(actor, action, f"{title}.", subject=stop, organisation=firm, reason=reason)
    told = Q(organisation=firm, grants__role=Role.SUPERVISING_BROKER)
    if stop.broker_id:
        told |= Q(pk=stop.broker_id)
    elif stop.client is None:
        told |= Q(organisation=firm)
    elif stop.client.organisation_id:
        told |= Q(organisation=stop.client.organisation_id)
    people = User.objects.active().filter(told).exclude(pk=actor.pk).distinct()
    body = _("%(firm)s decided this.") % {"firm": actor.organisation}
    notices.notify(people, title, f"{body} {reason}".strip())
