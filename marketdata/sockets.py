"""The public socket: a snapshot of each instrument asked for, and then numbered updates."""

import asyncio
from typing import Any, Final, cast

import redis
from django.utils.translation import gettext as _

from exchange.engine import events, wire
from exchange.engine.views import Quote
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.trading import protocol
from exchange.trading.instruments import SYMBOL
from exchange.trading.live import consumer
from exchange.trading.live.consumer import Json, NumberedConsumer, encode
from exchange.trading.live.feed import Feed, shared
from marketdata import quotes

MAX_SYMBOLS: Final = 500
MAX_SOCKETS: Final = 5_000
"""In one web process."""


class Audience:
    """The public sockets of this process. A message is encoded once, however many receive it."""

    def __init__(self) -> None:
        self.sockets: set[MarketConsumer] = set()
        self._by_symbol: dict[str, set[MarketConsumer]] = {}
        self._resyncs: set[asyncio.Task[None]] = set()
        self._feed = shared(Feed)
        self._feed.listeners.append(self)

    def follow(self, socket: "MarketConsumer", symbols: set[str]) -> None:
        """Replace what a socket follows."""
        for symbol in socket.shown.keys() - symbols:
            del socket.shown[symbol]
            self._by_symbol[symbol].discard(socket)
            if not self._by_symbol[symbol]:
                del self._by_symbol[symbol]
        for symbol in symbols:
            socket.shown.setdefault(symbol, 0)
            self._by_symbol.setdefault(symbol, set()).add(socket)

    async def send_snapshots(
        self, symbols: list[str], only: "MarketConsumer | None" = None
    ) -> None:
        try:
            stored = await self._feed.redis.hmget(protocol.keys.views, symbols) if symbols else []
        except redis.RedisError:
            return  # Once Redis is back, the feed reports a gap and this runs again.
        for data in filter(None, stored):
            views = protocol.decode_views(cast(bytes, data))
            self._show(views.quote, views.sequence, only)

    def on_update(self, update: protocol.Update) -> None:
        for at_ms, event in protocol.timed(update.events, update.at_ms):
            if isinstance(event, events.Trade) and event.symbol in self._by_symbol:
                self._tell(event.symbol, wire.public_trade(event) | {"at": times.to_text(at_ms)})
            elif isinstance(event, events.TradeCancelled):
                message = wire.public_cancellation(event) | {"at": times.to_text(at_ms)}
                self._tell(event.symbol, message)
            elif isinstance(event, events.Delisted):
                self._tell(event.symbol, wire.event_to_json(event))
        for quote in update.quotes:
            self._show(quote, update.sequence)
        if update.pulse:
            text = consumer.heartbeat(update)
            for socket in self.sockets:
                socket.push(text, replaces="heartbeat")

    def on_gap(self) -> None:
        for socket in self.sockets:
            socket.push(encode({"event": "resync"}))
        task = asyncio.create_task(self.send_snapshots(list(self._by_symbol)))
        self._resyncs.add(task)
        task.add_done_callback(self._resyncs.discard)

    def on_access_change(self, user_ids: list[int]) -> None:
        """Nobody signs in here."""

    def _tell(self, symbol: str, message: Json) -> None:
        text = encode(message)
        for socket in self._by_symbol.get(symbol, ()):
            socket.push(text)

    def _show(self, quote: Quote, sequence: int, only: "MarketConsumer | None" = None) -> None:
        """A snapshot can arrive after a newer update, which it must not undo."""
        sockets = self._by_symbol.get(quote.symbol, set())
        if not sockets:
            return
        text = encode({"event": "quote", **quotes.to_json(quote)})
        for socket in sockets & {only} if only else sockets:
            if sequence >= socket.shown[quote.symbol]:
                socket.shown[quote.symbol] = sequence
                socket.push(text, replaces=("quote", quote.symbol))


class MarketConsumer(NumberedConsumer):
    messages_a_second = 20

    def __init__(self) -> None:
        super().__init__()
        self.shown: dict[str, int] = {}
        """For each symbol followed, the journal's batch that its last quote reflected."""

    async def connect(self) -> None:
        audience = shared(Audience)
        if len(audience.sockets) >= MAX_SOCKETS:
            await self.close()
            return
        await shared(Feed).ready()
        await self.accept()
        audience.sockets.add(self)

    def forget(self) -> None:
        shared(Audience).follow(self, set())
        shared(Audience).sockets.discard(self)

    async def handle(self, message: Json) -> None:
        symbols = sorted(_symbols_in(message))
        shared(Audience).follow(self, set(symbols))
        await shared(Audience).send_snapshots(symbols, only=self)
        self.push(encode({"event": "subscribed", "symbols": symbols}))


def _symbols_in(message: Json) -> set[str]:
    symbols: Any = message.get("symbols")
    if (
        message.get("op") != "subscribe"
        or not isinstance(symbols, list)
        or not all(isinstance(each, str) and SYMBOL.fullmatch(each) for each in symbols)
    ):
        raise Refusal("invalid", _('Send {"op": "subscribe", "symbols": ["DEMO"]}, in capitals.'))
    if len(symbols) > MAX_SYMBOLS:
        text = _("A socket can follow at most %(most)s instruments.")
        raise Refusal("too_many_symbols", text % {"most": MAX_SYMBOLS})
    return set(symbols)
