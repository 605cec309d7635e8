"""Suspensions that the rules impose by themselves, such as for a late interest table.

They stand apart from those of the chair and the Board: trading goes on only when all have ended.
"""

from exchange.engine import commands
from exchange.engine.matching import halting, phases
from exchange.engine.matching.lifecycle import remove_all
from exchange.engine.messages import invalid
from exchange.engine.session import uncrossing
from exchange.engine.state.instrument import Embargo, Instrument, Suspension
from exchange.engine.state.venue import NEVER, Venue


def set_embargo(venue: Venue, command: commands.SetEmbargo) -> None:
    instrument = venue.instrument(command.symbol)
    if not all(0 <= start < (end or NEVER) <= NEVER for start, end in command.spans):
        raise invalid("bad_time", field="until")
    instrument.embargoes[command.key] = Embargo(command.spans, command.rule)
    review(instrument)
    venue.wake(instrument, next_change_ms(instrument))


def review(instrument: Instrument) -> None:
    """Suspend or resume as the embargoes now require, and forget those that are over."""
    now_ms, suspension = instrument.venue.now_ms, instrument.suspension
    instrument.embargoes = {
        key: each
        for key, each in instrument.embargoes.items()
        if any(now_ms < (end or NEVER) for _, end in each.spans)
    }
    if suspension is None:
        take_over(instrument)
    elif suspension.by_embargo and instrument.embargo() is None:
        instrument.suspension = None
        uncrossing.reopen_or_halt(instrument, "embargo")


def take_over(instrument: Instrument) -> bool:
    """Let an embargo in force become the instrument's suspension. False if there is none."""
    if instrument.embargo() is None:
        return False
    rules, earlier = instrument.rules, instrument.suspension
    since_ms = earlier.since_ms if earlier else instrument.venue.now_ms
    halting.end(instrument, None)
    instrument.suspension = Suspension(rules.suspension_entry, since_ms, None, by_embargo=True)
    phases.announce(instrument, "embargo")
    if rules.suspension_cancels_orders:
        remove_all(instrument, instrument.orders(), "suspension")
    return True


def next_change_ms(instrument: Instrument) -> int:
    edges = (at_ms for each in instrument.embargoes.values() for s in each.spans for at_ms in s)
    now_ms = instrument.venue.now_ms
    return min((at_ms for at_ms in edges if at_ms and at_ms > now_ms), default=NEVER)
