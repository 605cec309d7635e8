import pytest
from playwright.sync_api import expect

from tests.browsing import sign_in_to_demo

pytestmark = pytest.mark.live


def test_a_halting_appears_on_the_desk_and_the_chair_ends_it(venue, new_window):
    page = new_window(venue.url)
    sign_in_to_demo(page, "chair")
    page.get_by_role("link", name="Chair's desk").click()
    expect(page.get_by_text("Nothing is halted or suspended.")).to_be_visible()

    venue.order("trader_a", "sell", 10, "70.00", confirm=True)
    for _order_and_its_confirmation in range(2):
        venue.order("trader_b", "buy", 10, "70.00", confirm=True)
    page.get_by_role("table", name="Halted and suspended").get_by_role("link", name="DEMO").click()
    page.get_by_role("link", name="Resume with new collars").click()
    expect(page.get_by_label("Upper static collar")).to_have_value("70.00")

    page.get_by_label("Upper static collar").fill("68,50")
    page.get_by_label("Reason").fill("A takeover bid explains the price.")
    page.get_by_role("button", name="Resume with new collars").click()
    expect(page.get_by_role("alert")).to_contain_text("§ 61(4)")
    page.get_by_label("Upper static collar").fill("72")
    page.get_by_role("button", name="Resume with new collars").click()
    expect(page.get_by_text("Done: End of the halting of DEMO.")).to_be_visible()
    expect(page.locator("#state")).to_contain_text("Continuous trading")
    assert venue.book()["last"] == "70.00"

    page.get_by_role("button", name="Skip to its next phase").click()
    expect(page.locator("#state")).to_contain_text("Closing call")

    page.get_by_role("link", name="Chair's desk").first.click()
    page.get_by_role("link", name="Stop a member or client").click()
    page.get_by_label("Whose orders").select_option(label="All of Robot Brokers S.A.")
    page.get_by_label("Reason").first.fill("A runaway algorithm.")
    page.get_by_label("Until").fill("2026-12-22T12:00")
    page.get_by_role("button", name="Stop the orders").click()
    page.get_by_role("link", name="Chair's desk").click()
    expect(page.get_by_role("table", name="Stopped orders")).to_contain_text("Robot Brokers")

    page.get_by_role("link", name="Chair's decisions").click()
    expect(page.get_by_text("Stop on the orders of Robot Brokers S.A.")).to_be_visible()
    page.get_by_role("link", name="Public notice", exact=True).click()
    expect(page.get_by_role("heading", name="End of the halting of DEMO")).to_be_visible()
