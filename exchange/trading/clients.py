"""Opening and ending a client's direct or sponsored access."""

from collections.abc import Iterable
from datetime import date
from typing import Final

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import Kind
from exchange.accounts.signals import announce_access_change
from exchange.engine.wire.fields import MAX_SHORT_CODE
from exchange.refusal import Refusal
from exchange.trading import outbox, rights
from exchange.trading.gate.permissions import ClientAccess, Scope
from exchange.trading.models import Client, Participant

FIRST_CODE: Final = 3
"""1 marks an aggregated order and 2 one that awaits allocation (Detailed Rules IV § 13(1b))."""


def check_new(member: Participant, code: int, lei: str, *, sponsored: bool) -> None:
    """Raise Refusal unless this client can have access under this short code."""
    rule = "Detailed Rules IV § 13(2c)"
    if not FIRST_CODE <= code <= MAX_SHORT_CODE:
        message = _("A client's short code is from %(least)s to %(most)s.")
        bounds = {"least": FIRST_CODE, "most": MAX_SHORT_CODE}
        raise Refusal("bad_short_code", message % bounds, rule, field="code")
    for other in member.clients.filter(code=code):
        if other.ended_on is None or other.lei != lei:
            message = _("The short code %(code)s belongs to “%(client)s”.")
            raise Refusal(
                "code_taken", message % {"code": code, "client": other}, rule, field="code"
            )
    if sponsored and member.clients.current().filter(lei=lei).exclude(organisation=None).exists():
        raise Refusal("already_sponsored", _("You already sponsor this client."), field="lei")


@transaction.atomic
def open_access(
    member: Participant,
    *,
    code: int,
    name: str,
    lei: str,
    first_day: date,
    by: User | None,
    sponsored: bool = False,
    address: str = "",
    country: str = "PL",
    markets: Iterable[str] = (),
    kinds: Iterable[str] = (),
    regulation_s: bool = False,
) -> Client:
    """A sponsored client becomes an organisation, whose people its member looks after."""
    outbox.locked()
    check_new(member, code, lei, sponsored=sponsored)
    client = Client(
        participant=member,
        code=code,
        name=name,
        lei=lei,
        first_day=first_day,
        markets=list(markets),
        kinds=list(kinds),
        regulation_s=regulation_s,
    )
    if sponsored:
        client.organisation, _created = Organisation.objects.update_or_create(
            kind=Kind.CLIENT,
            sponsor=member.organisation,
            lei=lei,
            defaults={"name": name, "address": address, "country": country, "verified": True},
        )
    client.save()
    _publish(client, by)
    _record(by, "client.opened", _("Gave %(client)s electronic access."), client)
    return client


@transaction.atomic
def set_regulation_s(client: Client, declared: bool, *, by: User | None) -> None:
    """Record whether the member holds the client's own declaration (Annexes 6a and 6b)."""
    _lock_current(client)
    client.regulation_s = declared
    client.save(update_fields=["regulation_s"])
    _publish(client, by)
    summary = (
        _("Recorded the Regulation S declaration of “%(client)s”.")
        if declared
        else _("Recorded that %(client)s has withdrawn its Regulation S declaration.")
    )
    _record(by, "client.regulation_s", summary, client)


@transaction.atomic
def end_access(client: Client, *, by: User | None, reason: str) -> None:
    """Remove the client's orders and take no more. Its people can still read what they did."""
    _lock_current(client)
    client.ended_on = clock.today()
    client.save(update_fields=["ended_on"])
    for key in (f"client:{client.pk}", f"limits:client:{client.pk}"):
        rights.revoke(client.participant, key, by=by, reason=reason)
    _announce(client)
    _record(by, "client.ended", _("Ended the access of “%(client)s”."), client, reason=reason)


def _lock_current(client: Client) -> None:
    outbox.locked()
    client.refresh_from_db()
    if client.ended_on:
        raise Refusal("access_ended", _("This client's access has ended."))


def _publish(client: Client, by: User | None) -> None:
    access = ClientAccess(
        rights.start_of(client.first_day),
        client=str(client.code),
        sponsored=client.is_sponsored,
        scope=Scope(tuple(client.markets), tuple(client.kinds)),
        regulation_s=client.regulation_s,
    )
    rights.put(client.participant, f"client:{client.pk}", access, by=by)
    _announce(client)


def _announce(client: Client) -> None:
    if client.organisation:
        announce_access_change(client.organisation.people.values_list("pk", flat=True))


def _record(by: User | None, action: str, summary: str, client: Client, **details: str) -> None:
    firm = client.participant.organisation
    audit.record(
        by, action, summary % {"client": client}, subject=client, organisation=firm, **details
    )
