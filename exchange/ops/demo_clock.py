"""The demo's time: it starts just before an opening auction, and stands still while it is shut."""

from datetime import datetime, time
from typing import Final

from django.conf import settings

from exchange import clock
from exchange.rulebook import times
from exchange.trading import rules
from exchange.trading.journal import reading
from exchange.trading.shards import SHARD

START: Final = time(8, 59)
"""A minute before the regulated market's opening auction (Detailed Rules IV § 5(1))."""
_LEFT_AT: Final = "clock-left-at-ms"


def is_set() -> bool:
    return settings.DATA_DIR.read(_LEFT_AT) is not None


def begin(at: datetime | None) -> None:
    day = rules.calendar().on_or_after(times.day_of(clock.real_ms()))
    clock.move_to(at or times.to_datetime(times.at(day, START)))
    note()


def resume() -> None:
    left_at_ms = int(settings.DATA_DIR.read(_LEFT_AT) or 0)
    clock.move_to(times.to_datetime(max(left_at_ms, reading.last_time_ms(SHARD))))


def note() -> None:
    settings.DATA_DIR.write(_LEFT_AT, str(clock.now_ms()))
