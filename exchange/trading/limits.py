"""The pre-trade limits that a supervising broker sets for a client or a broker."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Final, cast

import redis
from django.db import transaction
from django.utils.translation import gettext as _
from msgspec import msgpack

from exchange import bus
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.refusal import Forbidden, Refusal
from exchange.trading import outbox, participants, rights
from exchange.trading.gate.permissions import Limits
from exchange.trading.gate.usage import HOME_CURRENCY, Party
from exchange.trading.models import Client, Instrument, OrderLimits, Participant
from exchange.trading.protocol import keys

FIGURES: Final = ("order_qty", "order_value", "daily_value", "messages_a_second")
MAX_MESSAGES_A_SECOND: Final = 10_000


def set_limits(
    actor: User,
    whose: Client | User,
    figures: Mapping[str, int | None],
    rates: Mapping[str, int] | None = None,
) -> OrderLimits:
    """Replace all of FIGURES. Values and rates are scaled. Resting orders stay."""
    member = participants.supervised_by(actor)
    if not participants.acts_for(whose, member):
        raise Forbidden(_("You can set limits only for your own firm's clients and brokers."))
    return store(member, whose, figures, rates or {}, by=actor)


@transaction.atomic
def store(
    member: Participant,
    whose: Client | User,
    figures: Mapping[str, int | None],
    rates: Mapping[str, int],
    *,
    by: User | None,
) -> OrderLimits:
    """`set_limits`, for a caller that has checked who may."""
    outbox.locked()
    chosen = {name: figures.get(name) for name in FIGURES}
    if isinstance(whose, Client):
        _check_client(whose, chosen)
    kind = "client" if isinstance(whose, Client) else "broker"
    owner: dict[str, Any] = {kind: whose}
    row, _created = OrderLimits.objects.update_or_create(
        {"participant": member, "rates": dict(rates), **chosen}, **owner
    )
    _member, client, trader = party_of(member, whose)
    limits = Limits(
        client=client,
        trader=trader,
        order_qty=row.order_qty,
        order_value=row.order_value,
        daily_value=row.daily_value,
        messages_a_second=row.messages_a_second,
        rates=row.rates,
    )
    rights.put(member, f"limits:{kind}:{whose.pk}", limits, by=by)
    summary = _("Set the order limits of “%(whose)s”.") % {"whose": whose}
    firm = member.organisation
    audit.record(
        by, "limits.set", summary, subject=whose, organisation=firm, rates=row.rates, **chosen
    )
    return row


def party_of(member: Participant, whose: Client | User) -> Party:
    if isinstance(whose, Client):
        return member.code, str(whose.code), ""
    return member.code, "", str(whose.pk)


def values_today() -> dict[Party, int] | None:
    """What each party with limits has used, as of the worker's last second. None if unknown."""
    with suppress(redis.RedisError):
        if stored := cast(bytes | None, bus.connection().get(keys.values_today)):
            return dict(msgpack.decode(stored, type=list[tuple[Party, int]]))
    return None


def foreign_currencies() -> list[str]:
    """Those of the listed instruments, each of which needs a rate under a limit on value."""
    found = Instrument.objects.listed().exclude(currency=HOME_CURRENCY)
    return list(found.order_by("currency").values_list("currency", flat=True).distinct())


def _check_client(client: Client, figures: Mapping[str, int | None]) -> None:
    client.refresh_from_db(fields=["ended_on"])
    if client.ended_on:
        raise Refusal("access_ended", _("This client's access has ended."))
    for name, figure in figures.items():
        if figure is None and client.is_sponsored:
            message = _("A sponsored client must have every limit.")
            raise Refusal("limit_required", message, "ATS Trading Rules § 20(2)", field=name)
