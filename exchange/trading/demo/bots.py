"""Running the bots: each firm on its own authenticated order socket, like any member's program."""

import json
import threading
import time
from contextlib import suppress
from random import Random
from typing import Final

from django.conf import settings
from django.db import connections
from websockets.exceptions import WebSocketException
from websockets.sync.client import ClientConnection, connect

from exchange.engine.views import Quote
from exchange.refusal import Refusal
from exchange.trading import market_state
from exchange.trading.demo import firms
from exchange.trading.demo.blotter import Blotter, Json
from exchange.trading.demo.catalogue import SPECIMENS, Specimen
from exchange.trading.demo.crowd import Crowd
from exchange.trading.models import Instrument

TURN_SECONDS: Final = 0.5
_RECONNECT_SECONDS: Final = 2
_WAIT_SECONDS: Final = 5
_BROKEN: Final = (OSError, WebSocketException)


class Line:
    """A firm's socket. While it is down, commands are dropped, and afterwards all starts anew."""

    def __init__(self, key: str) -> None:
        self.blotter = Blotter(self._send)
        self._key = key
        self._socket: ClientConnection | None = None
        self._retry_at = 0.0

    def catch_up(self) -> None:
        """Connect if need be, and hear all that has come."""
        try:
            if self._socket is None and time.monotonic() >= self._retry_at:
                self._socket = self._connect()
                self.blotter.forget()
            with suppress(TimeoutError):
                while self._socket:
                    self.blotter.hear(json.loads(self._socket.recv(timeout=0)))
        except _BROKEN:
            self.close()

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket, self._retry_at = None, time.monotonic() + _RECONNECT_SECONDS

    def _connect(self) -> ClientConnection:
        return connect(
            f"ws{settings.SITE_URL.removeprefix('http')}/ws/orders/",
            additional_headers={"Authorization": f"Bearer {self._key}"},
            proxy=None,
            compression=None,
            max_queue=None,
            open_timeout=_WAIT_SECONDS,
            close_timeout=1,
        )

    def _send(self, command: Json) -> None:
        try:
            if self._socket:
                self._socket.send(json.dumps(command))
        except _BROKEN:
            self.close()


def run(stop: threading.Event) -> None:
    lines = {code: Line(key) for code, key in firms.api_keys().items()}
    specimens = listed_specimens()
    connections.close_all()
    crowd = Crowd(specimens, {code: line.blotter for code, line in lines.items()}, Random())
    while not stop.wait(TURN_SECONDS):
        for line in lines.values():
            if not stop.is_set():
                line.catch_up()
        with suppress(Refusal):  # The worker is not running.
            crowd.turn(_quotes(specimens))
    for line in lines.values():
        line.close()


def listed_specimens() -> list[Specimen]:
    """The demo's own instruments. Another that took one of their symbols is left alone."""
    listed = set(Instrument.objects.listed().values_list("symbol", "isin"))
    return [each for each in SPECIMENS if (each.symbol, each.isin) in listed]


def _quotes(specimens: list[Specimen]) -> dict[str, Quote]:
    found = (market_state.views(each.symbol) for each in specimens)
    return {views.quote.symbol: views.quote for views in found if views}
