"""From a firm's sign-up to its sponsored client's kill switch, in a browser, on a real exchange."""

import pytest
from playwright.sync_api import expect

from exchange.accounts.demo import fictional_lei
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

FIRM, CLIENT = "Illusory Brokers S.A.", "Spectral Fund S.A."


def fill(scope, answers):
    for label, answer in answers.items():
        scope.get_by_label(label, exact=True).fill(answer)


def choose(page, question, answer):
    page.get_by_role("group", name=question).get_by_label(answer, exact=True).check()


def declare_attach_and_submit(page):
    """Tick each of the firm's statements, attach every document, and return the case's address."""
    for statement in page.locator("input[type=checkbox]:not(fieldset *)").all():
        statement.check()
    for upload in page.locator("input[type=file]").all():
        upload.set_input_files(pdf(upload.get_attribute("name")))
    expect(page.locator("#checklist")).to_contain_text("Every item is filled in", timeout=120_000)
    press(page, "Submit")
    expect_status(page, "Submitted")
    return page.url


def take_step(firm, step):
    firm.goto("/membership/")
    firm.get_by_role("table").get_by_role("button", name=step).click()
    firm.wait_for_url("**/edit/")


def join(page, inviter, name):
    """Follow the invitation that the inviter's page shows, and open the terminal."""
    page.goto(inviter.get_by_label("Invitation link").input_value())
    page.get_by_label("Your full name").fill(name)
    page.get_by_label("Password").fill(people.PASSWORD)
    press(page, "Create my account")
    expect(page.get_by_text("Your account is ready.")).to_be_visible()
    return Screen(page).visit()


def sign_up(firm, officer):
    firm.goto("/")
    firm.get_by_role("link", name="Register a member firm").click()
    firm.get_by_label("Registered name").fill(FIRM)
    firm.get_by_label("LEI").fill(fictional_lei("illusory"))
    firm.get_by_label("Your full name").fill("Supervising broker")
    firm.get_by_label("Work e-mail address").fill("supervisor@illusory.example")
    firm.get_by_label("Password").fill(people.PASSWORD)
    press(firm, "Register")
    expect(firm.get_by_text("The exchange is verifying your registration")).to_be_visible()
    officer.goto("/")
    follow(officer, f"Verify {FIRM}")
    press(officer, "Verify")
    expect(officer.get_by_text(f"{FIRM} is verified.")).to_be_visible()


def become_a_member(firm, officer, board):
    take_step(firm, "Apply for membership")
    choose(firm, "Category", "Investment firm")
    fill(
        firm,
        {
            "Registered address": "4 Example Street, Warsaw",
            "Website": "illusory.example",
            "VAT number": "PL0000000000",
            "Expected first trading day": "22.12.2026",
        },
    )
    choose(firm, "Markets", "Regulated market")
    choose(firm, "For clients' account", "Shares and rights")
    choose(firm, "Article 70(2)", "No")
    for table in ("Management body", "Contacts for the exchange", "Intended supervising brokers"):
        firm.get_by_role("group", name=table).get_by_label("Name, row 1").fill("Chief executive")
    owner = {"Name and address, row 1": "Notional Holdings S.A.", "Votes, %, row 1": "100"}
    fill(firm, owner | {"Capital, %, row 1": "100"})
    case_url = declare_attach_and_submit(firm)

    find_complete(officer, case_url)
    follow(officer, "Draft the resolution")
    officer.get_by_label("Member code").fill("illu")
    press(officer, "Put on the agenda")
    expect(officer.get_by_role("heading", name="Draft resolution")).to_be_visible()
    vote_through(board, case_url)


def enter_the_supervising_broker(firm, officer):
    take_step(firm, "Enter a supervising broker")
    fill(
        firm,
        {
            "Date of birth": "1980-01-01",
            "Securities broker's licence number": "X-1",
            "Telephone": "+48 00 000 00 00",
        },
    )
    find_complete(officer, declare_attach_and_submit(firm))
    follow(officer, "Draft the resolution")
    press(officer, "Decide")
    expect(officer.get_by_role("main")).to_contain_text("is entered on the list")


def get_a_start_date(firm, officer, board):
    take_step(firm, "Apply for a start date")
    choose(firm, "Who clears its trades", "The firm, as a clearing member")
    case_url = declare_attach_and_submit(firm)
    find_complete(officer, case_url)
    follow(officer, "Draft the resolution")
    officer.get_by_label("technically ready").check()
    press(officer, "Put on the agenda")
    expect(officer.get_by_role("main")).to_contain_text("may trade from 22 Dec 2026")
    vote_through(board, case_url)


def sponsor_a_client(firm, officer, board):
    firm.goto("/clients/")
    follow(firm, "Apply for sponsored access")
    press(firm, "Start a draft")
    choose(firm, "trade by algorithm", "No")
    expect(firm.get_by_label("Before it ever does")).to_be_visible()
    firm.get_by_label("Category").select_option(label="Investment firm")
    choose(firm, "Markets", "Regulated market")
    choose(firm, "Instruments", "Shares")
    choose(firm, "On whose account", "Its own")
    fill(
        firm,
        {
            "Client's name": CLIENT,
            "Client's LEI": fictional_lei("spectral"),
            "Short code": "501",
            "Registered address": "5 Example Street, Warsaw",
            "Client's e-mail address": "office@spectral.example",
            "Telephone": "+48 00 000 00 00",
            "Authority that supervises it": "Fictional Supervision Authority",
            "Largest order, in instruments": "1 000",
            "Largest order, in PLN": "50 000",
            "Orders in a day, in PLN": "10 000,00",
            "Orders and modifications a second": "20",
            "Identifier of the client's order server": "SPECTRAL-1",
            "Day of the connection test": "18.12.2026",
            "Name, row 1": "Client's broker",
            "E-mail, row 1": "broker@spectral.example",
        },
    )
    case_url = declare_attach_and_submit(firm)
    find_complete(officer, case_url)
    grant(officer, board, case_url)


def test_a_firm_joins_trades_sponsors_a_client_and_stops_it(venue, new_window, window_of):
    firm, officer = new_window(venue.url), window_of("officer")
    board = [window_of("board_1"), window_of("board_2")]
    sign_up(firm, officer)
    become_a_member(firm, officer, board)
    enter_the_supervising_broker(firm, officer)
    get_a_start_date(firm, officer, board)

    firm.get_by_role("link", name="Your organisation").click()
    follow(firm, "Invite a person")
    firm.get_by_label("E-mail address").fill("trader@illusory.example")
    press(firm, "Send the invitation")
    trader = join(new_window(venue.url), firm, "Trader")
    trader.enter("buy", 10, "60.00")
    expect(trader.page.get_by_role("main")).to_contain_text("The member has no start date yet")
    venue.move_clock("2026-12-22T10:00:00")
    eventually(lambda: venue.book()["phase"] == "continuous")
    venue.order("trader_b", "sell", 110, "60.00")
    trader.visit().enter("buy", 10, "60.00")
    expect(trader.trades).to_contain_text("60.00")

    sponsor_a_client(firm, officer, board)
    firm.goto("/")
    follow(firm, f"Invite the brokers of {CLIENT}")
    client_url = firm.url
    press(firm, "Invite")
    client = join(new_window(venue.url), firm, "Client's broker")
    client.enter("buy", 100, "60.00")
    expect(client.trades.locator("tbody tr")).to_have_count(1)
    expect(trader.trades.locator("tbody tr")).to_have_count(2)

    # 6,000 and 2,950 leave 1,050 of the day's 10,000.
    client.enter("buy", 50, "59.00")
    expect(client.orders).to_contain_text("59.00")
    client.enter("buy", 20, "58.00")
    refusal = "This adds 1160.00 PLN, and 1050.00 is left of the daily limit of 10000.00."
    expect(client.page.get_by_role("main")).to_contain_text(refusal)
    trader.enter("buy", 5, "57.00")
    expect(trader.orders.locator("tbody tr")).to_have_count(2)
    expect(client.orders.locator("tbody tr")).to_have_count(1)

    firm.goto(client_url)
    press(firm, "Stop its orders")
    expect(firm.get_by_role("table", name="Stops in force")).to_contain_text(CLIENT)
    expect(client.orders).not_to_contain_text("59.00")
    expect(client.connection).to_have_text("Live")
    client.enter("buy", 1, "59.00")
    expect(client.page.get_by_role("main")).to_contain_text("has stopped this client's orders")
    assert venue.book()["bids"] == [["57.00", 5]]
