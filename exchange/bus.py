"""Connections to Redis, which carries messages between processes and keeps nothing that matters."""

from functools import cache

import redis
import redis.asyncio
from django.conf import settings
from redis.asyncio.retry import Retry as AsyncRetry
from redis.backoff import NoBackoff
from redis.retry import Retry

TIMEOUT_SECONDS = 5
MAX_CONNECTIONS = 256


def key(*parts: object) -> str:
    """A key or channel name that no other exchange on the same server uses."""
    return ":".join(map(str, (settings.REDIS_PREFIX, *parts)))


@cache
def connection() -> redis.Redis:
    """This process's client. It never retries, because a resent command could run twice."""
    return redis.Redis.from_url(
        settings.REDIS_URL,
        protocol=2,
        socket_timeout=TIMEOUT_SECONDS,
        max_connections=MAX_CONNECTIONS,
        retry=Retry(NoBackoff(), 0),
    )


def async_connection() -> redis.asyncio.Redis:
    """A new client for the running event loop."""
    return redis.asyncio.Redis.from_url(
        settings.REDIS_URL,
        protocol=2,
        socket_timeout=TIMEOUT_SECONDS,
        max_connections=MAX_CONNECTIONS,
        retry=AsyncRetry(NoBackoff(), 0),
    )
