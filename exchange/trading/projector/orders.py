"""An order's row, as its events leave it."""

from collections.abc import Iterable
from typing import Final

from msgspec.structs import asdict

from exchange.engine import events, wire
from exchange.engine.events import Event
from exchange.rulebook import times
from exchange.trading.models import Order

_LAPSED: Final = frozenset({"expired", "auction_over", "not_confirmed", "peg_void"})


def numbers_in(happened: Iterable[Event]) -> set[int]:
    """The orders that events change, without those that the same events begin."""
    changed, accepted = set(), set()
    for event in happened:
        if isinstance(event, events.Accepted):
            accepted.add(event.number)
        elif isinstance(event, events.Trade):
            changed |= {event.buy_number, event.sell_number}
        elif isinstance(event, events.TradeCancelled):
            changed |= {event.trade.buy_number, event.trade.sell_number}
        elif isinstance(event, events.OrderEvent):
            changed.add(event.number)
    return changed - accepted


def fold(orders: dict[int, Order], event: Event, at_ms: int) -> None:
    """Apply an event to the rows in `orders`, by number. Other orders are passed over."""
    if isinstance(event, events.Accepted):
        orders[event.number] = _accepted(event, at_ms)
    elif isinstance(event, events.Trade):
        for number in (event.buy_number, event.sell_number):
            if order := orders.get(number):
                _fill(order, event)
                order.updated_ms = at_ms
    elif isinstance(event, events.TradeCancelled):
        for number in (event.trade.buy_number, event.trade.sell_number):
            if order := orders.get(number):
                _annul(order, event.trade)
                order.updated_ms = at_ms
    elif isinstance(event, events.OrderEvent) and (order := orders.get(event.number)):
        _change(order, event)
        if isinstance(event, events.Modified) and event.cause == "stop_activated":
            order.activated_ms = at_ms
        order.updated_ms = at_ms


def _accepted(event: events.Accepted, at_ms: int) -> Order:
    return Order(
        number=event.number,
        instrument_id=event.symbol,
        member=event.member,
        order_id=event.id,
        accepted_ms=at_ms,
        updated_ms=at_ms,
        limit=None if event.terms.type == "peg" else event.terms.price,
        **asdict(event.terms),
        **asdict(event.origin),
    )


def _fill(order: Order, trade: events.Trade) -> None:
    order.filled += trade.qty
    order.filled_value += trade.value
    if order.filled + order.annulled == order.qty:
        order.status = Order.Status.FILLED


def _annul(order: Order, trade: events.Trade) -> None:
    """The executed part goes with its trade, and any rest lives on (Detailed Rules IV § 108)."""
    order.filled -= trade.qty
    order.filled_value -= trade.value
    order.annulled += trade.qty
    if order.annulled == order.qty:
        order.status = Order.Status.CANCELLED


def _change(order: Order, event: events.Modified | events.Held | events.Removed) -> None:
    if isinstance(event, events.Modified):
        for name, value in asdict(event.terms).items():
            setattr(order, name, value)
        order.limit = event.limit
    elif isinstance(event, events.Held):
        order.status = Order.Status.HELD
        order.held = {
            "until": times.to_text(event.deadline_ms),
            "terms": wire.terms_to_json(event.terms),
            "rule": event.rule,
        }
    else:
        order.status = Order.Status.EXPIRED if event.reason in _LAPSED else Order.Status.CANCELLED
        order.removal, order.held = event.reason, None
