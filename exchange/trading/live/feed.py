"""A web process's one subscription to Redis."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, Final, Protocol, TypeVar
from weakref import WeakKeyDictionary

import msgspec
import redis

from exchange import bus
from exchange.trading import protocol
from exchange.trading.protocol import Update, keys

logger = logging.getLogger(__name__)

_RETRY_SECONDS: Final = 0.5
_T = TypeVar("_T")
_instances: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[object, Any]] = WeakKeyDictionary()


class Listener(Protocol):
    def on_update(self, update: Update) -> None: ...

    def on_gap(self) -> None:
        """Updates or changes of access may have been missed."""

    def on_access_change(self, user_ids: list[int]) -> None: ...


def shared(kind: Callable[[], _T]) -> _T:
    """The running event loop's one instance of a class."""
    instances = _instances.setdefault(asyncio.get_running_loop(), {})
    if kind not in instances:
        instances[kind] = kind()
    instance: _T = instances[kind]
    return instance


def announce_access_change(user_ids: Iterable[int], **signal_arguments: Any) -> None:
    """Have every web process check these people's sockets. A missed message counts as a gap."""
    with suppress(redis.RedisError):
        bus.connection().publish(keys.access, msgspec.json.encode(list(user_ids)))


class Feed:
    def __init__(self) -> None:
        self.listeners: list[Listener] = []
        self.redis = bus.async_connection()
        self._sequence: int | None = None
        self._subscribed = asyncio.Event()
        self._task = asyncio.create_task(self._listen_forever())

    async def ready(self) -> None:
        """Wait briefly for the subscription. If it comes later, listeners are told of a gap."""
        with suppress(TimeoutError):
            await asyncio.wait_for(self._subscribed.wait(), _RETRY_SECONDS)

    async def _listen_forever(self) -> None:
        while True:
            try:
                await self._listen()
            except (redis.RedisError, OSError) as error:
                logger.warning("Redis is out of reach: %s", error)
            except Exception:
                logger.exception("An update could not be passed on.")
            self._subscribed.clear()
            await asyncio.sleep(_RETRY_SECONDS)

    async def _listen(self) -> None:
        async with self.redis.pubsub() as subscription:
            await subscription.subscribe(keys.access, keys.updates)
            while True:
                if message := await subscription.get_message(timeout=protocol.PULSE_SECONDS):
                    self._dispatch(message["type"], message["channel"].decode(), message["data"])

    def _dispatch(self, kind: str, channel: str, data: Any) -> None:
        if kind == "subscribe" and channel == keys.updates:
            self._sequence = None
            self._gap()
            self._subscribed.set()
        elif kind == "message" and channel == keys.access:
            for listener in self.listeners:
                listener.on_access_change(msgspec.json.decode(data))
        elif kind == "message":
            update = protocol.decode_update(data)
            missed = update.follows < 0 or self._sequence not in (None, update.follows)
            self._sequence = update.sequence
            if missed:
                self._gap()
            for listener in self.listeners:
                listener.on_update(update)

    def _gap(self) -> None:
        for listener in self.listeners:
            listener.on_gap()
