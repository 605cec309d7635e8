"""The two ways in without an invitation: a firm signs up, and the first administrator."""

from allauth.account.models import EmailAddress
from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from exchange.accounts import audit, mail, organisations, people
from exchange.accounts.access import require_role
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import MANAGER_OF, VERIFIERS, Kind, Role
from exchange.refusal import Refusal


@transaction.atomic
def sign_up(
    *, full_name: str, email: str, password: str, kind: str = Kind.ISSUER, **details: str
) -> User:
    """Register an issuer or a would-be member. Its first person can prepare but not yet file."""
    firm = organisations.store(Organisation(kind=kind), **details)
    person = people.create(
        firm,
        [MANAGER_OF[kind]],
        email=email,
        name=full_name,
        password=password,
        email_confirmed=False,
    )
    organisations.record(person, "registered", _("Registered “%(name)s”."), firm)
    send_confirmation(person)
    mail.send(
        User.objects.with_role(*VERIFIERS),
        _("A firm is waiting for verification"),
        _("%(name)s has registered, with the LEI %(lei)s.") % organisations.details_of(firm),
        link=firm.get_absolute_url(),
    )
    return person


def send_confirmation(person: User) -> None:
    text = _(
        "This address was used to register a firm on Rynek. If that was you, open this link "
        "to confirm it. If not, do nothing."
    )
    link = reverse("accounts:confirm-email", args=[_confirmation_code(person)])
    mail.send(person, _("Confirm your e-mail address"), text, link=link)


@transaction.atomic
def confirm_email(person: User, code: str) -> None:
    """Needs the password as well as the mailbox, so a stranger's click confirms nothing."""
    if not constant_time_compare(code, _confirmation_code(person)):
        message = _("This link is incomplete, or is for another account than the one signed in.")
        raise Refusal("wrong_link", message)
    if not person.email_confirmed:
        person.email_confirmed = True
        person.save(update_fields=["email_confirmed"])
        summary = _("Confirmed the address %(email)s.") % {"email": person.email}
        audit.record(person, "person.email_confirmed", summary, subject=person)


def _confirmation_code(person: User) -> str:
    return signing.Signer(salt="confirm-email").signature(f"{person.pk}:{person.email}")


@transaction.atomic
def verify(actor: User, organisation: Organisation, *, name: str, lei: str) -> None:
    """Accept a registration. `name` and `lei` are those that the actor checked."""
    _check_undecided(actor, organisation)
    if (name, lei) != (organisation.name, organisation.lei):
        message = _("The registration now has another name or LEI. Check it again.")
        raise Refusal("details_changed", message)
    if mail.is_delivered() and not organisation.people.filter(email_confirmed=True).exists():
        message = _("The person who registered has not yet confirmed their e-mail address.")
        raise Refusal("email_unconfirmed", message)
    organisation.verified = True
    organisation.save(update_fields=["verified"])
    organisations.record(actor, "verified", _("Verified “%(name)s”."), organisation)
    mail.send(
        organisation.people.all(),
        _("%(name)s is verified") % {"name": organisation},
        _("You can now file with the exchange and invite your colleagues."),
        link=reverse("home"),
    )


@transaction.atomic
def decline(actor: User, organisation: Organisation, reason: str) -> None:
    """Close a registration, and free its LEI and its e-mail address for a true one."""
    _check_undecided(actor, organisation)
    registrants = list(organisation.people.all())
    addresses = [person.email for person in registrants]
    organisations.close(actor, organisation)
    EmailAddress.objects.filter(user__in=registrants).delete()
    for person in registrants:
        person.email = f"declined-{person.pk}@closed.invalid"
        person.save(update_fields=["email"])
    summary = _("Declined the registration of %(name)s: %(reason)s")
    organisations.record(actor, "declined", summary, organisation, reason=reason, emails=addresses)
    is_member = organisation.kind == Kind.MEMBER
    text = _("The exchange has declined your registration:\n\n%(reason)s\n\nYou can register anew.")
    mail.send(
        addresses,
        _("Your registration was declined"),
        text % {"reason": reason},
        link=reverse("accounts:sign-up-member" if is_member else "accounts:sign-up"),
    )


def _check_undecided(actor: User, organisation: Organisation) -> None:
    require_role(actor, *VERIFIERS)
    organisations.lock(organisation)
    if not organisation.awaits_verification:
        raise Refusal("already_decided", _("This registration has already been decided."))


@transaction.atomic
def create_administrator(*, email: str, name: str, password: str, exchange_name: str) -> User:
    """Add an administrator, and with the first one the exchange itself."""
    exchange, _created = Organisation.objects.get_or_create(
        kind=Kind.EXCHANGE, defaults={"name": people.one_line(exchange_name), "verified": True}
    )
    person = people.create(
        exchange,
        [Role.ADMINISTRATOR],
        email=email,
        name=name,
        password=password,
        email_confirmed=True,
    )
    summary = _("Made %(person)s an administrator, from the command line.") % {"person": person}
    audit.record(None, "person.created", summary, subject=person, organisation=exchange)
    return person
