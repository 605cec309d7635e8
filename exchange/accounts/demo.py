"""The demo's fictional firms, and an account for each role."""

from typing import NamedTuple

from django.db import transaction
from stdnum.iso7064 import mod_97_10

from exchange.accounts import keys
from exchange.accounts.models import Grant, Organisation, User
from exchange.accounts.roles import Kind, Role


class Account(NamedTuple):
    name: str
    organisation: str
    role: Role


ORGANISATIONS = {
    "exchange": (Kind.EXCHANGE, "Rynek Demo Exchange"),
    "member_a": (Kind.MEMBER, "Imaginary Securities S.A."),
    "member_b": (Kind.MEMBER, "Pretend Brokerage S.A."),
    "client_a": (Kind.CLIENT, "Hypothetical Capital S.A."),
    "client_b": (Kind.CLIENT, "Unreal Trading S.A."),
    "issuer_a": (Kind.ISSUER, "Fictional Foods S.A."),
    "issuer_b": (Kind.ISSUER, "Make-Believe Energy S.A."),
    "regulator": (Kind.REGULATOR, "Notional Supervision Authority"),
}
SPONSORS = {"client_a": "member_a", "client_b": "member_b"}

ACCOUNTS = {
    "trader_a": Account("Trader A", "member_a", Role.TRADER),
    "trader_b": Account("Trader B", "member_b", Role.TRADER),
    "supervisor_a": Account("Supervising broker A", "member_a", Role.SUPERVISING_BROKER),
    "supervisor_b": Account("Supervising broker B", "member_b", Role.SUPERVISING_BROKER),
    "client_a": Account("Sponsored client A", "client_a", Role.CLIENT_BROKER),
    "client_b": Account("Sponsored client B", "client_b", Role.CLIENT_BROKER),
    "issuer_a": Account("Issuer A", "issuer_a", Role.ISSUER_ADMIN),
    "issuer_b": Account("Issuer B", "issuer_b", Role.ISSUER_ADMIN),
    "officer": Account("Listing officer", "exchange", Role.LISTING_OFFICER),
    "chair": Account("Chair of the session", "exchange", Role.CHAIR),
    "board_1": Account("Board member 1", "exchange", Role.BOARD_MEMBER),
    "board_2": Account("Board member 2", "exchange", Role.BOARD_MEMBER),
    "board_3": Account("Board member 3", "exchange", Role.BOARD_MEMBER),
    "admin": Account("Administrator", "exchange", Role.ADMINISTRATOR),
    "regulator": Account("Regulator", "regulator", Role.REGULATOR),
}


def fictional_lei(label: str) -> str:
    """An LEI with good check digits, under a prefix that no issuer of LEIs has."""
    body = "DEMO00" + "".join(filter(str.isalnum, label.upper()))[-12:].rjust(12, "0")
    return f"{body}{mod_97_10.calc_check_digits(body)}"


def address_of(name: str) -> str:
    return f"{name}@demo.example"


@transaction.atomic
def seed() -> None:
    """Add whichever demo firms and accounts are missing. The accounts have no password."""
    for name, account in ACCOUNTS.items():
        if User.objects.filter(email=address_of(name)).exists():
            continue
        user = User(
            email=address_of(name),
            name=account.name,
            email_confirmed=True,
            organisation=demo_organisation(account.organisation),
        )
        user.set_unusable_password()
        user.save()
        Grant.objects.create(user=user, role=account.role)


def demo_organisation(label: str) -> Organisation:
    kind, name = ORGANISATIONS[label]
    identity = {} if kind == Kind.EXCHANGE else {"lei": fictional_lei(label)}
    defaults = {"name": name, "verified": True, "address": "1 Example Street, 00-000 Warsaw"}
    sponsor = demo_organisation(SPONSORS[label]) if label in SPONSORS else None
    return Organisation.objects.get_or_create(
        kind=kind, sponsor=sponsor, **identity, defaults=defaults
    )[0]


def demo_user(name: str) -> User:
    return User.objects.select_related("organisation").get(email=address_of(name))


@transaction.atomic
def issue_demo_keys() -> dict[str, str]:
    """A new API key for each demo account. It replaces the one that an earlier call issued."""
    issued = {}
    for name in ACCOUNTS:
        user = demo_user(name)
        for earlier in user.api_keys.filter(name="Demo key", revoked_at=None):
            keys.revoke(earlier, by=None)
        issued[name] = keys.issue(user, "Demo key")[1]
    return issued


def accounts() -> dict[str, User]:
    """The demo accounts that can sign in, by name."""
    names = {address_of(name): name for name in ACCOUNTS}
    found = User.objects.active().filter(email__in=names).select_related("organisation")
    return {names[user.email]: user for user in found.order_by("pk")}
