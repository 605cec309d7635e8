"""Issuing both notes of a trade, in the projector's transaction that first records it."""

from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import Any, Final, NamedTuple

from exchange.posttrade.models import ContractNote
from exchange.rulebook import money, times
from exchange.trading import interest, rules
from exchange.trading.gate import ids
from exchange.trading.models import Accrual, Instrument, Order, Trade

_CENT: Final = money.SCALE // 100
_MAX_STORED: Final = 2**63 - 1


class Payment(NamedTuple):
    unit_price: int
    amount: int


def payment(price: int, qty: int, bond: Accrual | None) -> Payment:
    """Debt is rounded for each bond (Detailed Rules IV § 77a), the rest as a whole (ATS § 77d)."""
    unit_price = min(interest.settlement_price(price, bond), _MAX_STORED) if bond else price
    amount = (unit_price * qty + _CENT // 2) // _CENT * _CENT
    return Payment(unit_price, min(amount, _MAX_STORED))


def follow_trades(trades: Sequence[Trade], cancelled: dict[int, int], **signal: Any) -> None:
    """A rebuild sends the same trades again, and leaves their notes as they were issued."""
    issued = ContractNote.objects.values_list("trade_number", flat=True).first() or 0
    if fresh := [trade for trade in trades if trade.number > issued]:
        ContractNote.objects.bulk_create(_notes(fresh), batch_size=500)
    for number, at_ms in cancelled.items():
        ContractNote.objects.standing().filter(trade_number=number).update(cancelled_ms=at_ms)


def _notes(trades: Sequence[Trade]) -> list[ContractNote]:
    symbols = {trade.instrument_id for trade in trades}
    instruments = Instrument.objects.in_bulk(symbols, field_name="symbol")
    orders = Order.objects.in_bulk({n for t in trades for n in (t.buy_number, t.sell_number)})
    calendar, accrual_on = rules.calendar(), cache(interest.on)
    notes = []
    for trade in trades:
        instrument, day = instruments[trade.instrument_id], times.day_of(trade.at_ms)
        settles_on = trade.settles_on or interest.settlement_day(day, calendar)
        accrual = accrual_on(instrument.isin, settles_on) if instrument.par else None
        shared = _shared(trade, instrument, settles_on, accrual) | {"day": day}
        for offset, number in ((1, trade.buy_number), (0, trade.sell_number)):
            own = _own(orders[number])
            notes.append(ContractNote(number=2 * trade.number - offset, **shared, **own))
    return notes


def _shared(
    trade: Trade, instrument: Instrument, settles_on: date, accrual: Accrual | None
) -> dict[str, Any]:
    """Without a table, a bond settles with no interest (BondSpot Rules Annex 2 § 39(3))."""
    bond = accrual or (Accrual(settles_on, 0, instrument.par) if instrument.par else None)
    return {
        "trade_number": trade.number,
        "kind": trade.kind,
        "instrument_id": instrument.symbol,
        "isin": instrument.isin,
        "currency": instrument.currency,
        "at_ms": trade.at_ms,
        "settles_on": settles_on,
        "qty": trade.qty,
        "price": trade.price,
        "par": bond.par if bond else None,
        "factor": f"{bond.factor:f}" if bond and bond.factor != 1 else "",
        "accrued": accrual.accrued if accrual else None,
        **payment(trade.price, trade.qty, bond)._asdict(),
    }


def _own(order: Order) -> dict[str, Any]:
    return {
        "side": order.side,
        "member": order.member,
        "client": order.client if ids.prefix_of(order.order_id) else "",
        "account": order.account,
        "order_number": order.number,
        "order_id": order.order_id,
        "order_ms": order.accepted_ms,
    }
