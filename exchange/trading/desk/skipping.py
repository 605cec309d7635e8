"""Moving the demo's clock forward, so that nobody has to wait for a phase or a debut."""

import time
from contextlib import suppress
from datetime import datetime
from typing import Final, Literal

import redis
from django.conf import settings
from django.http import Http404
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.trading import market_state, protocol, rules
from exchange.trading.journal import reading
from exchange.trading.shards import SHARD

Target = Literal["next_phase", "next_opening"]

CATCH_UP_SECONDS = 2.0
_LEAD_MS: Final = 60 * times.SECOND_MS
"""Time for orders to gather before the opening auction."""
_LEADING_CLASS: Final = "main.shares"
_POLL_SECONDS: Final = 0.05


def require_demo() -> None:
    if not settings.DEMO:
        raise Http404


def skip(target: Target, *, by: User, symbol: str = "") -> datetime:
    """Go to the next change of phase, of one instrument or of any, or to the next opening.

    When today has no change left, that is the next opening too.
    """
    require_demo()
    require_role(by, Role.CHAIR)
    to_ms = (_next_phase_ms(symbol) if target == "next_phase" else None) or _next_opening_ms()
    moment = clock.from_ms(max(to_ms, clock.now_ms()))
    summary = _("Moved the demo's clock to %(time)s.")
    audit.record(by, "demo.skipped", summary % {"time": date_format(moment, "DATETIME_FORMAT")})
    clock.move_to(max(moment, clock.now()))
    with suppress(redis.RedisError):
        protocol.wake_worker()
    _wait_for_worker(to_ms)
    return moment


def _next_phase_ms(symbol: str) -> int | None:
    live = market_state.all_views()
    if symbol and symbol not in live:
        raise Refusal("unknown_instrument", _("Name a listed instrument."), field="symbol")
    changes = (each.quote.next_phase_ms for each in ([live[symbol]] if symbol else live.values()))
    now_ms = clock.now_ms()
    return min((at_ms for at_ms in changes if at_ms and at_ms > now_ms), default=None)


def _next_opening_ms() -> int:
    """Shortly before the next opening auction of the regulated market's shares."""
    calendar, book = rules.calendar(), rules.current()
    day = calendar.on_or_after(clock.today())
    while True:
        schedule = book.rules(_LEADING_CLASS, day).schedule
        opening = next((slot for slot in schedule if slot.auction), schedule[0])
        if (at_ms := times.at(day, opening.at) - _LEAD_MS) > clock.now_ms():
            return at_ms
        day = calendar.add(day, 1)


def _wait_for_worker(to_ms: int) -> None:
    """The next page, and the next skip, should start from the new phase."""
    deadline = time.monotonic() + CATCH_UP_SECONDS
    while time.monotonic() < deadline:
        caught_up = reading.last_time_ms(SHARD) >= to_ms
        time.sleep(_POLL_SECONDS)  # It publishes just after it commits.
        if caught_up:
            return
