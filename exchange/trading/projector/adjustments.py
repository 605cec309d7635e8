"""The corporate actions that the engine has applied. Their rows outlive a rebuild."""

from exchange.engine import corporate
from exchange.engine.events import ActionApplied, Event
from exchange.trading import outbox
from exchange.trading.models import Instrument


def record(happened: list[tuple[int, Event]]) -> None:
    for at_ms, event in happened:
        if isinstance(event, ActionApplied):
            _record(event, at_ms)


def _record(event: ActionApplied, at_ms: int) -> None:
    outbox.locked()  # a new series may be changing the size too
    instrument = Instrument.objects.get(symbol=event.symbol)
    facts = {"last_day": event.day, "close": event.close, "reference": event.reference}
    _, is_new = instrument.adjustments.get_or_create(
        key=event.key, defaults={**facts, "issued": event.issued, "applied_ms": at_ms}
    )
    if is_new and event.recount:
        instrument.issued = corporate.recounted(instrument.issued, event.recount)
        instrument.recounts += 1
        instrument.save(update_fields=["issued", "recounts"])
