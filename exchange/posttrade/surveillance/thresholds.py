"""The figures in `thresholds.toml`."""

from importlib.resources import files
from typing import Final

from msgspec import Struct, toml


class _Table(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Ratios(_Table, frozen=True):
    source: str
    by_number: int
    by_volume: int
    makers_by_number: int
    makers_by_volume: int
    free_orders: int


class Marking(_Table, frozen=True):
    minutes: int
    move_percent: int
    debt_move_percent: int
    share_percent: int


class Layering(_Table, frozen=True):
    prices: int
    entered_within_seconds: int
    cancelled_within_seconds: int
    imbalance: int
    cancelled_percent: int


class _File(_Table, frozen=True):
    ratios: Ratios
    marking_the_close: Marking
    layering: Layering


_FILE: Final = toml.decode(files(__package__).joinpath("thresholds.toml").read_bytes(), type=_File)
RATIOS: Final = _FILE.ratios
MARKING: Final = _FILE.marking_the_close
LAYERING: Final = _FILE.layering
