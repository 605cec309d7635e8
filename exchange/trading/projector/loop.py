"""The projector's round: catch up, then sleep until the worker commits again."""

import threading
from typing import Final

import redis

from exchange import bus
from exchange.trading import protocol
from exchange.trading.projector import tables

_IDLE_SECONDS: Final = 0.25


def run(shard: int, stop: threading.Event) -> None:
    updates = bus.connection().pubsub(ignore_subscribe_messages=True)
    while not stop.is_set():
        busy = tables.step(shard)
        try:
            if not updates.subscribed:
                updates.subscribe(protocol.keys.updates)
            # An update is only a nudge. What it says is read from the journal.
            timeout = 0 if busy else _IDLE_SECONDS
            while updates.get_message(timeout=timeout):
                timeout = 0
        except redis.RedisError:
            updates.reset()
            stop.wait(0 if busy else _IDLE_SECONDS)
