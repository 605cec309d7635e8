"""Special trades and what follows a trade, in a browser against one running demo."""

import pytest
from playwright.sync_api import expect

from tests.journeys.steps import expect_status, follow, press
from tests.terminal.screen import Screen

pytestmark = pytest.mark.live


def test_a_block_trade_follows_from_an_indication_of_interest(venue, window_of):
    seller, buyer = window_of("trader_b"), window_of("trader_a")
    terminal = Screen(window_of("trader_a")).visit("MYTHMINE")
    book = venue.book("MYTHMINE")

    seller.get_by_role("link", name="Blocks and buy-ins").click()
    follow(seller, "Post an indication")
    seller.get_by_label("Symbol").fill("mythmine")
    seller.get_by_label("Side").select_option("Sell")
    seller.get_by_label("Quantity").fill("20 000")
    seller.get_by_label("Hide our name").check()
    press(seller, "Post the indication")

    buyer.get_by_role("link", name="Blocks and buy-ins").click()
    indication = buyer.get_by_role("row").filter(has_text="MYTHMINE")
    expect(indication).to_contain_text("Anonymous", timeout=15_000)
    indication.get_by_role("link", name="Respond").click()
    buyer.get_by_label("Price").fill("70")
    press(buyer, "Send the order")
    expect(buyer.get_by_text("must now be from 78.61 to 96.07")).to_be_visible()  # 87.34 ± 10%
    buyer.get_by_label("Price").fill("85,50")
    press(buyer, "Send the order")
    expect_status(buyer, "Open")

    waiting = seller.get_by_role("table", name="Waiting for your answer")
    waiting.get_by_role("link").click(timeout=15_000)
    press(seller, "Accept and trade")
    expect_status(seller, "Traded")

    expect(terminal.tape).to_contain_text("85.50")
    expect(terminal.tape.get_by_title("Block trade")).to_have_text("B")
    expect(terminal.trades).to_contain_text("Block trade")
    assert venue.book("MYTHMINE") == book
    buyer.get_by_role("link", name="Special trades").click()
    expect(buyer.get_by_role("row").filter(has_text="MYTHMINE")).to_contain_text("1,710,000.00")
