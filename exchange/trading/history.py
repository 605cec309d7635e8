"""Price history: candles from the exchange's own trades, and days brought in from elsewhere."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from exchange.rulebook import times
from exchange.trading.models import Candle


class Day(NamedTuple):
    """One session of one instrument. Prices and turnover are scaled integers."""

    symbol: str
    day: date
    open: int
    high: int
    low: int
    close: int
    volume: int
    turnover: int


def record_days(days: Iterable[Day]) -> None:
    """Keep sessions that took place elsewhere. One that is already recorded stays as it is."""
    Candle.objects.bulk_create(
        (
            Candle(
                instrument_id=day.symbol,
                interval=Candle.Interval.DAY,
                start_ms=times.at(day.day),
                imported=True,
                open=day.open,
                high=day.high,
                low=day.low,
                close=day.close,
                volume=day.volume,
                turnover=day.turnover,
            )
            for day in days
        ),
        ignore_conflicts=True,
    )


def candles(symbol: str, interval: str, count: int) -> list[Candle]:
    """The latest candles, oldest first. The exchange's own trades outrank an imported day."""
    rows = Candle.objects.filter(instrument_id=symbol, interval=interval)
    latest: dict[int, Candle] = {}
    for candle in rows.order_by("-start_ms", "imported")[: 2 * count]:
        latest.setdefault(candle.start_ms, candle)
    return list(latest.values())[:count][::-1]
