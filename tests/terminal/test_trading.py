"""The terminal in real browsers, against every real process. The tests share one exchange."""

import json
import os
import re
import signal

import pytest
from playwright.sync_api import expect

from tests.terminal.screen import Screen, expect_rows
from tests.waiting import eventually

pytestmark = pytest.mark.live


@pytest.fixture(autouse=True)
def _no_orders(venue):
    for trader in ("trader_a", "trader_b"):
        venue.api(trader).post("cancel-all/").raise_for_status()


@pytest.fixture
def terminal(venue, new_window):
    return lambda role="trader_a", symbol="DEMO": Screen.open(new_window(venue.url), role, symbol)


@pytest.fixture
def network_may_fail(browser_problems):
    """Chromium logs every request that fails. Errors in scripts still fail the test."""
    yield
    failure = re.compile("Failed to load resource|WebSocket connection to")
    browser_problems[:] = [each for each in browser_problems if not failure.match(each)]


def live_orders(venue, role="trader_a"):
    return venue.api(role).get("orders/", params={"status": "open"}).json()["results"]


def options(screen, label):
    return screen.field(label).locator("option")


def test_one_traders_order_appears_and_fills_in_anothers_window(terminal):
    buyer, seller = terminal("trader_a"), terminal("trader_b")

    buyer.enter("buy", 100, "60,05")
    expect_rows(seller.bids, ["60.05", "100", "1"])
    seller.press("60.05", seller.bids)
    expect(seller.field("Quantity")).to_have_value("100")
    seller.field("Quantity").fill("40")
    expect(seller.ticket).to_contain_text("2,402.00 PLN")
    seller.press("Sell DEMO")

    expect(seller.ticket).to_contain_text("40 filled.")
    expect_rows(buyer.orders, ["DEMO", "Buy", "100", "40", "60.05"])
    seeded = [["FFD0631"], ["FICTFOOD"], ["FICTFOOD"]]
    expect_rows(buyer.trades, ["DEMO", "Buy", "40", "60.05"], *seeded)
    expect_rows(seller.trades, ["DEMO", "Sell", "40", "60.05"], *seeded)
    expect_rows(seller.orders)
    for screen in (buyer, seller):
        expect_rows(screen.bids, ["60.05", "60", "1"])
        expect_rows(screen.tape, ["60.05", "40"])
        expect(screen.chart).to_contain_text("C 60.05 Vol 40")
    buyer.chart.get_by_label("Minute").check()
    expect(buyer.chart).to_contain_text("C 60.05 Vol 40")


def test_a_refusal_shows_its_cause_and_paragraph_and_keeps_what_was_typed(terminal):
    screen = terminal()

    screen.enter("buy", "ten", "60.00")
    expect(screen.ticket).to_contain_text("Give a whole number")
    screen.enter("buy", "1 000", "60,013")

    expect(screen.ticket).to_contain_text("Try 60.01 or 60.02. Detailed Rules IV § 13(4)")
    expect(screen.field("Limit")).to_be_focused()
    expect(screen.field("Limit")).to_have_value("60,013")
    expect(screen.field("Quantity")).to_have_value("1 000")


def test_a_limit_outside_the_collars_is_sent_only_once_those_terms_are_confirmed(terminal, venue):
    screen = terminal()
    question = screen.ticket.get_by_role("button", name="Confirm and send")

    screen.enter("buy", 10, "50")
    expect(screen.ticket).to_contain_text("Detailed Rules IV § 14(3)")
    screen.field("Limit").fill("51")
    expect(question).to_be_hidden()
    screen.send()
    expect(question).to_be_visible()
    assert live_orders(venue) == []
    question.click()

    expect_rows(screen.orders, ["Buy", "10", "0", "51.00"])


def test_orders_are_modified_and_cancelled_one_by_one_or_all_at_once(terminal, venue):
    venue.order("trader_a", "buy", 30, "59.00", id="zlecenie 1/2026 <b>")
    screen = terminal(symbol="FABLEBANK")

    screen.press("Modify", screen.orders)
    expect(screen.field("Limit")).to_have_value("59.00")
    screen.field("Quantity").fill("20")
    screen.send()
    expect(screen.ticket).to_contain_text("It kept its place in the queue.")
    expect_rows(screen.bids, ["59.00", "20", "1"])
    screen.press("Cancel", screen.orders)
    expect_rows(screen.orders)

    venue.order("trader_a", "buy", 5, "59.00")
    venue.order("trader_a", "buy", 7, "140.00", "FABLEBANK")
    screen.own_orders.get_by_label("DEMO only").check()
    screen.press("Cancel all")
    screen.press("Yes, cancel them")
    expect(screen.own_orders).to_contain_text("1 order was cancelled.")
    assert [order["symbol"] for order in live_orders(venue)] == ["FABLEBANK"]


def test_one_click_confirms_a_held_remainder(terminal, venue):
    # A WIG20 share's dynamic collar is 3% above its reference of 142.50.
    venue.order("trader_b", "sell", 10, "142.50", "FABLEBANK")
    venue.order("trader_b", "sell", 15, "148.00", "FABLEBANK")
    screen = terminal(symbol="FABLEBANK")

    screen.ticket.get_by_text("Account and codes").click()
    screen.field("Client code").fill("4711")
    screen.enter("buy", 25, "148.00")
    expect(screen.alerts).to_contain_text("Held: Buy 15 FABLEBANK at 148.00")
    expect(screen.alerts.get_by_role("timer")).to_have_text(re.compile(r"0:[0-3]\d"))
    screen.press("Confirm", screen.alerts)

    expect_rows(screen.tape, ["148.00", "15"], ["142.50", "10"])
    expect(screen.alerts.get_by_role("listitem")).to_have_count(0)
    assert venue.api("trader_a").get("orders/").json()["results"][0]["client_code"] == 4711


def test_an_iceberg_shows_only_its_disclosed_size_and_a_stop_nothing(terminal):
    screen = terminal()

    screen.field("Disclosed size (iceberg)").fill("100")
    screen.enter("buy", 1_000, "59.50")
    expect_rows(screen.bids, ["59.50", "100", "1"])
    screen.choose("Type", "Stop loss")
    expect(screen.field("Limit")).to_have_count(0)
    expect(screen.field("Disclosed size (iceberg)")).to_have_count(0)
    expect(options(screen, "Validity")).to_have_text(
        ["Day", "Good till date", "Good till cancel", "Good till time"]
    )
    screen.choose("Validity", "Good till time")
    screen.field("Until, Warsaw time").fill("15:30")
    screen.field("Stop price").fill("58")
    screen.enter("sell", 50)

    expect_rows(screen.orders, ["Stop loss · stop 58.00 · until 15:30:00"], ["Limit · shows 100"])
    expect_rows(screen.asks)


def test_a_cross_order_carries_each_sides_account(terminal, venue):
    screen = terminal(symbol="MYTHMINE")

    screen.fill("cross", 10_000, "87.34")
    screen.ticket.get_by_text("Account and codes").click()
    seller = screen.ticket.get_by_role("group", name="Seller")
    seller.get_by_label("Account type").select_option(label="Own account")
    screen.send()

    expect(screen.trades.locator("tbody tr").first).to_contain_text("Both")
    sides = venue.api("trader_a").get("orders/", params={"symbol": "MYTHMINE"}).json()["results"]
    assert {each["side"]: each["account"] for each in sides} == {"buy": "client", "sell": "own"}


def test_a_bond_is_priced_in_percent_of_par_and_bondspot_offers_only_its_own_orders(
    terminal, venue
):
    assert venue.api().get("instruments/MBE0332/").json()["par"] == "1000.00"
    screen = terminal(symbol="MBE0332")

    screen.fill("buy", 20, "99,35")
    expect(screen.ticket).to_contain_text("Nominal 20,000.00 EUR")
    expect(screen.ticket).to_contain_text("19,870.00 EUR")
    screen.send()
    expect_rows(screen.bids, ["99.35", "20", "1"])

    screen.watchlist.get_by_role("button", name="FBL0930").click()
    expect(options(screen, "Type")).to_have_text(["Limit"])
    expect(options(screen, "Validity")).to_have_text(["Day", "Fill-and-kill"])
    expect(screen.field("All-or-none")).to_be_visible()
    expect(screen.ticket.get_by_role("radio", name="Cross")).to_have_count(0)
    screen.quote.get_by_role("link").click()
    expect(screen.page).to_have_url(re.compile("/parameters/bondspot.debt/$"))


def test_an_instrument_is_found_followed_and_traded_by_keyboard(terminal):
    screen = terminal()
    keys = screen.page.keyboard

    keys.type("/daydream\n")
    expect(screen.quote.get_by_role("heading")).to_have_text("DAYDREAM")
    expect(screen.quote).to_contain_text("Continuous trading")
    keys.type("s5")
    keys.press("Tab")
    keys.type("12,5")
    keys.press("ArrowUp")
    keys.press("Enter")
    # In liquidity band 3 the tick from 10 to 20 is 0.02.
    expect_rows(screen.asks, ["12.52", "5", "1"])

    screen.quote.get_by_role("button", name="On the watchlist").press("Enter")
    expect(screen.watchlist).to_contain_text("DAYDREAM")
    expect(terminal().watchlist).to_contain_text("DAYDREAM")


def test_a_supervising_broker_watches_and_cancels_but_cannot_enter(terminal, venue):
    venue.order("trader_a", "buy", 10, "59.00")
    screen = terminal("supervisor_a")

    expect(screen.ticket).to_contain_text("Only a trader can enter or change orders.")
    expect(screen.send_button).to_be_hidden()
    expect(screen.orders.get_by_role("button")).to_have_text(["DEMO", "Cancel"])
    screen.press("Cancel", screen.orders)

    expect_rows(screen.bids)


def test_a_sponsored_client_sees_only_its_own_orders_and_its_sponsor_only_cancels(terminal, venue):
    venue.order("trader_a", "buy", 10, "59.00")
    client, sponsor = terminal("client_a"), terminal("trader_a")

    client.enter("buy", 7, "58.00")

    expect_rows(client.orders, ["Buy", "7", "0", "58.00"])
    theirs = sponsor.orders.get_by_role("row").filter(has_text="58.00")
    expect(theirs.get_by_role("button")).to_have_text(["DEMO", "Cancel"])
    sponsor.press("Cancel", theirs)
    expect_rows(client.orders)


def test_the_page_fits_a_laptop_and_scrolls_only_downwards_on_less(terminal, venue):
    venue.order("trader_a", "buy", 1_000, "59.00", display=100, validity="gtc")
    screen = terminal()
    question = screen.ticket.get_by_role("button", name="Confirm and send")

    for width, height in [(1440, 900), (1280, 720), (820, None), (375, None)]:
        screen.page.set_viewport_size({"width": width, "height": height or 800})
        screen.enter("buy", 10, "50")
        expect(question).to_be_in_viewport(ratio=1)
        assert screen.page.evaluate("document.documentElement.scrollWidth") == width
        assert height in (None, screen.page.evaluate("document.documentElement.scrollHeight"))


@pytest.mark.usefixtures("network_may_fail")
def test_an_order_without_an_answer_is_sent_again_under_the_same_id(terminal, venue):
    screen, ids = terminal(), []

    def lose(route):
        ids.append(route.request.post_data_json["id"])
        route.abort()

    screen.page.route("**/api/v1/orders/", lose, times=1)
    screen.enter("buy", 10, "59.00")
    expect(screen.ticket).to_contain_text("may or may not have been done")
    expect(screen.send_button).to_be_disabled()
    screen.press("Send again")

    expect(screen.ticket).to_contain_text("Accepted.")
    assert [order["id"] for order in live_orders(venue)] == ids


@pytest.mark.usefixtures("network_may_fail")
def test_an_order_whose_answer_was_lost_is_found_by_its_id(terminal, venue):
    screen = terminal()

    screen.page.route("**/api/v1/orders/", lambda route: (route.fetch(), route.abort()), times=1)
    screen.enter("buy", 10, "59.00")

    expect(screen.ticket).to_contain_text("Accepted.")
    assert len(live_orders(venue)) == 1


def test_a_gap_in_the_numbered_messages_is_made_good(venue, new_window):
    page, lost = new_window(venue.url), []

    def lose_the_first_trade(client):
        def relay(text):
            if lost or json.loads(text)["event"] != "trade":
                client.send(text)
            else:
                lost.append(text)

        client.connect_to_server().on_message(relay)

    page.route_web_socket("**/ws/market/", lose_the_first_trade)
    screen = Screen.open(page, "trader_a", "FICTFOOD")
    venue.order("trader_a", "buy", 3, "34.80", "FICTFOOD")
    venue.order("trader_b", "sell", 3, "34.80", "FICTFOOD")

    # The two older trades are those that give the demo's members their contract notes.
    expect_rows(screen.tape, ["34.80", "3"], ["34.80", "200"], ["34.80", "500"])
    expect(screen.chart).to_contain_text("C 34.80 Vol 703")
    assert lost


@pytest.mark.usefixtures("network_may_fail")
@pytest.mark.parametrize("process", ["web server", "matching worker", "projector"])
def test_the_terminal_says_that_it_is_stale_and_recovers_by_itself(terminal, venue, process):
    screen, pid = terminal(), venue.pids[process]
    os.kill(pid, signal.SIGSTOP)  # Killed outright, it could be back before anybody missed it.
    try:
        if process == "projector":
            venue.order("trader_a", "sell", 1, "61.00", validity="fak")
        expect(screen.connection).to_have_text("Stale")
        expect(screen.alerts).to_contain_text("Not live since")
    finally:
        os.kill(pid, signal.SIGKILL)

    eventually(lambda: venue.pids.get(process, pid) != pid, ignoring=ValueError)
    venue.wait_until_healthy()
    venue.order("trader_a", "buy", 10, "59.00")

    screen.wait_until_live()
    expect(screen.alerts.get_by_role("alert")).to_have_count(0)
    expect_rows(screen.bids, ["59.00", "10", "1"])
    expect_rows(screen.orders, ["Buy", "10", "0", "59.00"])


@pytest.mark.usefixtures("network_may_fail")
def test_signing_out_in_another_tab_ends_the_terminal(terminal):
    screen = terminal()
    tab = screen.page.context.new_page()

    tab.goto("/accounts/logout/")
    tab.get_by_role("main").get_by_role("button", name="Sign out").click()

    expect(screen.alerts.get_by_role("link", name="Sign in again")).to_be_visible(timeout=60_000)
    expect(screen.send_button).to_be_hidden()


def test_the_terminal_follows_the_clock_through_the_end_of_the_day(terminal, venue):
    """It moves the clock that the module shares, so it comes last."""
    screen = terminal()
    expect(screen.quote.get_by_role("timer")).to_contain_text("Closing call in 6:")
    screen.choose("Validity", "Fill-or-kill")

    venue.move_clock("2026-12-21T16:51:00")
    expect(screen.quote.get_by_role("status")).to_have_text("Closing call")
    expect(screen.page.get_by_role("banner")).to_contain_text("16:5")
    expect(options(screen, "Validity").last).to_have_text("Fill-or-kill (not now)")
    expect(screen.field("Validity")).to_have_value("fok")
    venue.order("trader_a", "buy", 30, "60.20")
    venue.order("trader_b", "sell", 20, "60.20")
    expect(screen.quote).to_contain_text(re.compile(r"TOP\s*60.20\s*TOV\s*20"))

    venue.move_clock("2026-12-21T17:01:00")
    expect(screen.ticket).to_contain_text("Trading at last takes limit orders at 60.20 only.")
    venue.move_clock("2026-12-21T18:00:00")
    expect(screen.ticket).to_contain_text("Closed: no orders are taken now.")
    expect_rows(screen.orders)
