"""Minute and daily candles from trades."""

from collections.abc import Sequence
from typing import Final

from exchange.rulebook import times
from exchange.trading.models import Candle, Trade

_MINUTE_MS: Final = 60_000
_MAX_STORED: Final = 2**63 - 1
_KEY: Final = ["instrument", "interval", "start_ms", "imported"]
_FIGURES: Final = ["high", "low", "close", "volume", "turnover"]


def add(trades: Sequence[Trade]) -> None:
    """Extend the candles by trades, which are in the order of their times."""
    if not trades:
        return
    candles: dict[tuple[str, str, int], Candle] = {}
    symbols = {trade.instrument_id for trade in trades}
    for interval, start_ms in _periods(trades[0]):
        begun = Candle.objects.filter(
            instrument_id__in=symbols, interval=interval, start_ms__gte=start_ms, imported=False
        )
        candles |= {(each.instrument_id, interval, each.start_ms): each for each in begun}
    for trade in trades:
        for interval, start_ms in _periods(trade):
            key = (trade.instrument_id, interval, start_ms)
            if key not in candles:
                candles[key] = _begin(trade, interval, start_ms)
            _extend(candles[key], trade)
    for candle in candles.values():
        candle.pk = None  # the conflict on the key, not the id, makes it an update
    Candle.objects.bulk_create(
        candles.values(), update_conflicts=True, unique_fields=_KEY, update_fields=_FIGURES
    )


def _periods(trade: Trade) -> list[tuple[str, int]]:
    return [
        (Candle.Interval.MINUTE, trade.at_ms - trade.at_ms % _MINUTE_MS),
        (Candle.Interval.DAY, times.at(times.day_of(trade.at_ms))),
    ]


def _begin(trade: Trade, interval: str, start_ms: int) -> Candle:
    return Candle(
        instrument_id=trade.instrument_id,
        interval=interval,
        start_ms=start_ms,
        open=trade.price,
        high=trade.price,
        low=trade.price,
        volume=0,
        turnover=0,
    )


def _extend(candle: Candle, trade: Trade) -> None:
    candle.high = max(candle.high, trade.price)
    candle.low = min(candle.low, trade.price)
    candle.close = trade.price
    candle.volume += trade.qty
    candle.turnover = min(candle.turnover + trade.value, _MAX_STORED)
