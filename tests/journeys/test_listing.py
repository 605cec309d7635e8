"""Listing from end to end, in a browser, against every process of a real exchange."""

import pytest
from playwright.sync_api import expect

from exchange.accounts.demo import fictional_lei
from listings.samples import fictional_isin
from tests import people
from tests.journeys.steps import (
    expect_status,
    find_complete,
    follow,
    grant,
    pdf,
    press,
    vote_through,
)
from tests.terminal.screen import Screen
from tests.waiting import eventually

pytestmark = pytest.mark.live

ANSWERED_NO = (
    "already trade here",
    "these instruments traded on another venue",
    "any of its shares traded on another venue",
    "farmland",
    "notified to KNF",
    "lock-up",
    "based in the United States",
)
SHARE_FACTS = {
    "Series": "A",
    "Type of instrument": "Ordinary bearer shares",
    "Number of instruments": "5 000 000",
    "Nominal value of one instrument": "1,00",
    "Date of issue": "16.11.2026",
    "Issue price of one instrument": "25,00",
    "Value of the issue": "125 000 000",
    "Legal basis of the issue": "Resolution 4 of the general meeting.",
    "Date of allotment": "2026-12-01",
    "How they were paid for": "In cash",
    "Full months for which its shares have traded on another market": "0",
    "Issue and sale prices in the public offer": "PLN 25.00",
    "Expected market price of one share": "25",
    "Share capital": "5000000",
    "Equity": "130000000",
    "Book value": "130000000",
    "All shares in issue": "5000000",
    "All votes at the general meeting": "5000000",
    "All shares admitted to trading, including these": "5000000",
    "Number of holders of the shares applied for": "2400",
    "Ownership structure": "The founders hold 70%.",
    "How the shares were distributed": "By a public offer.",
    "Shares with small holders": "1 500 000",
    "Web address at which it is published": "unreal.example/prospectus",
    "Date of its publication": "2026-11-02",
    "Events since its publication that could matter to an investor": "None.",
    "Investment firm that gave the opinion": "Imaginary Securities S.A.",
    "Date of the opinion": "2026-12-14",
    "ISIN": fictional_isin(7001),
    "Proposed short name": "unreal",
    "Proposed first trading day": "2026-12-28",
}


def open_draft(issuer, *choices):
    for choice in choices:
        issuer.get_by_label(choice, exact=True).check()
    press(issuer, "Open the draft")
    issuer.wait_for_url("**/edit/")


def sign_up(issuer, officer):
    issuer.goto("/")
    issuer.get_by_role("link", name="Register an issuer").click()
    issuer.get_by_label("Registered name").fill("Unreal Mining S.A.")
    issuer.get_by_label("LEI").fill(fictional_lei("unreal"))
    issuer.get_by_label("Your full name").fill("Issuer administrator")
    issuer.get_by_label("Work e-mail address").fill("office@unreal.example")
    issuer.get_by_label("Password").fill(people.PASSWORD)
    press(issuer, "Register")
    expect(issuer.get_by_text("The exchange is verifying your registration")).to_be_visible()
    officer.goto("/")
    follow(officer, "Verify Unreal Mining S.A.")
    press(officer, "Verify")
    expect(officer.get_by_text("Unreal Mining S.A. is verified.")).to_be_visible()


def apply_for_shares(issuer):
    issuer.get_by_role("link", name="Instruments and listing").click()
    follow(issuer, "Apply for a listing")
    open_draft(issuer, "Shares", "Regulated market", "Admission and introduction")
    issuer.get_by_label("Part of the regulated market").select_option("official")
    issuer.get_by_label("Currency of the amounts").select_option("PLN")
    for question in ("paid up in full", "public character", "law require an approved prospectus"):
        issuer.get_by_role("group", name=question).get_by_label("Yes").check()
    for question in ANSWERED_NO:
        issuer.get_by_role("group", name=question).get_by_label("No").check()
    for label, answer in SHARE_FACTS.items():
        issuer.get_by_label(label, exact=True).fill(answer)
    for declaration in issuer.get_by_role("checkbox").all():
        declaration.check()
    for upload in issuer.locator("input[type=file]").all():
        upload.set_input_files(pdf(upload.get_attribute("name")))
    checklist = issuer.locator("#checklist")
    expect(checklist).to_contain_text("Every item is filled in", timeout=120_000)
    expect(checklist).to_contain_text("PLN 125,000,000")
    press(issuer, "Submit")
    expect_status(issuer, "Submitted")


def test_a_new_issuers_shares_go_from_sign_up_to_their_first_trade(venue, new_window, window_of):
    issuer, officer = new_window(venue.url), window_of("officer")
    board = [window_of("board_1"), window_of("board_2")]
    sign_up(issuer, officer)
    apply_for_shares(issuer)
    case_url = issuer.url

    officer.goto(case_url)
    follow(officer, "Review the file")
    articles = officer.get_by_role("group", name="Articles of association")
    articles.get_by_label("Deficient").check()
    articles.get_by_label("Note").fill("Page 3 is missing.")
    press(officer, "Request information")
    expect(officer.get_by_label("What the organisation is to answer")).to_contain_text("Page 3")
    press(officer, "Request information")
    expect_status(officer, "Information requested")

    issuer.goto("/")
    follow(issuer, "Answer the exchange")
    follow(issuer, "Change the form")
    issuer.get_by_label("Articles of association").set_input_files(pdf("all-pages"))
    press(issuer, "Continue to your answer")
    issuer.get_by_label("Your answer").fill("The whole document is attached.")
    press(issuer, "Answer")
    expect(issuer.get_by_role("heading", name="What was filed")).to_contain_text("Version 2")

    find_complete(officer, case_url)
    grant(officer, board, case_url)
    assert venue.api().get("instruments/UNREAL/book/").status_code == 404
    issuer.reload()
    follow(issuer, "Send evidence")
    issuer.get_by_label("Attachments").set_input_files(pdf("registration"))
    press(issuer, "Send evidence")
    expect(issuer.get_by_text("The evidence has been sent.")).to_be_visible()
    officer.reload()
    follow(officer, "Confirm")
    press(officer, "Confirm the condition")
    expect(officer.get_by_text("as UNREAL, is 28 Dec 2026")).to_be_visible()
    eventually(lambda: venue.book("UNREAL").get("phase") == "closed")

    # 29.00 is 16% above the reference: inside a debut's collars, and outside any later day's.
    venue.move_clock("2026-12-28T08:45:00")
    eventually(lambda: venue.book("UNREAL")["phase"] == "opening_call")
    venue.order("trader_b", "sell", 100, "29.00", symbol="UNREAL")
    screen = Screen.open(new_window(venue.url), "trader_a", "UNREAL")
    screen.enter("buy", 100, "29.00")
    eventually(lambda: venue.book("UNREAL")["bids"])
    venue.move_clock("2026-12-28T09:01:00")
    expect(screen.trades).to_contain_text("29.00")


def test_a_refusal_is_reconsidered_upheld_and_bars_the_same_bonds(venue, window_of):
    issuer, officer = window_of("issuer_a"), window_of("officer")
    board = [window_of("board_1"), window_of("board_2")]
    issuer.goto("/listing/")
    follow(issuer, "Admission of debt instruments, series F")
    case_url = issuer.url

    def draft_resolution(outcome, reasons):
        officer.goto(case_url)
        follow(officer, "Draft the resolution")
        officer.get_by_label(outcome).check()
        officer.get_by_label("Reasons", exact=True).fill(reasons)
        press(officer, "Put on the agenda")

    draft_resolution("Refuse", "The bonds can be transferred only with the issuer's consent.")
    expect(officer.get_by_role("heading", name="Draft resolution")).to_be_visible()
    vote_through(board, case_url)
    issuer.reload()
    expect(issuer.get_by_role("main")).to_contain_text("only with the issuer's consent")
    follow(issuer, "Ask for reconsideration")
    issuer.get_by_label("Why the decision should change").fill("Consent is never withheld.")
    press(issuer, "Ask for reconsideration")
    expect_status(issuer, "Under reconsideration")

    draft_resolution("Uphold", "The restriction still stands.")
    expect(officer.get_by_text("Record the Supervisory Board's opinion first.")).to_be_visible()
    officer.goto(case_url)
    follow(officer, "Record the Supervisory Board's opinion")
    officer.get_by_label("Opinion").fill("The refusal should stand.")
    press(officer, "Record the Supervisory Board's opinion")
    expect(officer.get_by_text("The opinion has been recorded.")).to_be_visible()
    draft_resolution("Uphold", "The restriction still stands.")
    expect(officer.get_by_role("heading", name="Draft resolution")).to_be_visible()
    vote_through(board, case_url)

    issuer.goto("/listing/apply/")
    open_draft(issuer, "Corporate and municipal debt", "Regulated market", "Admission")
    issuer.get_by_label("Series", exact=True).fill("F")
    issuer.keyboard.press("Tab")
    expect(issuer.locator("#checklist")).to_contain_text("bars a new filing")


def test_suspension_resumption_and_exclusion_reach_the_live_book(venue, window_of):
    issuer, officer = window_of("issuer_b"), window_of("officer")
    board = [window_of("board_1"), window_of("board_2")]
    eventually(lambda: venue.book("MAKEBELIEVE")["phase"] == "continuous")
    order = venue.order("trader_a", "buy", 10, "4.50", symbol="MAKEBELIEVE")

    def decide(filer, measure, ground=None):
        filer.goto("/listing/instruments/?q=MAKEBELIEVE")
        follow(filer, "MAKEBELIEVE")
        press(filer, measure)
        if ground:
            filer.get_by_label("Ground").select_option(ground)
        filer.get_by_label("Circumstances").fill("The file explains them.")
        press(filer, "Submit")
        expect(filer.get_by_text("has been submitted")).to_be_visible()
        if filer is issuer:
            find_complete(officer, filer.url)
        grant(officer, board, filer.url, reasons="The court's ruling is final." if ground else "")

    decide(issuer, "Request to suspend trading")
    eventually(lambda: venue.book("MAKEBELIEVE")["phase"] == "suspended")
    decide(issuer, "Resume trading")
    eventually(lambda: venue.book("MAKEBELIEVE")["phase"] == "continuous")
    decide(officer, "Exclude an instrument from trading", ground="bankruptcy")
    trader = venue.api("trader_a")
    eventually(lambda: trader.get(f"orders/{order['id']}/").json()["status"] != "open")
    issuer.goto("/listing/")
    expect(issuer.get_by_role("row", name="MAKEBELIEVE").first).to_contain_text("Excluded")
