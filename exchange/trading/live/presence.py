"""Signs of life for the connections that cancel on disconnect.

The worker cancels a connection's orders when its key is gone, so this also works when the whole
web process dies.
"""

import asyncio
import secrets
from contextlib import suppress
from typing import Final

import redis

from exchange.trading import gateway, protocol
from exchange.trading.gate.permissions import Disconnect
from exchange.trading.live.feed import Feed, shared
from exchange.trading.participants import Standing

_RENEW_SECONDS: Final = 1


class Presence:
    def __init__(self) -> None:
        self._names: set[str] = set()
        self._task = asyncio.create_task(self._keep_renewing())

    async def join(self) -> str:
        """A name for a new connection."""
        name = secrets.token_hex(8)
        self._names.add(name)
        await self._renew([name])
        return name

    def leave(self, name: str, who: Standing) -> None:
        """This follows the connection's last order. If it is lost, the key's end does its work."""
        self._names.discard(name)
        shared(gateway.Pipe).submit(protocol.Item(Disconnect(who.member, name), who.user))

    async def _keep_renewing(self) -> None:
        while True:
            await asyncio.sleep(_RENEW_SECONDS)
            await self._renew(list(self._names))

    async def _renew(self, names: list[str]) -> None:
        steps = shared(Feed).redis.pipeline(transaction=False)
        for name in names:
            steps.set(protocol.keys.connection(name), 1, ex=protocol.CONNECTION_LIFE_SECONDS)
        with suppress(redis.RedisError):
            await steps.execute()
