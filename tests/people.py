"""Organisations, people and their clients, for any test that has the database."""

from itertools import count

from django.test import Client
from rest_framework.test import APIClient

from exchange.accounts import keys
from exchange.accounts.demo import fictional_lei
from exchange.accounts.models import Grant, Organisation, User
from exchange.accounts.roles import ROLES_OF, Kind, Role

PASSWORD = "a long test password"
_numbers = count(1)


def organisation(kind=Kind.MEMBER, **fields):
    """A new verified organisation, or the one exchange."""
    if kind == Kind.EXCHANGE:
        defaults = {"name": "Test Exchange", "verified": True, **fields}
        return Organisation.objects.get_or_create(kind=kind, defaults=defaults)[0]
    number = next(_numbers)
    defaults = {"name": f"Test {kind} {number}", "lei": fictional_lei(f"T{number}")}
    return Organisation.objects.create(kind=kind, **{**defaults, "verified": True, **fields})


def user(*roles, of=None, **fields):
    """A person with these roles, in the organisation `of` or in a new one that suits them."""
    number = next(_numbers)
    of = of or organisation(next(kind for kind, held in ROLES_OF.items() if roles[0] in held))
    defaults = {
        "email": f"{roles[0]}.{number}@test.example",
        "name": f"{Role(roles[0]).label} {number}",
        "email_confirmed": True,
    }
    person = User(organisation=of, **{**defaults, **fields})
    person.set_password(PASSWORD)
    person.save()
    Grant.objects.bulk_create(Grant(user=person, role=role) for role in roles)
    return person


def signed_in(person):
    """A client for pages, with a session."""
    client = Client()
    client.force_login(person)
    return client


def api(person):
    """A client for the REST API, with a real key."""
    client = APIClient()
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {keys.issue(person, 'Test key')[1]}")
    return client
