"""Opening accounts, changing their roles and closing them."""

from collections.abc import Collection, Iterable

from allauth.mfa.models import Authenticator
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils.translation import gettext as _

from exchange.accounts import audit, authority, keys, mail
from exchange.accounts.access import require_role
from exchange.accounts.models import Grant, Organisation, User
from exchange.accounts.roles import MANAGER_OF, Role, in_order, in_words
from exchange.accounts.signals import announce_access_change
from exchange.refusal import Forbidden, Refusal


def one_line(text: str) -> str:
    return " ".join(text.split())


def check_address_is_free(email: str) -> None:
    if User.objects.filter(email=email.lower()).exists():
        raise _address_taken()


def _address_taken() -> Refusal:
    return Refusal("email_taken", _("This address already has an account."), field="email")


@transaction.atomic
def create(
    organisation: Organisation,
    roles: Iterable[str],
    *,
    email: str,
    name: str,
    password: str,
    email_confirmed: bool,
) -> User:
    """Open an account. The caller has checked who may, and writes the audit trail."""
    person = User(
        organisation=organisation,
        email=email.lower(),
        name=one_line(name),
        email_confirmed=email_confirmed,
    )
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise Refusal("weak_password", " ".join(error.messages), field="password") from None
    person.set_password(password)
    try:
        person.save()
    except IntegrityError:
        raise _address_taken() from None
    Grant.objects.bulk_create(Grant(user=person, role=role) for role in in_order(roles))
    return person


@transaction.atomic
def rename(person: User, name: str) -> None:
    old_name, person.name = person.name, one_line(name)
    if person.name != old_name:
        person.save(update_fields=["name"])
        summary = _("Changed their name from %(old)s to %(new)s.")
        _record(person, "renamed", summary % {"old": old_name, "new": person.name}, person)


def check_may_grant(actor: User, organisation: Organisation, roles: Collection[str]) -> None:
    grantable = authority.grantable_roles(actor, organisation)
    if not grantable:
        raise Forbidden(_("You do not manage this organisation's people."))
    if beyond := set(roles) - set(grantable):
        message = _("You cannot give or take away here: %(roles)s.")
        raise Forbidden(message % {"roles": in_words(beyond)})


@transaction.atomic
def set_roles(actor: User, person: User, roles: Collection[str]) -> None:
    """Make these the person's roles. Each one added or removed must be the actor's to grant."""
    _lock(actor, person)
    added, removed = set(roles) - person.roles, person.roles - set(roles)
    check_may_grant(actor, person.organisation, added | removed)
    if not roles:
        message = _("Choose at least one role, or deactivate the account instead.")
        raise Refusal("no_role", message, field="roles")
    if not added and not removed:
        return
    person.grants.filter(role__in=removed).delete()
    Grant.objects.bulk_create(Grant(user=person, role=role) for role in added)
    _check_somebody_is_in_charge(actor, person.organisation)
    summary = _("Changed the roles of %(person)s from %(old)s to %(new)s.")
    words = {"person": person, "old": person.role_names, "new": in_words(roles)}
    _record(actor, "roles_changed", summary % words, person, roles=in_order(roles))
    person.refresh_from_db()
    announce_access_change([person.pk])


@transaction.atomic
def deactivate(actor: User, person: User) -> None:
    """Shut a person out at once. Their sessions and keys do not come back with reactivation."""
    _check_may_switch(actor, person)
    by_exchange = actor.is_exchange_staff and not person.is_exchange_staff
    if not person.is_active and (person.closed_by_exchange or not by_exchange):
        return
    person.is_active, person.closed_by_exchange = False, by_exchange
    person.save(update_fields=["is_active", "closed_by_exchange"])
    _record(actor, "deactivated", _("Deactivated %(person)s.") % {"person": person}, person)
    withdraw_credentials(actor, person)


@transaction.atomic
def reactivate(actor: User, person: User) -> None:
    _check_may_switch(actor, person)
    if not person.is_active:
        person.is_active, person.closed_by_exchange = True, False
        person.save(update_fields=["is_active", "closed_by_exchange"])
        _record(actor, "reactivated", _("Reactivated %(person)s.") % {"person": person}, person)


def withdraw_credentials(actor: User, person: User) -> None:
    for key in person.api_keys.filter(revoked_at=None):
        keys.revoke(key, by=actor)
    _end_sessions(person)


@transaction.atomic
def sign_out_everywhere(person: User) -> None:
    _end_sessions(person)
    _record(person, "sessions_ended", _("Signed out of every other browser."), person)


def has_second_factor(person: User) -> bool:
    return bool(Authenticator.objects.filter(user=person).exists())


@transaction.atomic
def remove_second_factor(actor: User, person: User) -> None:
    """Let in, by password alone, somebody who has lost their device and recovery codes."""
    require_role(actor, Role.ADMINISTRATOR)
    if actor == person:
        raise Forbidden(_("Change your own two-factor sign-in on the page of your account."))
    if Authenticator.objects.filter(user=person).delete()[0]:
        summary = _("Turned off two-factor sign-in for %(person)s.") % {"person": person}
        _record(actor, "second_factor_removed", summary, person)
        text = _(
            "The exchange has turned off two-factor sign-in for your account. Set it up again."
        )
        mail.send(person, _("Two-factor sign-in is off"), text, link="/account/")


def _end_sessions(person: User) -> None:
    User.objects.filter(pk=person.pk).update(session_epoch=F("session_epoch") + 1)
    person.refresh_from_db(fields=["session_epoch"])
    announce_access_change([person.pk])


def _lock(actor: User, person: User) -> None:
    """Take changes to an organisation's people in turn, so that two cannot remove each other."""
    Organisation.objects.select_for_update(no_key=True).get(pk=person.organisation_id)
    actor.refresh_from_db()
    person.refresh_from_db()


def _check_may_switch(actor: User, person: User) -> None:
    _lock(actor, person)
    if actor == person:
        raise Forbidden(_("You cannot deactivate your own account. Ask a colleague."))
    if not authority.may_switch_access(actor, person):
        raise Forbidden(_("This account is not yours to deactivate or reactivate."))


def _check_somebody_is_in_charge(actor: User, organisation: Organisation) -> None:
    """An organisation cannot lock itself out. The exchange can always name somebody new."""
    if actor.organisation_id != organisation.pk:
        return
    manager = MANAGER_OF[organisation.kind]
    remaining = User.objects.with_role(manager).filter(organisation=organisation)
    if not remaining.exists():
        message = _("Give the role “%(role)s” to somebody else first. Nobody else holds it.")
        raise Refusal("last_manager", message % {"role": manager.label}, field="roles")


def _record(actor: User, action: str, summary: str, person: User, **details: object) -> None:
    audit.record(
        actor,
        f"person.{action}",
        summary,
        subject=person,
        organisation=person.organisation,
        **details,
    )
