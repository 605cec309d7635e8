import json

import pytest
from django.core.management import call_command
from django.http import HttpResponse
from django.urls import include, path
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.roles import Role
from exchange.web.navigation import menu
from tests import people
from tests.web.routes import routes

pytestmark = pytest.mark.django_db(databases="__all__")
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")


class Undeclared(APIView):
    def get(self, request):
        return Response()


urlpatterns = [
    path("undeclared-page/", lambda request: HttpResponse()),
    path("undeclared-endpoint/", Undeclared.as_view()),
    path("", include("exchange.urls")),
]


def test_a_visitor_is_turned_away_from_every_route_that_is_not_marked_public(client):
    closed = [route for route in routes() if not route.is_public]
    assert {"/audit/", "/api/v1/people/1/"} <= {route.path for route in closed}
    for route in closed:
        for method in METHODS:
            answer = client.generic(method, route.path)
            if route.is_endpoint:
                assert answer.status_code in (401, 405), (method, route.path)
            else:
                assert answer.get("Location", "").startswith("/accounts/login/"), route.path


def test_a_page_for_some_roles_refuses_all_the_others():
    clients = {role: people.signed_in(people.user(role)) for role in Role}
    for route in routes():
        for role in set(Role) - set(getattr(route.view, "roles", Role)):
            statuses = {
                clients[role]
                .generic(method, route.path, headers={"HX-Request": "true"})
                .status_code
                for method in ("GET", "POST")
            }
            assert statuses - {405} == {403}, (role, route.path)


@pytest.mark.urls(__name__)
@pytest.mark.parametrize("address", ["/undeclared-page/", "/undeclared-endpoint/"])
def test_a_view_that_does_not_say_who_it_is_for_is_closed_to_everybody(address):
    assert people.signed_in(people.user(Role.ADMINISTRATOR)).get(address).status_code == 403


@pytest.mark.parametrize("role", [None, *Role])
def test_every_link_in_a_roles_menu_opens(client, role):
    client = people.signed_in(people.user(role)) if role else client
    links = [item.url for _, items in menu(client.get("/").wsgi_request) for item in items]
    assert "/api/docs/" in links
    assert ("/audit/" in links) == (role == Role.ADMINISTRATOR)
    assert {link: client.get(link, follow=True).status_code for link in links} == dict.fromkeys(
        links, 200
    )


def test_the_openapi_document_is_valid_without_warnings_and_describes_errors(tmp_path):
    file = tmp_path / "schema.json"
    call_command("spectacular", "--validate", "--fail-on-warn", format="openapi-json", file=file)
    document = json.loads(file.read_text())
    assert set(document["components"]["schemas"]["Error"]["properties"]) == {
        "reason",
        "message",
        "rule",
        "fields",
    }
    assert "4XX" in document["paths"]["/api/v1/me/"]["get"]["responses"]
