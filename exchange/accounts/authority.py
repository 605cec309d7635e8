"""Who sees which organisations and people, and who may change what about them."""

from django.db.models import Q, QuerySet

from exchange.accounts.models import ApiKey, Invitation, Organisation, User
from exchange.accounts.roles import MANAGER_OF, ROLES_OF, SELF_REGISTERED, VERIFIERS, Kind, Role


def visible_organisations(viewer: User) -> QuerySet[Organisation]:
    if viewer.has_role(Role.ADMINISTRATOR):
        return Organisation.objects.all()
    own = Q(pk=viewer.organisation_id)
    if viewer.has_role(Role.SUPERVISING_BROKER):
        own |= Q(sponsor=viewer.organisation_id)
    verifies = viewer.has_role(*VERIFIERS)
    registrable = Q(kind__in=SELF_REGISTERED)
    return Organisation.objects.filter(own | registrable if verifies else own)


def visible_people(viewer: User) -> QuerySet[User]:
    people = User.objects.filter(organisation__in=visible_organisations(viewer))
    return people.select_related("organisation").prefetch_related("grants")


def managed_organisations(actor: User) -> QuerySet[Organisation]:
    if actor.has_role(Role.ADMINISTRATOR):
        return Organisation.objects.all()
    own = Organisation.objects.filter(
        Q(pk=actor.organisation_id) | Q(sponsor=actor.organisation_id)
    )
    return own if manages(actor, actor.organisation) else own.none()


def open_invitations(actor: User) -> QuerySet[Invitation]:
    return Invitation.objects.filter(organisation__in=managed_organisations(actor), closed_at=None)


def revocable_keys(actor: User) -> QuerySet[ApiKey]:
    """One's own keys, and those of the people whom one manages."""
    theirs = Q(user__organisation__in=managed_organisations(actor))
    return ApiKey.objects.filter(Q(user=actor) | theirs).select_related("user__organisation")


def manages(actor: User, organisation: Organisation) -> bool:
    return bool(grantable_roles(actor, organisation))


def grantable_roles(actor: User, organisation: Organisation) -> tuple[Role, ...]:
    """The roles that `actor` may give and take away in an organisation.

    The exchange names the person in charge of another organisation and leaves the rest to them.
    It alone enters and strikes supervising brokers. They in turn give their sponsored clients'
    brokers access (Detailed Rules III § 4(1)).
    """
    if organisation.kind == Kind.CLIENT:
        sponsors = actor.organisation_id == organisation.sponsor_id
        return ROLES_OF[Kind.CLIENT] if sponsors and actor.has_role(Role.SUPERVISING_BROKER) else ()
    if organisation.kind == Kind.REGULATOR:
        return ROLES_OF[Kind.REGULATOR] if actor.has_role(Role.ADMINISTRATOR) else ()
    manager = MANAGER_OF[organisation.kind]
    if actor.organisation_id != organisation.pk:
        return (manager,) if actor.has_role(Role.ADMINISTRATOR) else ()
    if not actor.has_role(manager):
        return ()
    return tuple(role for role in ROLES_OF[organisation.kind] if role != Role.SUPERVISING_BROKER)


def may_switch_access(actor: User, person: User) -> bool:
    """Whether `actor` may deactivate this person, or reactivate them."""
    if actor == person:
        return False
    if actor.has_role(Role.ADMINISTRATOR):
        return True
    grantable = grantable_roles(actor, person.organisation)
    return bool(grantable) and person.roles <= set(grantable) and not person.closed_by_exchange


def may_edit(actor: User, organisation: Organisation) -> bool:
    """Once the exchange has verified an organisation's details, only it changes them."""
    if actor.has_role(Role.ADMINISTRATOR):
        return True
    return manages(actor, organisation) and not organisation.verified
