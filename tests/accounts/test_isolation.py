import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.accounts import audit, authority, invitations, keys
from exchange.accounts.models import AuditEntry
from exchange.accounts.roles import MANAGERS, Role
from tests import people

LISTS = ["organisations", "people", "invitations", "keys", "audit"]
PAGES = ["/", "/organisation/", "/organisations/", "/people/", "/keys/", "/audit/"]


def populate(role, name):
    """An organisation with a manager, a key and an invitation, all marked with `name`."""
    manager = people.user(role, name=name)
    firm = manager.organisation
    firm.name = name
    firm.save()
    grantable = authority.grantable_roles(manager, firm)[-1:]
    invitation, _link = invitations.invite(
        manager, firm, f"{name}{manager.pk}@x.example", grantable
    )
    return manager, keys.issue(manager, name)[0], invitation


@pytest.mark.parametrize("victim", MANAGERS)
@pytest.mark.parametrize("outsider", [Role.SUPERVISING_BROKER, Role.ISSUER_ADMIN])
def test_no_page_or_endpoint_reaches_another_organisation(outsider, victim):
    manager, key, invitation = populate(victim, "confidential")
    person = people.user(outsider)
    session, api = people.signed_in(person), people.api(person)
    entries = AuditEntry.objects.count()
    firm, them = f"/organisations/{manager.organisation_id}/", f"/people/{manager.pk}/"
    switches = ["", "deactivate/", "reactivate/"]
    body = {"name": "x", "email": "x@x.example", "roles": ["trader"], "reason": "x", "lei": "x"}

    attempts = [
        *(session.get(path) for path in (firm, f"{firm}edit/", f"{firm}invite/", them)),
        *(session.post(firm + verb, body) for verb in [*switches, "edit/", "invite/", "verify/"]),
        *(session.post(them + verb, body) for verb in [*switches, "remove-2fa/"]),
        session.post(f"/keys/{key.pk}/revoke/"),
        session.post(f"/invitations/{invitation.pk}/withdraw/"),
        *(api.get(f"/api/v1{path}") for path in (firm, them)),
        *(api.post(f"/api/v1{path}{verb}") for path in (firm, them) for verb in switches[1:]),
        api.patch(f"/api/v1{firm}", body),
        api.put(f"/api/v1{them}roles/", body),
        api.post("/api/v1/invitations/", body | {"organisation": manager.organisation_id}),
        api.delete(f"/api/v1/keys/{key.pk}/"),
        api.delete(f"/api/v1/invitations/{invitation.pk}/"),
    ]
    lists = [*map(session.get, PAGES), *(api.get(f"/api/v1/{name}/") for name in LISTS)]

    assert {answer.status_code for answer in attempts} == {403, 404}
    assert not [each.request for each in attempts + lists if "confidential" in each.text]
    assert AuditEntry.objects.count() == entries


def test_a_listing_officer_sees_the_kinds_of_firm_that_officers_verify():
    populate(Role.ISSUER_ADMIN, "issuing")
    populate(Role.SUPERVISING_BROKER, "broking")
    people.user(Role.CLIENT_BROKER, of=people.organisation("client", name="sponsored"))
    officer = people.api(people.user(Role.LISTING_OFFICER))
    for name in ("organisations", "people"):
        listed = officer.get(f"/api/v1/{name}/").text
        assert [each in listed for each in ("issuing", "broking", "sponsored")] == [
            True,
            True,
            False,
        ]


def test_a_trader_sees_colleagues_but_not_invitations(supervisor, trader):
    invitations.invite(supervisor, supervisor.organisation, "next@x.example", [Role.TRADER])
    page = people.signed_in(trader).get("/organisation/").text
    assert (supervisor.email in page, "next@x.example" in page) == (True, False)


def test_names_stay_text_on_every_page(administrator):
    manager, _key, _invitation = populate(Role.ISSUER_ADMIN, "<img>")
    paths = [*PAGES, manager.get_absolute_url(), manager.organisation.get_absolute_url()]
    for viewer in map(people.signed_in, (administrator, manager)):
        pages = "".join(viewer.get(path).text for path in paths)
        assert ("<img>" in pages, "&lt;img&gt;" in pages) == (False, True)


def test_queries_do_not_grow_with_the_data(administrator):
    session, api = people.signed_in(administrator), people.api(administrator)

    def grow_and_count():
        for _ in range(2):
            populate(Role.ISSUER_ADMIN, "issuer")
            populate(Role.ADMINISTRATOR, "staff")
            audit.record(people.user(Role.CHAIR), "test.done", "Done.", subject=administrator)
            people.organisation("issuer", verified=False)
        api.get("/api/v1/me/")
        with CaptureQueriesContext(connection) as queries:
            answers = [session.get(path) for path in [*PAGES, administrator.get_absolute_url()]]
            answers += [api.get(f"/api/v1/{name}/") for name in LISTS]
        assert {answer.status_code for answer in answers} == {200}
        return len(queries)

    assert grow_and_count() == grow_and_count()
