"""The one exchange clock, for the engine, deadlines and pages.

It is real time plus an offset that the processes share through a file. Only the demo and tests
write that file.
"""

import time
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from zoneinfo import ZoneInfo

from django.conf import settings

WARSAW = ZoneInfo("Europe/Warsaw")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_OFFSET_FILE = "clock-offset-ms"


def now_ms() -> int:
    return real_ms() + _offset_ms()


def now() -> datetime:
    return from_ms(now_ms())


def today() -> date:
    """The date in Warsaw."""
    return now().date()


def real_ms() -> int:
    """Time as it really passes, for leases and timeouts."""
    return time.time_ns() // 1_000_000


def from_ms(at_ms: int) -> datetime:
    return (_EPOCH + timedelta(milliseconds=at_ms)).astimezone(WARSAW)


def to_ms(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(milliseconds=1)


def move_to(moment: datetime) -> None:
    """Set the clock, which then runs on from there."""
    if not settings.DEMO:
        raise RuntimeError("Only the demo can move the exchange clock.")
    settings.DATA_DIR.write(_OFFSET_FILE, str(to_ms(moment) - real_ms()))
    _read_offset_ms.cache_clear()


def _offset_ms() -> int:
    if not settings.DEMO:
        return 0
    path = settings.DATA_DIR / _OFFSET_FILE
    try:
        status = path.stat()
    except FileNotFoundError:
        return 0
    return _read_offset_ms(path, (status.st_ino, status.st_mtime_ns))


@lru_cache(maxsize=1)
def _read_offset_ms(path: Path, version: tuple[int, int]) -> int:
    return int(path.read_text())
