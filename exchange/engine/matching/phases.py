"""What a change of phase does to the orders that depend on it."""

from exchange.engine.events import PhaseCause, PhaseChanged
from exchange.engine.matching.lifecycle import remove_all, rest, withdraw
from exchange.engine.state.book import requeue
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import by_number


def announce(instrument: Instrument, cause: PhaseCause) -> None:
    """Enter the phase that the schedule and any interruption now give.

    Pegs lapse outside continuous trading, and parked orders join their call with the time of
    their acceptance (Detailed Rules IV § 19(6), § 25-26).
    """
    before = instrument.phase
    instrument.update_phase()
    if instrument.phase != before or cause != "schedule":
        instrument.venue.events.append(PhaseChanged(instrument.symbol, instrument.phase, cause))
    if instrument.phase != "continuous":
        remove_all(instrument, sorted(instrument.pegs.values(), key=by_number), "peg_void")
    due = [o for o in instrument.parked.values() if call_is_open(instrument, o.terms.validity)]
    for order in due:
        withdraw(instrument, order)
        rest(instrument, order)
    requeue(instrument.book, due)


def call_is_open(instrument: Instrument, validity: str) -> bool:
    """Whether an order that is valid for auction, or for closing, belongs in the book now."""
    day = instrument.day
    if validity == "vfc":
        return day.scheduled == "closing_call" or day.pending_auction == "closing"
    return bool(day.scheduled.endswith("_call") or day.pending_auction or instrument.halting)
