"""Telling the gate what a member may do. Each call holds once its transaction commits.

Days are inclusive, and None leaves that end open. The gate itself waits for a date, so call these
when the decision is made. Calling one again with the same key replaces the earlier call. Callers
check who may, and write the audit trail.
"""

from collections.abc import Iterable
from datetime import date, timedelta

from exchange import clock
from exchange.accounts.models import User
from exchange.engine.state.venue import NEVER
from exchange.rulebook import times
from exchange.rulebook.vocabulary import Account
from exchange.trading import outbox
from exchange.trading.gate import permissions
from exchange.trading.gate.permissions import EVERYTHING, Permission, Scope, SetPermission
from exchange.trading.models import Decision, Participant

__all__ = [
    "EVERYTHING",
    "Scope",
    "allow_regulation_s",
    "appoint",
    "entitle",
    "put",
    "revoke",
    "set_scope",
    "start_of",
    "suspend",
]


def set_scope(
    member: Participant, scopes: Iterable[Scope], first_day: date | None, *, by: User | None
) -> None:
    """From that day, or from now, the member may trade this and nothing else.

    Resting orders outside it are then removed. From its first scope on, a member's brokers need
    `entitle` for BondSpot.
    """
    from_ms = max(start_of(first_day), clock.now_ms())
    put(member, f"scope:{from_ms}", permissions.Admission(from_ms, scopes=tuple(scopes)), by=by)


def suspend(
    member: Participant,
    key: str,
    *,
    rule: str,
    by: User | None,
    scopes: Iterable[Scope] = (EVERYTHING,),
    first_day: date | None = None,
    last_day: date | None = None,
    broker: User | None = None,
    void_orders: bool = True,
) -> None:
    """Refuse the member's orders in some scopes, or only one broker's, citing `rule`."""
    bar = permissions.Bar(
        *_period(first_day, last_day),
        cause="suspended",
        rule=rule,
        scopes=tuple(scopes),
        trader=str(broker.pk) if broker else "",
        voids=void_orders,
    )
    put(member, key, bar, by=by)


def appoint(
    member: Participant,
    key: str,
    symbol: str,
    account: Account,
    *,
    by: User | None,
    first_day: date | None = None,
    last_day: date | None = None,
) -> None:
    """Let it use a market maker's account type. Such orders lapse with the agreement."""
    put(member, key, permissions.Appointment(*_period(first_day, last_day), symbol, account), by=by)


def entitle(
    member: Participant,
    key: str,
    broker: User,
    *,
    by: User | None,
    first_day: date | None = None,
    last_day: date | None = None,
) -> None:
    """Let a broker enter and modify orders on BondSpot."""
    put(member, key, permissions.Entitlement(*_period(first_day, last_day), str(broker.pk)), by=by)


def allow_regulation_s(member: Participant, key: str, first_day: date, *, by: User | None) -> None:
    put(member, key, permissions.RegulationS(start_of(first_day)), by=by)


def revoke(member: Participant, key: str, *, by: User | None, reason: str = "") -> Decision:
    """End a suspension, an appointment or any other entry now. An unknown key does nothing."""
    return outbox.decide(SetPermission(member.code, key, None), by, reason)


def put(
    member: Participant, key: str, permission: Permission, *, by: User | None, reason: str = ""
) -> Decision:
    return outbox.decide(SetPermission(member.code, key, permission), by, reason)


def start_of(day: date | None) -> int:
    return times.at(day) if day else 0


def _period(first_day: date | None, last_day: date | None) -> tuple[int, int]:
    return start_of(first_day), times.at(last_day + timedelta(days=1)) if last_day else NEVER
