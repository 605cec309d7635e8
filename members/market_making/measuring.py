"""Runs the meter over the journal, in a background job that the worker knows nothing of."""

from collections.abc import Iterator
from datetime import datetime
from typing import Final

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _
from msgspec import msgpack

from exchange import clock
from exchange.engine.state.venue import NEVER
from exchange.rulebook import times
from exchange.trading.journal import reading
from exchange.trading.journal.models import Lease
from exchange.trading.models import Instrument
from exchange.trading.shards import SHARD
from members.market_making import reliefs
from members.market_making.meter import Duty, Memory, Meter, Window
from members.market_making.obligations import Unit
from members.models import Agreement, Presence, Progress, Relief, ReliefKind

_READER: Final = "presence"
_BATCHES_A_STEP: Final = 2_000
_IN_FLIGHT_MS: Final = 5_000
"""How far behind the clock an event that is not yet in the journal can be."""


def measure() -> None:
    """Bring every agreement's days up to the journal's head."""
    while _step():
        pass


def measured_until() -> datetime | None:
    state = Progress.objects.filter(reader=_READER).values_list("state", flat=True).first()
    at_ms = _memory(state or b"").at_ms
    return clock.from_ms(at_ms) if at_ms else None


def _step() -> bool:
    """Reads without a lock, and keeps its result only if no other run got there first."""
    progress, _created = Progress.objects.get_or_create(reader=_READER)
    quiet_until_ms, head = clock.now_ms() - _IN_FLIGHT_MS, reading.head(SHARD)
    until, memory = min(head, progress.position + _BATCHES_A_STEP), _memory(progress.state)
    duties = {duty.id: duty for duty in _duties(memory.at_ms)}
    meter, at_ms = Meter(memory, duties.values()), memory.at_ms
    for batch in reading.batches(SHARD, progress.position, until):
        for at_ms, entry in batch.timed_entries():
            meter.read(at_ms, entry)
    if until == head and _is_quiet(at_ms, quiet_until_ms):
        at_ms = max(at_ms, quiet_until_ms)
    meter.advance(at_ms)
    with transaction.atomic():
        unchanged = Progress.objects.filter(
            reader=_READER, position=progress.position, state=bytes(progress.state)
        )
        if not unchanged.update(position=until, state=msgpack.encode(memory)):
            return False
        _store(meter, duties)
    return until < head


def _is_quiet(last_ms: int, now_ms: int) -> bool:
    """Whether the journal is silent because nothing happened, not because the worker is down."""
    running = Lease.objects.filter(shard=SHARD, expires_ms__gt=clock.real_ms()).exists()
    return running and times.day_of(last_ms) == times.day_of(now_ms)


def _memory(state: bytes | memoryview) -> Memory:
    return msgpack.decode(state, type=Memory) if state else Memory()


def _duties(since_ms: int) -> Iterator[Duty]:
    # A relief that has just ended can still excuse an auction.
    since = clock.from_ms(since_ms) - reliefs.STRESS_LASTS
    running = list(Relief.objects.exclude(ends_at__lte=since))
    agreements = Agreement.objects.exclude(ends_at__lte=since)
    for agreement in agreements.select_related("participant", "instrument"):
        if (instrument := agreement.instrument) is None:
            continue
        own = [
            relief
            for relief in running
            if relief.agreement_id in (None, agreement.pk)
            and relief.instrument_id in (None, instrument.pk)
        ]
        yield Duty(
            agreement.pk,
            agreement.participant.code,
            instrument.symbol,
            agreement.obligation,
            Unit(
                instrument.currency,
                instrument.par if instrument.trading_class.kind == "debt" else None,
            ),
            _window(agreement),
            agreement.liquid,
            stress=[_window(each) for each in own if each.kind == ReliefKind.STRESS],
            exemptions=[_window(each) for each in own if each.kind != ReliefKind.STRESS],
        )


def _window(lasting: Agreement | Relief) -> Window:
    until_ms = clock.to_ms(lasting.ends_at) if lasting.ends_at else NEVER
    return Window(clock.to_ms(lasting.starts_at), until_ms)


def _store(meter: Meter, duties: dict[int, Duty]) -> None:
    for (agreement, day), counts in meter.counts.items():
        row = Presence.objects.filter(agreement=agreement, day=day)
        if not row.update(**{name: F(name) + count for name, count in counts.items()}):
            required = duties[agreement].obligation.presence
            Presence.objects.create(
                agreement_id=agreement, day=day, required_percent=required, **counts
            )
    for symbol, at_ms in meter.stress:
        reason = _("The chair of the session has changed the static collars.")
        instrument = Instrument.objects.get(symbol=symbol)
        reliefs.declare_stress(instrument, clock.from_ms(at_ms), reason, None)
