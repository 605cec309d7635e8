"""Every outside role against every route, in the demo, looking for one member's own business.

tests/members/access/test_live.py does the same for the sockets.
"""

import io
import re
import zipfile
from collections import defaultdict
from itertools import product

import pytest
from django.apps import apps
from django.urls import reverse

from exchange.accounts import invitations, keys
from exchange.accounts.demo import demo_user
from exchange.accounts.models import AuditEntry
from exchange.accounts.roles import Role
from exchange.board.models import Case
from exchange.discovery import discover
from exchange.trading import stops
from exchange.trading.models import Decision
from members.codes import providing
from members.codes.mappings import checked
from tests import people
from tests.members.access.conftest import floor as floor
from tests.members.access.floor import Desk
from tests.trading.conftest import rig as rig
from tests.web.routes import routes

pytestmark = pytest.mark.django_db(databases="__all__")

OUTSIDERS = ("trader_b", "supervisor_b", "client_b", "issuer_a", "client_a")
CLIENTS_OWN = {"Hypothetical Capital", "Sponsored client A", "client_a@", "private-client-order"}
SECRETS = {
    *CLIENTS_OWN,
    *("Trader A", "trader_a@", "supervisor_a@", "Notional Asset", "private-member-order"),
    *("private-reason", "private-key", "private-invitee"),
}
LONG_CODE = "PRIVATE-ALGORITHM"
OWNING_APPS = ("board", "members")
SAMPLE = re.compile(r"(?<=/)1(?=/|\.)")


class Visitor:
    def __init__(self, name):
        self.name, self.user = name, demo_user(name)
        self.pages, self.api = people.signed_in(self.user), people.api(self.user)

    def may_try(self, route):
        """tests/web/test_routes.py shows that a page refuses the roles that it does not name."""
        return not self.user.roles.isdisjoint(getattr(route.view, "roles", Role))

    def request(self, method, route, path, **headers):
        client = self.api if route.is_endpoint else self.pages
        return client.generic(method, path, headers=headers)


def text_of(response):
    content = response.getvalue()
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as workbook:
            content = b"".join(map(workbook.read, workbook.namelist()))
    return content.decode(errors="replace")


@pytest.fixture
def owner(floor):
    """The first demo member's supervising broker, with orders, a trade, a stop and more to hide."""
    for module in discover("demo"):
        module.seed()
    owner, trader = Visitor("supervisor_a"), demo_user("trader_a")
    Desk(floor, trader).enter("sell", id="private-member-order")
    Desk(floor, demo_user("trader_b")).enter(qty=1)
    Desk(floor, demo_user("client_a")).enter(id="private-client-order", qty=1)
    stops.place(owner.user, trader, reason="private-reason", cancel_orders=False)
    keys.issue(trader, "private-key")
    providing.provide(owner.user, [checked(4001, "algorithm", LONG_CODE)])
    invitations.invite(owner.user, trader.organisation, "private-invitee@a.example", [Role.TRADER])
    floor.turn()
    floor.project()
    return owner


def keys_of_records(firm):
    """The keys of the firm's latest record of each kind, and of those that have no page."""
    member, trader = firm.participant, demo_user("trader_a")
    case = Case.objects.filter(organisation=firm, procedure_key="members.sponsored_access").get()
    rows = [firm, member, trader, case, case.resolution, member.clients.first()]
    for model, each in product(apps.get_models(), (firm, member, trader, case)):
        for field in model._meta.fields:
            if field.related_model is type(each) and model._meta.app_label in OWNING_APPS:
                rows.append(model.objects.filter(**{field.name: each}).order_by("pk").last())
    pageless = (trader, trader.api_keys.last(), firm.invitations.last(), member.stops.last())
    return (
        sorted({str(row.pk) for row in rows if row} | {member.code, "private-member-order"}),
        {str(row.pk) for row in (*pageless, member.clients.first())},
    )


def addresses(owner):
    """Each route with its paths. One that names a record gets keys that the owner can open."""
    (candidates, pageless), families = keys_of_records(owner.user.organisation), defaultdict(list)
    for route in routes():
        if route.path.startswith(("/accounts/", "/demo/", "/api/schema/", "/healthz")):
            continue  # signing in, and what describes the exchange itself
        if SAMPLE.search(route.path):
            families[SAMPLE.split(route.path)[0]].append(route)
        else:
            yield route, route.path
    for family in families.values():
        first = min(family, key=lambda route: len(route.path))

        def status(key, route=first):
            path = SAMPLE.sub(key, route.path, 1)
            return owner.request("GET", route, path, hx_request="true").status_code

        if status("1") in (403, 405):
            chosen = pageless if owner.may_try(first) else ["1"]
        else:
            opened = [key for key in candidates if status(key) == 200] or ["1"]
            chosen = opened[-1:] if len(family) > 8 else {opened[0], opened[-1]}
        for route, key in product(family, chosen):
            yield route, SAMPLE.sub(key, route.path, 1)


def test_no_outsider_sees_or_changes_anything_of_a_members(owner):
    firm, tried = owner.user.organisation, list(addresses(owner))
    shown = "".join(
        text_of(owner.request("GET", *each)) for each in tried if owner.may_try(each[0])
    )
    assert {secret for secret in SECRETS if secret not in shown} == set()
    assert LONG_CODE not in shown  # it takes a logged reading

    def traces():
        decisions = Decision.objects.filter(action="permission")
        own = [each.pk for each in decisions if each.command.member == firm.participant.code]
        return own, AuditEntry.objects.filter(organisation=firm).count()

    before, leaks = traces(), set()
    for visitor in map(Visitor, OUTSIDERS):
        hidden = SECRETS - CLIENTS_OWN if visitor.name == "client_a" else SECRETS
        hidden = hidden | {LONG_CODE}
        for route, path in tried:
            if not visitor.may_try(route):
                continue
            changes = ["POST", "PUT", "PATCH", "DELETE"] if route.is_endpoint else ["POST"]
            for method in ["GET", *(changes if SAMPLE.search(route.path) else [])]:
                if method != "GET" and route.is_endpoint and not _offers(route, method):
                    continue
                text = text_of(visitor.request(method, route, path))
                leaks |= {
                    (visitor.name, method, path, secret)
                    for secret in hidden
                    if secret in text and secret not in path
                }

    assert leaks == set()
    assert traces() == before
    assert "private-member-order" in owner.api.get("/api/v1/orders/?status=open").text


def test_only_the_member_and_entitled_staff_read_its_long_codes_and_each_is_logged(owner):
    code = owner.user.organisation.participant.code
    asked = {"member": code, "short_codes": [4001], "purpose": "An inquiry."}
    readers = []
    for name in (*OUTSIDERS, "trader_a", "board_1", "supervisor_a", "officer", "chair"):
        visitor, page = Visitor(name), reverse("members:codes-of", args=[code])
        answers = [
            *(visitor.api.post(f"/api/v1/short-codes/{way}/", asked) for way in ("read", "export")),
            *(
                visitor.pages.post(
                    page, {"form": way, "short_code": 4001, "purpose": "An inquiry."}
                )
                for way in ("read", "csv")
            ),
        ]
        readers += [visitor.user.pk for each in answers if LONG_CODE in text_of(each)]

    entitled = [demo_user(name).pk for name in ("supervisor_a", "officer", "chair")]
    assert readers == [pk for pk in entitled for _way in range(4)]
    logged = AuditEntry.objects.filter(action="long_codes.read").values_list("actor", flat=True)
    assert sorted(logged) == sorted(readers)


def _offers(route, method):
    actions = getattr(route.view, "actions", None)
    return method.lower() in actions if actions else hasattr(route.view.cls, method.lower())
