"""Marking the close: a late move in the price, most of it bought or sold by one member."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import cast

from django.utils.translation import gettext as _

from exchange import rulebook
from exchange.posttrade.models import AlertPattern
from exchange.posttrade.surveillance.evidence import MAX_LINES, Line, Occurrence, Sighting
from exchange.posttrade.surveillance.memory import Session
from exchange.posttrade.surveillance.thresholds import MARKING
from exchange.rulebook.times import SECOND_MS
from exchange.rulebook.vocabulary import Account, Side
from exchange.trading.models import Order, Trade
from exchange.web import figures


def examine(symbol: str, day: date, session: Session, at_ms: int) -> Iterator[Sighting]:
    """Call this once the day has closed, and the projector has its trades."""
    trades = Trade.objects.standing().in_book().on(day).filter(instrument_id=symbol)
    trades = trades.exclude(kind="at_last").order_by("number")
    since_ms = session.continuous_until_ms - MARKING.minutes * 60 * SECOND_MS
    late = list(trades.filter(at_ms__gte=since_ms))
    if not late:
        return
    earlier = trades.filter(at_ms__lt=since_ms).last()
    before, close = earlier.price if earlier else session.reference, late[-1].price
    is_debt = rulebook.load().classes[session.class_key].kind == "debt"
    least = MARKING.debt_move_percent if is_debt else MARKING.move_percent
    if abs(close - before) * 100 < least * before:
        return
    side: Side = "buy" if close > before else "sell"
    pressing: defaultdict[str, list[Trade]] = defaultdict(list)
    for trade in late:
        if trade.aggressor in (side, ""):  # An auction has no aggressor.
            pressing[trade.buy_member if side == "buy" else trade.sell_member].append(trade)
    total = sum(trade.qty for trade in late)
    for member, own in pressing.items():
        volume = sum(trade.qty for trade in own)
        if volume * 100 >= total * MARKING.share_percent:
            summary = _summary(side, before, close, volume, total)
            occurrence = Occurrence(at_ms, summary, _lines(own[-MAX_LINES:], side))
            yield Sighting(AlertPattern.MARKING_THE_CLOSE, member, symbol, occurrence)


def _summary(side: Side, before: int, close: int, volume: int, total: int) -> str:
    if side == "buy":
        sentence = _(
            "The price rose %(move)s%% into the close, from %(before)s to %(close)s. "
            "The member bought %(volume)s of the %(total)s traded in that time."
        )
    else:
        sentence = _(
            "The price fell %(move)s%% into the close, from %(before)s to %(close)s. "
            "The member sold %(volume)s of the %(total)s traded in that time."
        )
    return sentence % {
        "move": f"{Decimal(abs(close - before) * 100) / before:.2f}",
        "before": figures.price(before),
        "close": figures.price(close),
        "volume": figures.quantity(volume),
        "total": figures.quantity(total),
    }


def _lines(trades: list[Trade], side: Side) -> list[Line]:
    numbers = [trade.buy_number if side == "buy" else trade.sell_number for trade in trades]
    orders = Order.objects.in_bulk(numbers)
    return [
        Line(
            trade.at_ms,
            "traded",
            side,
            trade.qty,
            trade.price,
            number,
            cast(Account, orders[number].account),
            orders[number].client_code,
            trade.number,
        )
        for trade, number in zip(trades, numbers, strict=True)
    ]
