"""Special trades and what follows a trade, in a browser against one running demo."""

import re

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
    expect(terminal.trades).to_contain_text("B · MYTHMINE")
    expect(terminal.visit("MYTHMINE").tape).to_contain_text("85.50", timeout=15_000)
    assert venue.book("MYTHMINE") == book
    buyer.get_by_role("link", name="Special trades").click()
    expect(buyer.get_by_role("row").filter(has_text="MYTHMINE")).to_contain_text("1,710,000.00")


def test_an_erroneous_trade_is_cancelled_by_consent(venue, window_of):
    applicant, other, chair = map(window_of, ("supervisor_a", "supervisor_b", "chair"))
    terminal = Screen(window_of("trader_a")).visit("PIPEDREAM")
    for price in ("0.85", "0.98"):  # NewConnect's range ends 10% above the last price
        venue.order("trader_b", "sell", 1000, price, "PIPEDREAM", account="own")
        venue.order("trader_a", "buy", 1000, price, "PIPEDREAM", account="own")
    expect(terminal.quote).to_contain_text("0.98")

    applicant.get_by_role("link", name="Contract notes").click()
    notes = applicant.get_by_role("table", name="Contract notes").get_by_role("row")
    expect(notes.filter(has_text="FICTFOOD")).to_have_count(2)
    notes.filter(has_text="980.00").get_by_role("link").click()
    follow(applicant, "Apply to cancel the trade")
    expect(applicant.get_by_role("timer")).to_contain_text(re.compile(r"1[0-5]:\d\d left"))
    applicant.get_by_label("Wrong limit price").check()
    applicant.get_by_label("How it came about").fill("The trader meant 0.89.")
    press(applicant, "Apply to the chair")
    expect_status(applicant, "With the chair")

    chair.goto("/")
    follow(chair, "Announce an application to cancel trades in PIPEDREAM")
    press(chair, "Announce and ask for consent")
    expect_status(chair, "Consent sought")

    other.goto("/")
    follow(other, "Give or deny consent")
    expect(other.get_by_role("timer")).to_contain_text(re.compile(r"[23]\d:\d\d left"))
    expect(other.get_by_role("main")).not_to_contain_text("IMAG")
    other.get_by_label("We consent").check()
    press(other, "Send the answer")

    press(chair, "Cancel the trades")  # the chair's page follows by itself
    expect_status(chair, "Trades cancelled")
    expect(terminal.tape.get_by_title("Cancelled")).to_contain_text("0.98")
    expect(terminal.trades.get_by_title("Cancelled")).to_contain_text("0.98")
    expect(terminal.quote).not_to_contain_text("0.98")
    book = venue.book("PIPEDREAM")
    assert (book["last"], book["high"], book["volume"]) == ("0.85", "0.85", 1000)

    other.get_by_role("link", name="Contract notes").click()
    expect(other.get_by_role("row").filter(has_text="980.00")).to_contain_text("Cancelled")
    follow(other, "Net obligations")
    expect(other.get_by_role("row").filter(has_text="PIPEDREAM")).to_contain_text("850.00 PLN")


def test_the_months_trades_reach_an_invoice(venue, window_of):
    """It comes last, as it moves the clock to January."""
    [opening] = venue.api("trader_a").get("invoices/").json()["results"]
    assert (opening["title"], opening["total"]) == ("Membership, 2026", "333.33")  # one month
    venue.order("trader_b", "sell", 20, "100", "FBL0930", account="own")  # PLN 2m on BondSpot
    venue.order("trader_a", "buy", 20, "100", "FBL0930", account="own")
    assert venue.api("trader_a").get("trades/").json()["results"][0]["symbol"] == "FBL0930"
    venue.move_clock("2027-01-04T07:00:00")

    officer, payer = window_of("officer"), window_of("supervisor_a")
    officer.get_by_role("link", name="Invoices", exact=True).click()
    press(officer, "Bill now")
    expect(officer.get_by_role("link", name="Trading, December 2026")).to_have_count(2)
    press(officer, "Bill now")
    expect(officer.get_by_text("No invoice was ready to be issued.")).to_be_visible()

    payer.goto("/")
    follow(payer, "Pay 3 invoices")
    expect(payer.get_by_role("row").filter(has_text="Membership, 2027")).to_contain_text("4,000.00")
    follow(payer, "Trading, December 2026")
    expect(payer.get_by_role("row").filter(has_text="Total")).to_contain_text("100.00 PLN")
    expect(payer.get_by_role("table", name="Trades")).to_contain_text("2,000,000.00 PLN")
    with payer.expect_download() as saved:
        follow(payer, "Download the PDF")
    assert saved.value.path().read_bytes().startswith(b"%PDF")

    officer.goto(payer.url)
    press(officer, "Record the payment")
    expect_status(officer, "Settled")
