"""How people join an organisation that already exists."""

from collections.abc import Collection
from datetime import timedelta
from http import HTTPStatus

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit, authority, mail, people, tokens
from exchange.accounts.models import Invitation, Organisation, User
from exchange.accounts.roles import in_order
from exchange.refusal import Refusal

LIFETIME = timedelta(days=7)
MAX_OPEN_PER_ORGANISATION = 100


@transaction.atomic
def invite(
    actor: User, organisation: Organisation, email: str, roles: Collection[str]
) -> tuple[Invitation, str | None]:
    """Send an invitation, which replaces an earlier one to the same address.

    Where mail is not delivered, this also returns the link, for the inviter to pass on.
    """
    people.check_may_grant(actor, organisation, roles)
    if not roles:
        raise Refusal("no_role", _("Choose at least one role."), field="roles")
    if not organisation.verified or not organisation.is_active:
        message = _("Only an active organisation that the exchange has verified can invite people.")
        raise Refusal("not_verified", message)
    email = email.lower()
    people.check_address_is_free(email)
    waiting = organisation.invitations.filter(closed_at=None)
    waiting.filter(email=email).update(closed_at=clock.now())
    if waiting.count() >= MAX_OPEN_PER_ORGANISATION:
        message = _("%(limit)d invitations are open, which is the limit. Withdraw some first.")
        raise Refusal("too_many_invitations", message % {"limit": MAX_OPEN_PER_ORGANISATION})

    token = tokens.generate()
    invitation = Invitation.objects.create(
        organisation=organisation,
        email=email,
        roles=in_order(roles),
        digest=tokens.digest(token),
        invited_by=actor,
        expires_at=clock.now() + LIFETIME,
    )
    summary = _("Invited %(email)s as: %(roles)s.")
    _record(actor, "sent", summary % {"email": email, "roles": invitation.role_names}, invitation)
    link = reverse("accounts:join", args=[token])
    _send(invitation, link)
    return invitation, None if mail.is_delivered() else mail.absolute(link)


@transaction.atomic
def withdraw(actor: User, invitation: Invitation) -> None:
    people.check_may_grant(actor, invitation.organisation, ())
    if _close(invitation):
        summary = _("Withdrew the invitation to %(email)s.") % {"email": invitation.email}
        _record(actor, "withdrawn", summary, invitation)


def find(token: str) -> Invitation:
    """The invitation behind a link. It lapses with its sender's right to give those roles."""
    invitation = Invitation.objects.filter(digest=tokens.digest(token), closed_at=None).first()
    if invitation is None or invitation.has_expired or not invitation.organisation.is_active:
        raise _lapsed()
    grantable = authority.grantable_roles(invitation.invited_by, invitation.organisation)
    if not set(invitation.roles) <= set(grantable):
        raise _lapsed()
    return invitation


@transaction.atomic
def accept(token: str, *, name: str, password: str) -> User:
    invitation = find(token)
    if not _close(invitation):
        raise _lapsed()
    person = people.create(
        invitation.organisation,
        invitation.roles,
        email=invitation.email,
        name=name,
        password=password,
        email_confirmed=mail.is_delivered(),
    )
    summary = _("Accepted an invitation as: %(roles)s.") % {"roles": invitation.role_names}
    audit.record(person, "invitation.accepted", summary, subject=person)
    return person


def _send(invitation: Invitation, link: str) -> None:
    words = {
        "person": invitation.invited_by,
        "organisation": invitation.organisation,
        "roles": invitation.role_names,
        "days": LIFETIME.days,
    }
    text = _(
        "%(person)s invites you to act for %(organisation)s, as: %(roles)s.\n"
        "Open this link within %(days)d days to choose a password."
    )
    mail.send(
        invitation.email, _("An invitation from %(organisation)s") % words, text % words, link=link
    )


def _close(invitation: Invitation) -> bool:
    """Whether this call closed it. Of two at once, only one does."""
    still_open = Invitation.objects.filter(pk=invitation.pk, closed_at=None)
    return bool(still_open.update(closed_at=clock.now()))


def _lapsed() -> Refusal:
    message = _("This invitation was used, withdrawn or has expired. Ask its sender for a new one.")
    return Refusal("invitation_lapsed", message, status=HTTPStatus.GONE)


def _record(actor: User, action: str, summary: str, invitation: Invitation) -> None:
    audit.record(
        actor,
        f"invitation.{action}",
        summary,
        subject=invitation,
        organisation=invitation.organisation,
    )
