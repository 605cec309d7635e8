import os
import signal

import pytest

from exchange.trading.demo.catalogue import SPECIMENS
from tests.waiting import eventually

pytestmark = pytest.mark.live


def test_the_bots_trade_on_all_five_markets_and_survive_a_crash(new_venue):
    venue = new_venue.start(at="2026-12-21T08:45:00", bots=True)
    eventually(lambda: venue.book().get("top"))
    venue.move_clock("2026-12-21T09:10:00")

    def books():
        return [venue.book(each.symbol) for each in SPECIMENS]

    def markets_with_trades():
        return {book["market"] for book in books() if book.get("trades")}

    five = {"main", "newconnect", "catalyst", "globalconnect", "bondspot"}
    eventually(lambda: markets_with_trades() == five, seconds=180)

    os.kill(venue.pids["bots"], signal.SIGKILL)
    traded = sum(book["trades"] for book in books())
    eventually(lambda: sum(book["trades"] for book in books()) > traded + 3)
    ladder_and_cross = 6 + 6 + 2
    eventually(
        lambda: all(sum(b["bid_orders"] + b["ask_orders"]) <= ladder_and_cross for b in books())
    )
    assert "Traceback" not in venue.log.read_text()
