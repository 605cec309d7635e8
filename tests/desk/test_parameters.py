from datetime import date

import pytest

from exchange import rulebook
from exchange.trading import rules

pytestmark = pytest.mark.django_db

WIDER = [{"from": "0.01", "percent": "25"}]


@pytest.fixture(autouse=True)
def _monday(set_clock):
    set_clock("2026-12-21T10:00")


def parameters(client, key, **query):
    answer = client.get(f"/api/v1/parameters/{key}/", query).json()
    return {each["name"]: each for each in answer["parameters"]}, answer["coming"]


def test_a_visitor_reads_a_class_in_words_with_citations_and_assumptions(client):
    shown, _ = parameters(client, "main.wig20")
    assert shown["dynamic_collars"]["words"] == ["from 0.01: ±6%", "from 0.20: ±3%"]
    assert shown["dynamic_collars"]["rule"] == "Detailed Rules IV § 71(1)"
    assert (shown["dynamic_collars"]["assumed"], shown["halting_seconds"]["assumed"]) == (
        False,
        True,
    )
    page = client.get("/parameters/main.wig20/").text
    for text in ("from 0.20: ±3%", "Detailed Rules IV § 71(1)", "1,000,000", "Assumed", "Band 6"):
        assert text in page


def test_every_class_is_listed_and_has_a_page(client):
    index = client.get("/parameters/").text
    listed = [each["key"] for each in client.get("/api/v1/parameters/").json()["results"]]
    assert listed == list(rulebook.load().classes)
    for key in listed:
        assert f"/parameters/{key}/" in index
        assert client.get(f"/parameters/{key}/").status_code == 200


def test_an_amendment_is_coming_until_its_day_and_then_in_force(client):
    rules.amend("main.shares", "static_collars", WIDER, date(2027, 1, 4), "Resolution 7/2026")
    shown, [coming] = parameters(client, "main.shares")
    assert shown["static_collars"]["words"][-1] == "from 0.20: ±10%"
    assert (coming["words"], coming["since"]) == (["±25%"], "2027-01-04")
    assert "Resolution 7/2026" in client.get("/parameters/").text
    assert parameters(client, "main.wig20")[1] == []

    shown, coming = parameters(client, "main.shares", on="4.01.2027")
    assert (shown["static_collars"]["rule"], coming) == ("Resolution 7/2026", [])
    assert "Since 4 Jan 2027" in client.get("/parameters/main.shares/?on=2027-01-04").text


def test_bondspots_secret_count_stays_secret_even_when_amended(client):
    rules.amend("bondspot.debt", "refusals_to_halt", 7, date(2027, 1, 4), "Resolution 8/2026")
    for day in ("2026-12-21", "2027-01-04"):
        shown, coming = parameters(client, "bondspot.debt", on=day)
        assert ("refusals_to_halt" in shown, coming) == (False, [])
    assert "Resolution 8/2026" not in client.get("/parameters/").text


def test_a_bad_date_or_class_is_named_as_such(client):
    assert list(client.get("/api/v1/parameters/main.shares/?on=soon").json()["fields"]) == ["on"]
    assert client.get("/parameters/main.shares/?on=soon").context["filters"].errors["on"]
    assert client.get("/parameters/main.tulips/").status_code == 404
    assert client.get("/api/v1/parameters/main.tulips/").status_code == 404
