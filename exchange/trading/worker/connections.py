"""Noticing that a connection has gone without a word, as when its web process dies."""

from typing import Final, cast

from exchange import bus, clock
from exchange.trading.gate.permissions import Disconnect
from exchange.trading.protocol import keys

LOOK_MS: Final = 500
GRACE_MS: Final = 2_000
"""If Redis has been emptied, a living web process renews its connections within this."""


class Watch:
    """Web processes keep a short-lived key for each connection that cancels on disconnect."""

    def __init__(self, connections: dict[str, str]) -> None:
        self._connections = connections
        self._looked_ms = 0
        # Those that a new worker inherits have been missing for who knows how long.
        self._missing_since = dict.fromkeys(connections, 0)

    def lost(self) -> list[Disconnect]:
        now_ms = clock.real_ms()
        if not self._connections or abs(now_ms - self._looked_ms) < LOOK_MS:
            return []
        names = list(self._connections)
        signs = cast(list[bytes | None], bus.connection().mget(map(keys.connection, names)))
        self._looked_ms = now_ms
        self._missing_since = {
            name: self._missing_since.get(name, now_ms)
            for name, sign in zip(names, signs, strict=True)
            if sign is None
        }
        return [
            Disconnect(self._connections[name], name)
            for name, since_ms in self._missing_since.items()
            if now_ms - since_ms >= GRACE_MS
        ]
