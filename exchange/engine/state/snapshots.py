"""The whole state as bytes, and back.

A snapshot is MessagePack: a format number, then the venue. Whatever can be worked out again, such
as collars, level sums and the timer heap, is left out.
"""

from datetime import date
from sys import intern
from typing import Final

import msgspec
from msgspec import Raw, Struct

from exchange.engine.state.book import orders_in
from exchange.engine.state.collars import References
from exchange.engine.state.day import Day
from exchange.engine.state.instrument import Halting, Hold, Instrument, Suspension
from exchange.engine.state.order import Order, by_number
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Listing
from exchange.rulebook.calendars import Calendar
from exchange.rulebook.rules import Rules, Timeline

FORMAT: Final = 1

_encode: Final = msgspec.msgpack.Encoder(order="deterministic").encode


class _Ruleset(Struct, frozen=True):
    timeline: Timeline
    in_force: Rules


class _SavedInstrument(Struct, frozen=True):
    listing: Listing
    ruleset: int
    """An index into the venue's rulesets, which many instruments share."""
    references: References
    ended_classes: list[str]
    sessions: int
    day: Day
    halting: Halting | None
    suspension: Suspension | None
    orders: list[Order]
    """All but the held ones, each queue in its order."""
    holds: list[Hold]
    expiries: list[tuple[int, str, str]]
    wake_ms: int


class _SavedVenue(Struct, frozen=True):
    now_ms: int
    today: date
    midnight_ms: int
    calendar: Calendar
    seed: int
    sequence: int
    sequence_at_midnight: int
    trades: int
    spent_ids: dict[str, list[str]]
    stopped: list[tuple[str, str | None]]
    rulesets: list[bytes]
    instruments: list[_SavedInstrument]


def save(venue: Venue) -> bytes:
    rulesets: dict[bytes, int] = {}
    instruments = [_save(each, rulesets) for each in venue.instruments.values()]
    spent = {
        member: sorted(order_id for order_id, order in ids.items() if order is None)
        for member, ids in venue.ids.items()
    }
    saved = _SavedVenue(
        venue.now_ms,
        venue.today,
        venue.midnight_ms,
        venue.calendar,
        venue.seed,
        venue.sequence,
        venue.sequence_at_midnight,
        venue.trades,
        {member: ids for member, ids in spent.items() if ids},
        sorted(venue.stopped, key=str),
        list(rulesets),
        instruments,
    )
    return _encode((FORMAT, saved))


def load(data: bytes) -> Venue:
    """Raises ValueError if the snapshot is damaged or of another format."""
    try:
        version, body = msgspec.msgpack.decode(data, type=tuple[int, Raw])
        if version != FORMAT:
            raise ValueError(f"The snapshot has format {version}; this version reads {FORMAT}.")
        return _load(msgspec.msgpack.decode(body, type=_SavedVenue))
    except (msgspec.DecodeError, LookupError) as error:
        raise ValueError(f"The snapshot is damaged: {error}") from None


def _save(instrument: Instrument, rulesets: dict[bytes, int]) -> _SavedInstrument:
    ruleset = _encode(_Ruleset(instrument.timeline, instrument.rules))
    return _SavedInstrument(
        instrument.listing,
        rulesets.setdefault(ruleset, len(rulesets)),
        instrument.collars.references(),
        instrument.ended_classes,
        instrument.sessions,
        instrument.day,
        instrument.halting,
        instrument.suspension,
        [
            *orders_in(instrument.book),
            *orders_in(instrument.stops),
            *instrument.armed.values(),
            *sorted(instrument.parked.values(), key=by_number),
        ],
        list(instrument.holds.values()),
        instrument.expiries,
        instrument.wake_ms,
    )


def _load(saved: _SavedVenue) -> Venue:
    venue = Venue()
    venue.now_ms, venue.today, venue.midnight_ms = saved.now_ms, saved.today, saved.midnight_ms
    venue.calendar, venue.seed, venue.trades = saved.calendar, saved.seed, saved.trades
    venue.sequence, venue.sequence_at_midnight = saved.sequence, saved.sequence_at_midnight
    venue.ids = {member: dict.fromkeys(ids) for member, ids in saved.spent_ids.items()}
    venue.stopped = set(saved.stopped)
    rulesets = [msgspec.msgpack.decode(each, type=_Ruleset) for each in saved.rulesets]
    for each in saved.instruments:
        venue.instruments[each.listing.symbol] = _instrument(venue, each, rulesets[each.ruleset])
    return venue


def _instrument(venue: Venue, saved: _SavedInstrument, ruleset: _Ruleset) -> Instrument:
    instrument = Instrument(
        venue, saved.listing, ruleset.timeline, ruleset.in_force, saved.references
    )
    instrument.ended_classes, instrument.sessions = saved.ended_classes, saved.sessions
    instrument.day, instrument.expiries = saved.day, saved.expiries
    instrument.halting, instrument.suspension = saved.halting, saved.suspension
    instrument.holds = {hold.order.number: hold for hold in saved.holds}
    instrument.update_phase()
    venue.wake(instrument, saved.wake_ms)
    for order in (*saved.orders, *(hold.order for hold in saved.holds)):
        _put_back(instrument, order)
    return instrument


def _put_back(instrument: Instrument, order: Order) -> None:
    venue = instrument.venue
    order.symbol, order.member = instrument.symbol, intern(order.member)
    order.origin = venue.origins.setdefault(order.origin, order.origin)
    venue.ids.setdefault(order.member, {})[order.id] = order
    if order.place == "book":
        instrument.book[order.terms.side].add(order)
    elif order.place == "stops":
        instrument.stops[order.terms.side].add(order)
    elif order.place == "armed":
        instrument.armed[order.number] = order
    elif order.place == "parked":
        instrument.parked[order.number] = order
    if order.terms.type == "peg":
        instrument.pegs[order.number] = order
