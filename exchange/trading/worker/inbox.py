"""Requests from the web processes."""

import logging
from typing import Final, cast

import msgspec
import redis

from exchange import bus
from exchange.trading import protocol

logger = logging.getLogger(__name__)

_GROUP: Final = "worker"
_MAX_TAKEN: Final = 64
_Messages = list[tuple[bytes, dict[bytes, bytes]]]


class Inbox:
    """Hands over each request at most once, even across a crash.

    Running a cancellation twice could hit orders that came after it. A request that is lost
    instead goes unanswered, and its sender is told that the outcome is unknown.
    """

    def __init__(self) -> None:
        self._last_id = b"0"

    def take(self, wait_ms: int) -> tuple[list[protocol.Request], bool]:
        """The requests that wait, and whether somebody asked for a look at the outbox."""
        requests, woken = [], False
        for message_id, fields in self._read(wait_ms):
            self._last_id = message_id
            if protocol.REQUEST_FIELD not in fields:
                woken = True
                continue
            try:
                requests.append(protocol.decode_request(fields[protocol.REQUEST_FIELD]))
            except msgspec.DecodeError as error:
                logger.error("Dropped a request that cannot be read: %s", error)
        return requests, woken

    def _read(self, wait_ms: int) -> _Messages:
        stream = protocol.keys.requests
        steps = bus.connection().pipeline(transaction=False)
        steps.xtrim(stream, minid=self._last_id, approximate=False)
        steps.xreadgroup(
            _GROUP, _GROUP, {stream: ">"}, count=_MAX_TAKEN, block=max(wait_ms, 1), noack=True
        )
        try:
            _, streams = steps.execute()
        except redis.ResponseError:
            # Redis is new, or was emptied.
            self._last_id = b"0"
            bus.connection().xgroup_create(stream, _GROUP, id="0", mkstream=True)
            return []
        return cast(_Messages, streams[0][1]) if streams else []
