"""Who sees which clients, limits and orders, and what a supervising broker does to a client."""

from typing import Any, Final, NamedTuple, TypeVar

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Forbidden
from exchange.trading import clients, limits, participants
from exchange.trading.models import Client, Order, OrderLimits, Participant, Stop
from members import audience

LIVE: Final = (Order.Status.OPEN, Order.Status.HELD)
_M = TypeVar("_M", bound=Model)


class Allowance(NamedTuple):
    """A client or a broker, with its limits and what it has used of them."""

    whose: Client | User
    limits: OrderLimits | None
    used_today: int | None
    stopped: bool

    @property
    def kind(self) -> str:
        return "client" if isinstance(self.whose, Client) else "broker"


def visible(viewer: User, rows: QuerySet[_M]) -> QuerySet[_M]:
    """Of rows that belong to participants, all for staff, and its own firm's for anybody else."""
    members = audience.members_for(viewer)
    return rows.select_related("participant__organisation").filter(participant__in=members)


def clients_for(viewer: User) -> QuerySet[Client]:
    if viewer.has_role(Role.CLIENT_BROKER):
        return Client.objects.filter(organisation=viewer.organisation_id)
    return visible(viewer, Client.objects.all())


def everybody_of(member: Participant) -> list[Client | User]:
    return [*member.clients.current(), *participants.brokers_of(member)]


def allowances(member: Participant, of: list[Client | User]) -> list[Allowance]:
    rows = {
        (row.client_id, row.broker_id): row
        for row in OrderLimits.objects.filter(participant=member)
    }
    stopped = set(
        Stop.objects.in_force().filter(participant=member).values_list("client", "broker")
    )
    used = limits.values_today()
    found = []
    for whose in of:
        key: Any = (whose.pk, None) if isinstance(whose, Client) else (None, whose.pk)
        row = rows.get(key)
        value = used.get(limits.party_of(member, whose), 0) if row and used is not None else None
        found.append(Allowance(whose, row, value, not stopped.isdisjoint([key, (None, None)])))
    return found


def end_access(actor: User, client: Client, reason: str) -> None:
    _require_sponsor(actor, client)
    clients.end_access(client, by=actor, reason=reason)


def set_regulation_s(actor: User, client: Client, declared: bool) -> None:
    _require_sponsor(actor, client)
    clients.set_regulation_s(client, declared, by=actor)


def _require_sponsor(actor: User, client: Client) -> None:
    if participants.supervised_by(actor) != client.participant:
        raise Forbidden(_("This is not your firm's client."))
