"""A listed issuer's duties, in a browser, against every process of a real exchange.

The tests share one exchange and move its clock forward, so they run in this order.
"""

import re

import pytest
from playwright.sync_api import expect

from tests.journeys.steps import expect_status, find_complete, follow, pdf, press, vote_through
from tests.terminal.screen import Screen
from tests.waiting import eventually

pytestmark = pytest.mark.live

SHORT_BOND = """
from datetime import date
from decimal import Decimal
from exchange.accounts.demo import demo_organisation
from exchange.trading import demo, instruments
from issuers.debt import drafting, publishing
from django.db import transaction
with transaction.atomic():
    bond = instruments.list_instrument(
        symbol="FFD0128", isin=demo.fictional_isin("FFD0128"), name="Fictional Foods floater",
        class_key="catalyst.debt", reference=1_000_000, par=10_000_000,
        issuer=demo_organisation("issuer_a"),
    )
    terms = drafting.Terms(
        accrues_from=date(2026, 7, 15), maturity=date(2028, 1, 15), months=6, floating=True,
        day_count="actual/365", rate=Decimal(6), par=Decimal(1000),
    )
    publishing.publish(bond, drafting.draft(bond.isin, terms), None)
"""


def wait_for_phase(venue, symbol, phase):
    eventually(lambda: venue.book(symbol).get("phase") == phase, seconds=90)


def test_a_dividend_empties_the_book_and_moves_the_next_days_collars(venue, window_of):
    venue.order("trader_a", "buy", 10, "4.60", "MAKEBELIEVE")
    venue.order("trader_b", "sell", 10, "4.60", "MAKEBELIEVE")
    venue.order("trader_a", "buy", 25, "4.50", "MAKEBELIEVE", validity="gtc")
    eventually(lambda: venue.api().get("instruments/MAKEBELIEVE/trades/").json()["results"])

    issuer = window_of("issuer_b")
    issuer.get_by_role("link", name="Corporate actions").click()
    follow(issuer, "Notify a corporate action")
    press(issuer, "Start a draft")
    issuer.get_by_label("Instrument").select_option("MAKEBELIEVE")
    issuer.get_by_label("Kind").select_option("Dividend")
    issuer.get_by_label("Record day").fill("28.12.2026")
    issuer.get_by_label("Payment day").fill("11.01.2027")
    issuer.get_by_label("Amount on each").fill("0,60")
    issuer.get_by_label("The resolution or decision").set_input_files(pdf("resolution"))
    expect(issuer.locator("#item-last_day")).to_contain_text("22 Dec 2026")
    expect(issuer.locator("#item-reference")).to_contain_text("4.00")
    press(issuer, "Submit")
    expect_status(issuer, "Submitted")

    officer = window_of("officer")
    find_complete(officer, issuer.url)
    follow(officer, "Draft the resolution")
    press(officer, "Decide")
    officer.get_by_role("link", name="Corporate actions").click()
    follow(officer, "MAKEBELIEVE: Dividend")
    expect(officer.get_by_role("main")).to_contain_text("Scheduled")

    venue.move_clock("2026-12-22T16:00:00")
    screen = Screen(window_of("trader_a")).visit("MAKEBELIEVE")
    expect(screen.bids).to_contain_text("4.50")
    expect(screen.quote).to_contain_text("3.68 – 5.52")
    venue.move_clock("2026-12-23T08:45:00")
    expect(screen.quote).to_contain_text("3.20 – 4.80")
    expect(screen.bids).not_to_contain_text("4.50")
    expect(screen.quote.get_by_title("Without the right to the dividend.")).to_have_text("bd")
    expect(screen.watchlist.get_by_role("button", name="MAKEBELIEVE")).to_contain_text("bd")


def test_a_late_interest_table_suspends_a_bond_until_the_day_after_it_comes(venue, window_of):
    venue.python(SHORT_BOND)
    venue.move_clock("2027-01-12T16:00:00")
    wait_for_phase(venue, "FFD0128", "continuous")
    venue.move_clock("2027-01-12T16:30:00")
    wait_for_phase(venue, "FFD0128", "suspended")

    venue.move_clock("2027-01-13T11:00:00")
    issuer = window_of("issuer_a")
    follow(issuer, "Publish the interest table of FFD0128")
    expect(issuer.get_by_role("main")).to_contain_text("Suspended: the table is late")
    follow(issuer, "Draft from the terms")
    issuer.get_by_label("Interest accrues from").fill("2026-07-15")
    issuer.get_by_label("Maturity").fill("2028-01-15")
    issuer.get_by_label("Interest is paid").select_option("Half-yearly")
    issuer.get_by_label("Day count").select_option("Actual/365")
    issuer.get_by_label("Rate, in percent a year").fill("7,3")
    issuer.get_by_label("The rate floats").check()
    press(issuer, "Preview")
    expect(issuer.get_by_role("row", name="25 Jan 2027")).to_contain_text("2.00")
    press(issuer, "Publish")
    expect(issuer.get_by_role("main")).to_contain_text("resumes on 14 Jan 2027")
    issuer.goto("/bonds/")
    assert venue.book("FFD0128")["phase"] == "suspended"

    venue.move_clock("2027-01-14T10:00:00")
    wait_for_phase(venue, "FFD0128", "continuous")
    venue.order("trader_a", "buy", 5, "100.00", "FFD0128")
    venue.order("trader_b", "sell", 5, "100.00", "FFD0128")
    assert venue.book("FFD0128")["volume"] == 5
    assert venue.book("FFD0631")["phase"] == "continuous"


def results(venue, path, role=None):
    return venue.api(role).get(path).json()["results"]


def test_a_report_waits_out_the_session_and_is_then_published(venue, window_of, new_window):
    venue.move_clock("2027-01-27T10:00:00")
    issuer = window_of("issuer_a")
    press(issuer, "Write: Timetable of periodic reports for 2027")
    for name, day in (("Annual report", "29.01.2027"), ("Half-yearly report", "24.09.2027")):
        issuer.get_by_label(re.compile(f"^{name}")).fill(day)
        issuer.get_by_label(f"Consolidated {name}").fill(day)
    press(issuer, "Preview")
    press(issuer, "Publish")
    expect(issuer.get_by_text("Report 1/2027 has been published.")).to_be_visible()

    venue.move_clock("2027-01-29T10:00:00")
    issuer.goto("/")
    press(issuer, "Write: Annual report for 2026")
    issuer.get_by_label("Summary").fill("A record year for pierogi.")
    for part in (
        "letter",
        "figures",
        "statements",
        "activities",
        "true_and_fair",
        "auditor",
        "audit",
    ):
        issuer.locator(f"#file-{part}").set_input_files(pdf(part))
        expect(issuer.get_by_role("link", name=f"{part}.pdf", exact=True)).to_be_visible()
    issuer.get_by_label("comparable one for the year before").check()
    for question in ("auditor's opinion", "left out of the consolidation"):
        issuer.get_by_role("group", name=question).get_by_label("No").check()
    issuer.get_by_label("Each company's name").fill("Fictional Bakeries sp. z o.o., Warsaw, 100%.")
    press(issuer, "Preview")
    press(issuer, "Send for release")
    expect(issuer.get_by_role("status")).to_contain_text("29 Jan 2027, 17:05")

    visitor = new_window(venue.url, width=375)
    visitor.goto("/reports/?q=pierogi")
    expect(visitor.get_by_text("No reports found")).to_be_visible()
    venue.move_clock("2027-01-29T17:05:00")
    eventually(lambda: results(venue, "reports/?q=pierogi"), seconds=120)
    visitor.reload()
    follow(visitor, "Annual report for 2026")
    expect(visitor.get_by_role("main")).to_contain_text("Report 2/2027")
    with visitor.expect_download() as download:
        follow(visitor, "statements.pdf")
    assert download.value.path().read_bytes() == pdf("statements")["buffer"]
    assert "A record year" in venue.api().get(f"{venue.url}/reports/feed/").text


def test_a_missed_deadline_leads_to_a_fine_an_appeal_and_a_payment(venue, window_of):
    def cases():
        found = results(venue, "cases/?procedure_key=issuers.penalty&state=draft", "officer")
        return [each for each in found if "Make" in each["title"]]

    venue.move_clock("2027-02-01T10:00:00")
    [case] = eventually(cases, seconds=120)
    case_url = f"/cases/{case['id']}/"
    issuer, officer = window_of("issuer_b"), window_of("officer")
    board = [window_of("board_1"), window_of("board_2")]
    expect(
        issuer.get_by_role("row", name="Timetable of periodic reports for 2027")
    ).to_contain_text("Overdue")

    follow(officer, case["title"])
    press(officer, "Submit")
    follow(officer, "Draft the resolution")
    officer.get_by_label("Fine", exact=True).check()
    officer.get_by_label("Amount in PLN").fill("20 000")
    officer.get_by_label("Reasons").fill("Investors do not know when to expect results.")
    press(officer, "Put on the agenda")
    expect(officer.get_by_role("heading", name="Draft resolution")).to_be_visible()
    vote_through(board, case_url)

    issuer.goto(case_url)
    expect(issuer.get_by_text("Not yet enforceable")).to_be_visible()
    follow(issuer, "Ask for reconsideration")
    issuer.get_by_label("Why the decision should change").fill("It is a first offence.")
    press(issuer, "Ask for reconsideration")
    expect_status(issuer, "Under reconsideration")

    officer.goto(case_url)
    follow(officer, "Record the Supervisory Board's opinion")
    officer.get_by_label("Opinion", exact=True).fill("A lower fine would do.")
    press(officer, "Record the Supervisory Board's opinion")
    follow(officer, "Draft the resolution")
    officer.get_by_label("Change the decision").check()
    officer.get_by_label("Fine", exact=True).check()
    officer.get_by_label("Amount in PLN").fill("25 000")
    officer.get_by_label("Reasons").fill("It is a first offence.")
    press(officer, "Put on the agenda")
    expect(officer.get_by_text("Reconsideration cannot raise the fine")).to_be_visible()
    officer.get_by_label("Amount in PLN").fill("5 000")
    press(officer, "Put on the agenda")
    expect(officer.get_by_role("heading", name="Draft resolution")).to_be_visible()
    vote_through(board, case_url)

    issuer.goto(case_url)
    expect(issuer.get_by_role("main")).to_contain_text("15 Feb 2027")
    follow(issuer, "Send the proof of payment")
    issuer.get_by_label("Public-benefit organisation").fill("Fictional Foundation")
    issuer.get_by_label("Its KRS number").fill("0000000001")
    issuer.get_by_label("Proof of payment").set_input_files(pdf("transfer"))
    press(issuer, "Send the proof of payment")
    officer.goto(case_url)
    follow(officer, "Check the proof of payment")
    officer.get_by_label("Yes").check()
    press(officer, "Check the proof of payment")
    expect(officer.get_by_text("Payment of the fine confirmed")).to_be_visible()
    assert results(venue, "penalties/", "issuer_b")[0]["state"] == "paid"
    assert "is fined 5,000" in results(venue, "notices/?q=fined")[0]["title"]
