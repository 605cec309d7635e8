"""Cancelled trades keep their rows, and leave the candles."""

from itertools import islice
from typing import Final

from exchange.rulebook import times
from exchange.trading.models import Candle, Trade
from exchange.trading.projector import candles

_ROWS_AT_ONCE: Final = 2_000


def record(cancelled: dict[int, int]) -> None:
    """`cancelled` holds the time of each cancellation, by trade number."""
    trades = Trade.objects.in_bulk(cancelled).values()
    for trade in trades:
        trade.cancelled_ms = cancelled[trade.number]
    Trade.objects.bulk_update(trades, ["cancelled_ms"], batch_size=500)
    for symbol, day in {(trade.instrument_id, times.day_of(trade.at_ms)) for trade in trades}:
        start_ms, end_ms = times.bounds(day)
        own = Candle.objects.filter(instrument_id=symbol, imported=False)
        own.filter(start_ms__gte=start_ms, start_ms__lt=end_ms).delete()
        standing = Trade.objects.standing().in_book().on(day).filter(instrument_id=symbol)
        rows = standing.order_by("number").iterator()
        while some := list(islice(rows, _ROWS_AT_ONCE)):
            candles.add(some)
