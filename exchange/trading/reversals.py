"""Cancelling trades through the journal. Whether they may be cancelled is the caller's business."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Final

from django.db import transaction

from exchange.accounts.models import User
from exchange.engine import commands, events
from exchange.rulebook import times
from exchange.trading import outbox
from exchange.trading.models import Decision, Trade

_TRADES_A_COMMAND: Final = 1_000
_ACTION: Final = commands.CancelTrades.__struct_config__.tag


@transaction.atomic
def cancel(
    trades: Iterable[Trade], *, by: User | None, reason: str, end_orders: bool = False
) -> list[Decision]:
    """Queue the reversal of those that still stand, passing over any already on their way."""
    outbox.locked()
    doomed = _awaiting_reversal()
    groups: dict[tuple[str, date], list[Trade]] = defaultdict(list)
    for trade in sorted(trades, key=lambda trade: trade.number):
        if trade.cancelled_ms is None and trade.number not in doomed:
            groups[trade.instrument_id, times.day_of(trade.at_ms)].append(trade)
    orders = [
        command
        for (symbol, day), group in groups.items()
        for command in _commands(symbol, day, group, _prices(symbol, day, doomed), end_orders)
    ]
    return outbox.decide_all(orders, by, reason)


def follow_up(decision: Decision) -> None:
    """Give the engine the day's range again if trades overtook a reversal on its way."""
    if decision.action != _ACTION:
        return
    command = decision.command
    assert isinstance(command, commands.CancelTrades)
    outbox.locked()
    prices = _prices(command.symbol, command.day, _awaiting_reversal())
    if max(prices, default=0) > command.last_known and (standing := _summary(prices)):
        outbox.decide(commands.WidenRange(command.symbol, command.day, *standing[:3]))


def _commands(
    symbol: str, day: date, trades: list[Trade], prices: dict[int, int], end_orders: bool
) -> Iterable[commands.CancelTrades]:
    gone, known = {trade.number for trade in trades}, len(prices)
    left = {number: price for number, price in prices.items() if number not in gone}
    before = [price for number, price in left.items() if number < trades[0].number]
    for start in range(0, len(trades), _TRADES_A_COMMAND):
        part = trades[start : start + _TRADES_A_COMMAND]
        yield commands.CancelTrades(
            symbol,
            day,
            tuple(map(_as_event, part)),
            standing=_summary(left),
            price_before=before[-1] if before else None,
            trades_known=known,
            last_known=max(prices, default=0),
            end_orders=end_orders,
        )
        known -= sum(trade.number in prices for trade in part)


def _prices(symbol: str, day: date, doomed: set[int]) -> dict[int, int]:
    """The prices of the order book's standing trades of a day, by number, in order."""
    trades = Trade.objects.standing().in_book().on(day).filter(instrument_id=symbol)
    rows = trades.order_by("number").values_list("number", "price")
    return {number: price for number, price in rows if number not in doomed}


def _summary(prices: dict[int, int]) -> tuple[int, int, int, int] | None:
    series = list(prices.values())
    return (series[0], max(series), min(series), series[-1]) if series else None


def _awaiting_reversal() -> set[int]:
    waiting = (each.command for each in Decision.objects.filter(action=_ACTION, applied_ms=None))
    return {
        trade.number
        for command in waiting
        if isinstance(command, commands.CancelTrades)
        for trade in command.trades
    }


def _as_event(trade: Trade) -> events.Trade:
    names = set(events.Trade.__struct_fields__) - {"symbol"}
    fields = {name: getattr(trade, name) for name in names}
    fields["aggressor"] = trade.aggressor or None
    return events.Trade(symbol=trade.instrument_id, **fields)
