"""Whose orders a person can stop."""

from collections import defaultdict

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.trading import stops
from exchange.trading.models import Client, Participant
from exchange.trading.stops import Target


def within_reach(actor: User) -> dict[Participant, list[Target]]:
    """By member: the member itself, its clients and its brokers, as far as each is in reach."""
    members = Participant.objects.select_related("organisation")
    clients = Client.objects.current()
    brokers = User.objects.with_role(Role.TRADER, Role.CLIENT_BROKER).select_related("organisation")
    firm, is_client = actor.organisation, actor.has_role(Role.CLIENT_BROKER)
    if is_client:
        members = members.filter(organisation=firm.sponsor_id)
        clients, brokers = clients.filter(organisation=firm), brokers.filter(organisation=firm)
    elif not actor.has_role(*stops.EXCHANGE_ROLES):
        members = members.filter(organisation=firm)
        clients = clients.filter(participant__organisation=firm)
        brokers = brokers.filter(organisation=firm) | brokers.filter(organisation__sponsor=firm)

    clients_of, brokers_of = defaultdict(list), defaultdict(list)
    for client in clients:
        clients_of[client.participant_id].append(client)
    for broker in brokers:
        brokers_of[broker.organisation.sponsor_id or broker.organisation_id].append(broker)
    return {
        member: [
            *([] if is_client else [member]),
            *clients_of[member.pk],
            *brokers_of[member.organisation_id],
        ]
        for member in members
    }


def key_of(target: Target) -> str:
    if isinstance(target, Participant):
        return f"member:{target.code}"
    return f"client:{target.pk}" if isinstance(target, Client) else f"broker:{target.pk}"


def by_key(reach: dict[Participant, list[Target]]) -> dict[str, Target]:
    return {key_of(target): target for targets in reach.values() for target in targets}
