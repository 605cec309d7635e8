from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from exchange.accounts.models import AuditEntry
from exchange.accounts.roles import Role
from exchange.trading.importing import uploads
from exchange.trading.models import Instrument
from tests import people
from tests.importing.files import isin, plain

pytestmark = pytest.mark.django_db

PAGE = "/instrument-imports/"
ENDPOINT = "/api/v1/instrument-imports/"


@pytest.fixture
def officer():
    return people.user(Role.LISTING_OFFICER)


@pytest.fixture
def browser(officer):
    return people.signed_in(officer)


def file(*rows):
    return SimpleUploadedFile("list.csv", plain(*rows).data)


def upload(client, *rows, **options):
    return client.post(ENDPOINT, {"file": file(*rows), **options}, format="multipart")


def test_the_page_previews_first_and_lists_on_confirmation(browser, officer):
    address = browser.post(PAGE, {"file": file("Bajka,{1},1250.4", "Mit,{2},3")}).url
    preview = browser.get(address).text
    assert "1,250.40\u00a0PLN" in preview
    assert "Import 2 instruments" in preview
    assert not Instrument.objects.exists()

    assert "Imported 2 instruments." in browser.post(address, follow=True).text
    assert Instrument.objects.count() == 2
    assert AuditEntry.objects.get(action="instruments.imported").actor == officer
    assert "Nothing changed" in browser.post(address, follow=True).text
    assert "nothing to import" in browser.get(address).text


def test_the_page_shows_errors_by_row_and_keeps_the_choices(browser):
    page = browser.post(PAGE, {"file": file("A,{1},1", "B,{2},<b>x</b>"), "decimal": "comma"}).text
    assert "Row 3, column C (reference): “&lt;b&gt;x&lt;/b&gt;” is not a number." in page
    assert 'value="comma" selected' in page


def test_a_name_in_the_file_stays_text(browser):
    page = browser.post(PAGE, {"file": file("<i>Bajka</i>,{1},1")}, follow=True).text
    assert "&lt;i&gt;Bajka&lt;/i&gt;" in page


def test_a_symbol_taken_since_the_preview_stops_the_confirmation(browser):
    address = browser.post(PAGE, {"file": file("A,{1},1", "B,{2},1")}).url
    other = people.api(people.user(Role.ADMINISTRATOR))
    other.post(f"{ENDPOINT}{upload(other, 'B,{3},1').json()['id']}/confirm/")
    assert f"The symbol B belongs to {isin(3)}" in browser.post(address).text
    assert Instrument.objects.count() == 1


def test_only_ones_own_latest_upload_can_be_confirmed(browser):
    replaced = browser.post(PAGE, {"file": file("A,{1},1")}).url
    latest = browser.post(PAGE, {"file": file("B,{2},1")}).url
    colleague = people.signed_in(people.user(Role.LISTING_OFFICER))
    assert "Upload the file again" in browser.post(replaced, follow=True).text
    assert "Upload the file again" in colleague.post(latest, follow=True).text
    assert not Instrument.objects.exists()


def test_the_previews_queries_do_not_grow_with_the_file(browser):
    def queries(count):
        address = browser.post(
            PAGE, {"file": file(*(f"A{n},{isin(n)},1" for n in range(count)))}
        ).url
        with CaptureQueriesContext(connection) as captured:
            browser.get(address)
        return len(captured)

    assert queries(1) == queries(30)


def test_the_api_previews_first_and_lists_on_confirmation(officer):
    client = people.api(officer)
    preview = upload(client, 'Bajka,{1},"1,250"', decimal="comma", default_class="main.etf")
    assert preview.status_code == 201
    assert preview.json()["instruments"] == [
        {
            "symbol": "BAJKA",
            "isin": isin(1),
            "name": "Bajka",
            "class_key": "main.etf",
            "currency": "PLN",
            "reference": "1.25",
            "par": None,
            "band": 6,
            "issued": None,
            "standing": "new",
        }
    ]
    assert not Instrument.objects.exists()

    confirm = f"{ENDPOINT}{preview.json()['id']}/confirm/"
    assert [client.post(confirm).json()["new"] for _ in range(2)] == [1, 0]
    assert Instrument.objects.get().class_key == "main.etf"


def test_the_api_explains_each_kind_of_bad_request(officer):
    client = people.api(officer)
    refused = upload(client, "A,{1},x", "B,{2},y")
    assert (refused.status_code, refused.json()["reason"]) == (422, "invalid_file")
    assert [line[:5] for line in refused.json()["fields"]["file"]] == ["Row 2", "Row 3"]
    assert "not a class" in upload(client, "A,{1},1", default_class="x").json()["message"]
    assert "file" in client.post(ENDPOINT, {}, format="multipart").json()["fields"]
    assert client.post(ENDPOINT, {"file": "x"}, format="json").status_code == 415
    assert client.post(f"{ENDPOINT}{uuid4()}/confirm/").status_code == 404


@pytest.mark.parametrize("role", [role for role in Role if role not in uploads.ROLES])
def test_other_roles_are_refused(role):
    person = people.user(role)
    pages, api = people.signed_in(person), people.api(person)
    answers = [
        pages.get(PAGE),
        pages.post(f"{PAGE}{uuid4()}/"),
        upload(api, "A,{1},1"),
        api.post(f"{ENDPOINT}{uuid4()}/confirm/"),
    ]
    assert [answer.status_code for answer in answers] == [403] * 4


def test_visitors_are_refused():
    assert Client().get(PAGE).status_code == 302
    assert upload(APIClient(), "A,{1},1").status_code == 401


def test_the_menu_offers_the_page(browser):
    assert f'href="{PAGE}"' in browser.get("/", follow=True).text
