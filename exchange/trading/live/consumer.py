"""What the sockets share: JSON in, and numbered messages out through a bounded queue."""

import asyncio
import itertools
import time
from collections.abc import Hashable
from typing import Any, ClassVar, Final

import msgspec
from channels.generic.websocket import AsyncWebsocketConsumer
from django.utils.translation import gettext as _

from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.trading.protocol import Update

Json = dict[str, Any]

MAX_UNSENT: Final = 20_000
"""A client that falls further behind is closed, so that nothing is ever dropped in silence."""
CLOSED_FORBIDDEN: Final = 4403
CLOSED_TOO_SLOW: Final = 4408
CLOSED_TOO_FAST: Final = 4429
_BURST_SECONDS: Final = 2


def encode(message: Json) -> str:
    return msgspec.json.encode(message).decode()


def heartbeat(update: Update) -> str:
    return encode({"event": "heartbeat", "at": times.to_text(update.at_ms)})


class NumberedConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    """A slow client delays nobody: `push` never waits."""

    messages_a_second: ClassVar[int]

    def __init__(self) -> None:
        super().__init__()
        self._unsent: dict[Hashable, str] = {}
        self._keys = itertools.count()
        self._work = asyncio.Event()
        self._close_code: int | None = None
        self._allowance = float(self.messages_a_second * _BURST_SECONDS)
        self._heard = time.monotonic()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        writer = asyncio.create_task(self._write())
        try:
            await super().__call__(scope, receive, send)
        finally:
            writer.cancel()
            self.forget()

    @property
    def is_closing(self) -> bool:
        return self._close_code is not None

    async def handle(self, message: Json) -> None:
        """Act on a client's message, or raise Refusal."""
        raise NotImplementedError

    def forget(self) -> None:
        """Leave whatever this socket joined."""
        raise NotImplementedError

    def refuse(self, message: Json, refusal: Refusal) -> None:
        self.push(encode({"event": "error", **refusal.as_json()}))

    def push(self, text: str, replaces: Hashable | None = None) -> None:
        """Queue a JSON object. It takes the place of an unsent one with the same `replaces`."""
        if self.is_closing:
            return
        key = next(self._keys) if replaces is None else replaces
        self._unsent.pop(key, None)
        self._unsent[key] = text
        if len(self._unsent) > MAX_UNSENT:
            self._unsent.clear()
            self.end(CLOSED_TOO_SLOW)
        self._work.set()

    def end(self, code: int) -> None:
        """Close once what is queued has gone, and from now on neither hear nor queue anything."""
        self._close_code = self._close_code or code
        self._work.set()

    async def dispatch(self, message: Json) -> None:
        # Channels would go to a thread before each message, to close old database connections.
        await getattr(self, message["type"].replace(".", "_"))(message)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if self.is_closing:
            return
        message: Json = {}
        try:
            self._count_against_rate()
            message = _decode(text_data or bytes_data or "")
            await self.handle(message)
        except Refusal as refusal:
            self.refuse(message, refusal)
            if refusal.reason == "too_fast":
                self.end(CLOSED_TOO_FAST)

    def _count_against_rate(self) -> None:
        now, rate = time.monotonic(), self.messages_a_second
        self._allowance = min(self._allowance + (now - self._heard) * rate, rate * _BURST_SECONDS)
        self._allowance, self._heard = self._allowance - 1, now
        if self._allowance < 0:
            message = _("The limit is %(rate)s messages a second.") % {"rate": rate}
            raise Refusal("too_fast", message)

    async def _write(self) -> None:
        numbers = itertools.count(1)
        try:
            while await self._work.wait():
                self._work.clear()
                texts, self._unsent = self._unsent.values(), {}
                for text in texts:
                    await self.send(f'{{"seq":{next(numbers)},{text[1:]}')
                if self._close_code and not self._unsent:
                    await self.close(self._close_code)
                    return
        except (OSError, RuntimeError):
            pass  # The client has gone, and the server is about to say so.


def _decode(data: str | bytes) -> Json:
    try:
        return msgspec.json.decode(data, type=Json)
    except (ValueError, RecursionError) as error:
        message = _("A message must be a JSON object: %(cause)s.") % {"cause": error}
        raise Refusal("malformed", message) from None
