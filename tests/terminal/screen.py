"""The terminal as a person finds their way around it: by the names on the screen."""

import re

from playwright.sync_api import expect

from tests.browsing import sign_in_to_demo


class Screen:
    def __init__(self, page):
        self.page = page
        self.ticket = page.get_by_role("form", name="Order ticket")
        self.send_button = self.ticket.locator("[type=submit]")
        self.quote = page.get_by_role("region", name="Quote")
        self.chart = page.get_by_role("region", name="Chart")
        self.alerts = page.get_by_role("region", name="Alerts")
        self.own_orders = page.get_by_role("region", name="Own orders")
        self.watchlist = page.get_by_role("group", name="Watchlist")
        self.connection = page.get_by_role("status", name="Connection")
        self.bids, self.asks, self.tape, self.orders, self.trades = (
            page.get_by_role("table", name=name, include_hidden=True)
            for name in ("Bids", "Asks", "Tape", "Live orders", "Own trades")
        )

    @classmethod
    def open(cls, page, role, symbol="DEMO"):
        sign_in_to_demo(page, role)
        return cls(page).visit(symbol)

    def visit(self, symbol="DEMO"):
        self.page.goto(f"/terminal/{symbol}/")
        self.wait_until_live()
        return self

    def wait_until_live(self):
        expect(self.connection).to_have_text("Live", timeout=90_000)

    def field(self, label):
        return self.ticket.get_by_label(label, exact=True).locator("visible=true")

    def choose(self, label, option):
        self.field(label).select_option(label=option)

    def fill(self, side, qty, price=None):
        self.ticket.get_by_role("radio", name=side.capitalize()).check()
        self.field("Quantity").fill(str(qty))
        if price:
            self.field("Limit").fill(price)

    def send(self):
        self.send_button.click()

    def enter(self, side, qty, price=None):
        self.fill(side, qty, price)
        self.send()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()


def expect_rows(table, *rows):
    """The table's body is exactly these rows, each of which has these cells side by side."""
    patterns = [
        re.compile(r"(^|\s)" + r"[\s●]+".join(map(re.escape, cells)) + r"(\s|$)") for cells in rows
    ]
    expect(table.locator("tbody tr")).to_have_text(patterns, use_inner_text=True)
