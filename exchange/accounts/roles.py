"""Kinds of organisation, the roles that their people hold, and who hands those out."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _


class Kind(models.TextChoices):
    EXCHANGE = "exchange", _("Exchange")
    ISSUER = "issuer", _("Issuer")
    MEMBER = "member", _("Member firm")
    CLIENT = "client", _("Sponsored client")
    REGULATOR = "regulator", _("Supervisory authority")


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    LISTING_OFFICER = "listing_officer", _("Listing officer")
    BOARD_MEMBER = "board_member", _("Board member")
    CHAIR = "chair", _("Chair of the session")
    ISSUER_ADMIN = "issuer_admin", _("Issuer administrator")
    ISSUER_STAFF = "issuer_staff", _("Issuer staff")
    SUPERVISING_BROKER = "supervising_broker", _("Supervising broker")
    TRADER = "trader", _("Trader")
    CLIENT_BROKER = "client_broker", _("Client's broker")
    REGULATOR = "regulator", _("Regulator")


STAFF_ROLES = (Role.ADMINISTRATOR, Role.LISTING_OFFICER, Role.BOARD_MEMBER, Role.CHAIR)
ISSUER_ROLES = (Role.ISSUER_ADMIN, Role.ISSUER_STAFF)
MEMBER_ROLES = (Role.SUPERVISING_BROKER, Role.TRADER)
TRADING_ROLES = (*MEMBER_ROLES, Role.CLIENT_BROKER)
"""Who reaches order entry. A client's broker must see only the client's part of its member's."""

ROLES_OF: dict[str, tuple[Role, ...]] = {
    Kind.EXCHANGE: STAFF_ROLES,
    Kind.ISSUER: ISSUER_ROLES,
    Kind.MEMBER: MEMBER_ROLES,
    Kind.CLIENT: (Role.CLIENT_BROKER,),
    Kind.REGULATOR: (Role.REGULATOR,),
}

MANAGER_OF: dict[str, Role] = {
    Kind.EXCHANGE: Role.ADMINISTRATOR,
    Kind.ISSUER: Role.ISSUER_ADMIN,
    Kind.MEMBER: Role.SUPERVISING_BROKER,
}
"""The role that looks after an organisation's own people. A client's are its sponsor's charge."""

MANAGERS = tuple(MANAGER_OF.values())

SELF_REGISTERED = (Kind.ISSUER, Kind.MEMBER)
"""The kinds of organisation that can sign up by themselves."""

ENTERED = (Kind.MEMBER, Kind.ISSUER, Kind.REGULATOR)
"""The kinds of organisation that an administrator can enter."""

WITHOUT_LEI = (Kind.EXCHANGE, Kind.REGULATOR)
"""The kinds of organisation that need give no LEI."""

VERIFIERS = (Role.ADMINISTRATOR, Role.LISTING_OFFICER)
"""Who checks that an organisation is what it says it is."""

DUTIES = {
    Role.ADMINISTRATOR: _("Manages organisations and people, and reads the audit trail."),
    Role.LISTING_OFFICER: _("Verifies firms, reviews applications and drafts resolutions."),
    Role.BOARD_MEMBER: _("Reads the files on the agenda and votes on resolutions."),
    Role.CHAIR: _("Runs the trading session."),
    Role.ISSUER_ADMIN: _("Files for the issuer and manages its people."),
    Role.ISSUER_STAFF: _("Prepares and follows the issuer's filings."),
    Role.SUPERVISING_BROKER: _("Oversees the firm's orders and manages its traders."),
    Role.TRADER: _("Places orders in the firm's name."),
    Role.CLIENT_BROKER: _("Places a sponsored client's orders in its member's name."),
    Role.REGULATOR: _("Reads notices, alerts, ratios and order records, and changes nothing."),
}


def in_order(roles: Iterable[str]) -> list[Role]:
    held = set(roles)
    return [role for role in Role if role in held]


def in_words(roles: Iterable[str]) -> str:
    return ", ".join(str(role.label) for role in in_order(roles))
