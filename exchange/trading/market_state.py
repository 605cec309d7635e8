"""What the worker last published: whether it is up, and each instrument's views."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import cast

import redis
from django.utils.translation import gettext as _

from exchange import bus
from exchange.refusal import Refusal
from exchange.trading.protocol import Views, decode_views, keys


def worker_is_up() -> bool:
    try:
        return bool(bus.connection().exists(keys.pulse))
    except redis.RedisError:
        return False


def views(symbol: str) -> Views | None:
    """None if the engine does not hold the instrument. `oversight` is for the chair alone."""
    with _only_while_live():
        stored = cast(bytes | None, bus.connection().hget(keys.views, symbol))
    return decode_views(stored) if stored else None


def all_views() -> dict[str, Views]:
    return {each.quote.symbol: each for each in map(decode_views, all_encoded())}


def all_encoded() -> list[bytes]:
    """For a reader that decodes only the fields that it needs."""
    with _only_while_live():
        return cast(list[bytes], bus.connection().hvals(keys.views))


@contextmanager
def _only_while_live() -> Iterator[None]:
    unavailable = Refusal(
        "unavailable",
        _("The matching worker is not running, so there are no live prices."),
        status=HTTPStatus.SERVICE_UNAVAILABLE,
    )
    if not worker_is_up():
        raise unavailable
    try:
        yield
    except redis.RedisError:
        raise unavailable from None
