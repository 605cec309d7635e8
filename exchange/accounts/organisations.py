"""Entering organisations, keeping their details and closing them."""

import re

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from stdnum import lei as lei_standard

from exchange import clock
from exchange.accounts import audit, authority, people
from exchange.accounts.access import require_role
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import WITHOUT_LEI, Kind, Role
from exchange.accounts.signals import announce_access_change, organisation_switched
from exchange.refusal import Forbidden, Refusal

DETAILS = ("name", "lei", "country", "address")


def checked_lei(typed: str) -> str:
    """A Legal Entity Identifier (ISO 17442) without spaces or dashes, in capitals."""
    lei: str = lei_standard.compact(people.one_line(typed))
    if not re.fullmatch("[0-9A-Z]{18}[0-9]{2}", lei):
        message = _("An LEI has 20 letters and digits, and the last two are digits.")
    elif not lei_standard.is_valid(lei):
        message = _("The LEI's check digits do not match. Look for a mistyped character.")
    else:
        return lei
    raise Refusal("invalid_lei", message, field="lei")


def store(organisation: Organisation, **details: str) -> Organisation:
    """Check and save an organisation. The caller has checked who may."""
    for name, value in details.items():
        setattr(organisation, name, people.one_line(value))
    if organisation.lei or organisation.kind not in WITHOUT_LEI:
        organisation.lei = checked_lei(organisation.lei)
    try:
        with transaction.atomic():
            organisation.save()
    except IntegrityError:
        message = _(
            "An organisation with this LEI is already registered. Ask its administrator for an "
            "invitation, or contact the exchange."
        )
        raise Refusal("lei_taken", message, field="lei") from None
    return organisation


@transaction.atomic
def enter(actor: User, kind: str, **details: str) -> Organisation:
    """Add an organisation. What the exchange enters itself needs no verifying."""
    require_role(actor, Role.ADMINISTRATOR)
    if kind == Kind.EXCHANGE:
        raise Refusal("one_exchange", _("There is only one exchange."), field="kind")
    organisation = store(Organisation(kind=kind, verified=True), **details)
    record(actor, "entered", _("Entered “%(name)s”."), organisation)
    return organisation


@transaction.atomic
def amend(actor: User, organisation: Organisation, **details: str) -> None:
    lock(organisation)
    if not authority.may_edit(actor, organisation):
        raise Forbidden(_("Ask the exchange to change these details."))
    before = details_of(organisation)
    if details_of(store(organisation, **details)) != before:
        record(
            actor, "amended", _("Changed the details of “%(name)s”."), organisation, before=before
        )


@transaction.atomic
def deactivate(actor: User, organisation: Organisation) -> None:
    """Shut all of an organisation's people out at once."""
    require_role(actor, Role.ADMINISTRATOR)
    lock(organisation)
    if organisation.kind == Kind.EXCHANGE:
        raise Refusal("one_exchange", _("The exchange itself cannot be deactivated."))
    if not organisation.verified:
        raise Refusal("not_verified", _("Decline the registration instead."))
    if organisation.is_active:
        close(actor, organisation)
        record(actor, "deactivated", _("Deactivated “%(name)s”."), organisation)


@transaction.atomic
def reactivate(actor: User, organisation: Organisation) -> None:
    require_role(actor, Role.ADMINISTRATOR)
    lock(organisation)
    if organisation.is_active:
        return
    if not organisation.verified:
        raise Refusal("declined", _("A declined registration stays closed. It can be made anew."))
    organisation.is_active = True
    store(organisation)
    organisation_switched.send(None, organisation=organisation, by=actor)
    _announce_to_clients(organisation)
    record(actor, "reactivated", _("Reactivated “%(name)s”."), organisation)


def close(actor: User, organisation: Organisation) -> None:
    organisation.is_active = False
    organisation.save(update_fields=["is_active"])
    organisation.invitations.filter(closed_at=None).update(closed_at=clock.now())
    for person in organisation.people.all():
        people.withdraw_credentials(actor, person)
    organisation_switched.send(None, organisation=organisation, by=actor)
    _announce_to_clients(organisation)


def _announce_to_clients(organisation: Organisation) -> None:
    clients = User.objects.filter(organisation__sponsor=organisation)
    announce_access_change(clients.values_list("pk", flat=True))


def details_of(organisation: Organisation) -> dict[str, str]:
    return {name: getattr(organisation, name) for name in DETAILS}


def lock(organisation: Organisation) -> None:
    organisation.refresh_from_db(from_queryset=Organisation.objects.select_for_update(no_key=True))


def record(
    actor: User | None, action: str, summary: str, organisation: Organisation, **details: object
) -> None:
    """Add to an organisation's history. `summary` may name it as %(name)s, and any detail."""
    details = {**details_of(organisation), **details}
    audit.record(
        actor,
        f"organisation.{action}",
        summary % details,
        subject=organisation,
        organisation=organisation,
        **details,
    )
