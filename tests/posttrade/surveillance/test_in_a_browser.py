import pytest
from playwright.sync_api import expect

from exchange.accounts.roles import Role
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__", transaction=True)


def test_the_chair_reports_layering_and_the_regulator_takes_the_records(visit, floor):
    regulator = people.user(Role.REGULATOR)
    floor.place("A", "sell", 100, "60.00")
    layers = [floor.place("A", "buy", 200, price) for price in ("59.90", "59.80", "59.70")]
    floor.place("B", "buy", 100, "60.00")
    floor.cancel("A", *layers)
    floor.watch()

    chair = visit("/", floor.chair)
    chair.get_by_role("link", name="Surveillance alerts without an outcome: 1").click()
    chair.get_by_role("link", name="Layering").click()
    expect(chair.get_by_text("It bid for 600 at 3 prices")).to_be_visible()
    chair.get_by_label("Reported as suspected market abuse").check()
    chair.get_by_label("Reasons").fill("The bids were never meant to trade.")
    chair.get_by_role("button", name="Record the outcome").click()
    expect(chair.get_by_role("link", name="Notice to the regulator")).to_be_visible()

    page = visit("/", regulator)
    page.get_by_role("link", name="Layering: AA in DEMO").click()
    page.get_by_role("link", name="Layering: AA in DEMO").click()
    expect(page.get_by_text("The bids were never meant to trade.")).to_be_visible()
    page.get_by_role("main").get_by_role("link", name="Order records").click()
    page.get_by_label("Purpose").fill("Inquiry into layering")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "order-records-2026-12-21-AA-DEMO.csv"
