"""Bringing the tables up to the journal. The cursor moves in the same transaction as the rows."""

import logging
import time
from collections.abc import Iterator
from typing import Final

from django.db import InterfaceError, OperationalError, transaction
from django.dispatch import Signal
from msgspec.structs import asdict

from exchange.engine import events
from exchange.engine.events import Event
from exchange.rulebook import times
from exchange.trading import outbox, reversals
from exchange.trading.journal import codec, reading
from exchange.trading.journal.codec import Entry
from exchange.trading.journal.models import Batch
from exchange.trading.models import Candle, Cursor, Decision, Instrument, Order, Trade
from exchange.trading.projector import adjustments, cancellations, candles, orders
from exchange.trading.protocol import timed

logger = logging.getLogger(__name__)

_BATCHES_A_STEP: Final = 200
_ENTRIES_A_STEP: Final = 2_000
"""Keeps a step short, since on SQLite every other writer waits for it."""
_POLL_SECONDS: Final = 0.005
_ORDER_FIELDS: Final = [field.name for field in Order._meta.fields if not field.primary_key]

trades_projected: Final = Signal()
"""Sent in the projector's transaction, and again in a rebuild, with `trades`, the new rows, and
`cancelled`, the time of each cancellation by trade number."""


def position(shard: int) -> int:
    return Cursor.objects.filter(shard=shard).values_list("sequence", flat=True).first() or 0


def includes(shard: int, at_ms: int) -> bool:
    """Whether the tables hold all that has been committed up to an instant. It never waits."""
    following = Batch.objects.filter(shard=shard, sequence=position(shard) + 1)
    return not following.filter(start_ms__lte=at_ms).exists()


def wait_for(shard: int, sequence: int | None = None, seconds: float = 3) -> bool:
    """Whether the tables came to include a batch in time: by default, all committed so far."""
    sequence = reading.head(shard) if sequence is None else sequence
    deadline = time.monotonic() + seconds
    while position(shard) < sequence:
        if time.monotonic() > deadline:
            return False
        time.sleep(_POLL_SECONDS)
    return True


def step(shard: int) -> bool:
    """Project the next batches. False if there were none."""
    head = reading.head(shard)
    if position(shard) >= head:
        return False
    with transaction.atomic():
        cursor = _locked_cursor(shard)
        entries: list[tuple[int, Entry]] = []
        until = min(head, cursor.sequence + _BATCHES_A_STEP)
        for batch in reading.batches(shard, cursor.sequence, until):
            entries.extend(batch.timed_entries())
            cursor.sequence = batch.sequence
            if len(entries) >= _ENTRIES_A_STEP:
                break
        happened = list(_timed_events(entries))
        _project_orders(happened)
        _project_trades(happened)
        _project_instruments(happened)
        adjustments.record(happened)
        _project_decisions(shard, entries)
        cursor.save()
    return True


@transaction.atomic
def clear(shard: int) -> None:
    """Empty the tables, for `step` to fill them again."""
    cursor = _locked_cursor(shard)
    Order.objects.all().delete()
    Trade.objects.all().delete()
    Candle.objects.filter(imported=False).delete()
    cursor.sequence = 0
    cursor.save()


def _locked_cursor(shard: int) -> Cursor:
    return Cursor.objects.select_for_update().get_or_create(shard=shard)[0]


def _timed_events(entries: list[tuple[int, Entry]]) -> Iterator[tuple[int, Event]]:
    for at_ms, entry in entries:
        yield from timed(entry.events, at_ms)


def _project_orders(happened: list[tuple[int, Event]]) -> None:
    rows = Order.objects.in_bulk(orders.numbers_in(event for _, event in happened))
    for at_ms, event in happened:
        orders.fold(rows, event, at_ms)
    Order.objects.bulk_create(
        rows.values(),
        batch_size=500,
        update_conflicts=True,
        unique_fields=["number"],
        update_fields=_ORDER_FIELDS,
    )


def _project_trades(happened: list[tuple[int, Event]]) -> None:
    trades = [_trade(event, at_ms) for at_ms, event in happened if isinstance(event, events.Trade)]
    Trade.objects.bulk_create(trades, batch_size=500)
    candles.add([trade for trade in trades if not trade.is_special])
    cancelled = {
        event.trade.number: at_ms
        for at_ms, event in happened
        if isinstance(event, events.TradeCancelled)
    }
    if cancelled:
        cancellations.record(cancelled)
    if trades or cancelled:
        trades_projected.send(Trade, trades=trades, cancelled=cancelled)


def _trade(event: events.Trade, at_ms: int) -> Trade:
    fields = asdict(event) | {"aggressor": event.aggressor or ""}
    return Trade(instrument_id=fields.pop("symbol"), at_ms=at_ms, **fields)


def _project_instruments(happened: list[tuple[int, Event]]) -> None:
    changes: dict[str, dict[str, object]] = {}
    for at_ms, event in happened:
        if isinstance(event, events.InstrumentChanged | events.DayStarted):
            changes.setdefault(event.symbol, {})["class_key"] = event.class_key
        if isinstance(event, events.DayStarted):
            changes[event.symbol]["reference"] = event.reference
        elif isinstance(event, events.ActionApplied) and times.day_of(at_ms) > event.day:
            changes.setdefault(event.symbol, {})["reference"] = event.reference or event.close
    if changes:
        outbox.locked()  # Decisions lock it before an instrument, and the other order deadlocks.
    for symbol, fields in changes.items():
        Instrument.objects.filter(symbol=symbol).update(**fields)


def _project_decisions(shard: int, entries: list[tuple[int, Entry]]) -> None:
    applied = {entry.decision: (at_ms, entry) for at_ms, entry in entries if entry.decision}
    if applied:
        outbox.locked()  # Receivers change rows that people lock after it.
    answered = []
    for decision in Decision.objects.filter(shard=shard, position__in=applied, applied_ms=None):
        decision.applied_ms, entry = applied[decision.position]
        if entry.events and isinstance(entry.events[0], events.Rejected):
            decision.encoded_refusal = codec.encode(entry.events[0])
            logger.warning("The engine refused %s: %s.", decision, entry.events[0].reason)
        decision.save(update_fields=["applied_ms", "encoded_refusal"])
        _announce(decision, entry.events)
        answered.append(decision)
    for decision in answered:
        reversals.follow_up(decision)


def _announce(decision: Decision, happened: list[Event]) -> None:
    """A receiver's fault would come back at every restart, and keep all orders from the tables."""
    try:
        with transaction.atomic():
            outbox.decision_applied.send(Decision, decision=decision, events=happened)
    except (OperationalError, InterfaceError):
        raise  # The database's trouble passes, and the whole step is then taken again.
    except Exception:
        logger.exception("%s was applied, but what should follow it failed.", decision)
