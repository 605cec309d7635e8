from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts import authority, mail
from exchange.accounts.models import Grant, Invitation, Organisation, User
from exchange.accounts.roles import STAFF_ROLES, VERIFIERS, Kind, Role
from exchange.web.navigation import Link, Need, Section

LINKS = [
    Link(_("Your organisation"), "accounts:own-organisation", Section.ORGANISATION),
    Link(_("API keys"), "accounts:keys", Section.ORGANISATION),
    Link(_("Organisations"), "accounts:organisations", Section.ADMINISTRATION),
    Link(_("People"), "accounts:people", Section.ADMINISTRATION),
    Link(_("Audit trail"), "accounts:audit", Section.ADMINISTRATION),
    Link(_("REST API"), "api-docs", Section.REFERENCE),
]

_MAX_NEEDS = 100


def needs(user: User) -> Iterator[Need]:
    if mail.is_delivered() and not user.email_confirmed and not user.organisation.verified:
        yield Need(
            _("Confirm your e-mail address"),
            reverse("accounts:profile"),
            _("Open the link that we sent to %(email)s.") % {"email": user.email},
        )
    if user.has_role(*VERIFIERS):
        waiting = authority.visible_organisations(user).filter(is_active=True, verified=False)
        for organisation in waiting.order_by("pk")[:_MAX_NEEDS]:
            yield Need(
                _("Verify %(name)s") % {"name": organisation},
                organisation.get_absolute_url(),
                _("It cannot file until then."),
            )
    if user.has_role(Role.ADMINISTRATOR):
        yield from _setting_up(user.organisation)


def _setting_up(exchange: Organisation) -> Iterator[Need]:
    held = set(
        Grant.objects.filter(user__organisation=exchange, user__is_active=True).values_list(
            "role", flat=True
        )
    )
    for role in STAFF_ROLES:
        if role not in held:
            yield Need(
                _("Fill the role “%(role)s”") % {"role": role.label},
                reverse("accounts:invite", args=[exchange.pk], query={"roles": role.value}),
                _("Nobody at the exchange holds it yet."),
            )
    invited = Invitation.objects.filter(closed_at=None, expires_at__gt=clock.now())
    empty = Organisation.objects.filter(kind=Kind.MEMBER, is_active=True, people=None)
    for organisation in empty.exclude(pk__in=invited.values("organisation"))[:_MAX_NEEDS]:
        yield Need(
            _("Invite the first supervising broker of %(name)s") % {"name": organisation},
            reverse("accounts:invite", args=[organisation.pk]),
            _("Nobody can act for it yet."),
        )
