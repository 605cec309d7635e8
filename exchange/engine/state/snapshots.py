"""The whole state as bytes, and back.

A snapshot is MessagePack: a format number, then the venue. Whatever can be worked out again, such
as collars, level sums and the timer heap, is left out.
"""

from datetime import date
from typing import Final

import msgspec
from msgspec import Raw, Struct, field

from exchange.engine.state.book import orders_in
from exchange.engine.state.collars import References
from exchange.engine.state.day import Day
from exchange.engine.state.instrument import Actions, Embargo, Halting, Hold, Instrument, Suspension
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
    embargoes: dict[str, Embargo] = {}
    actions: Actions = field(default_factory=Actions)


class _SavedVenue(Struct, frozen=True):
    now_ms: int
    today: date
    midnight_ms: int
    calendar: Calendar
    seed: int
    sequence: int
    trades: int
    ids_today: dict[str, set[str]]
    stopped: list[tuple[str, str | None]]
    rulesets: list[bytes]
    instruments: list[_SavedInstrument]


def save(venue: Venue) -> bytes:
    rulesets: dict[bytes, int] = {}
    instruments = [_save(each, rulesets) for each in venue.instruments.values()]
    saved = _SavedVenue(
        venue.now_ms,
        venue.today,
        venue.midnight_ms,
        venue.calendar,
        venue.seed,
        venue.sequence,
        venue.trades,
        {name: member.ids_today for name, member in venue.members.items() if member.ids_today},
        venue.stopped(),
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
        instrument.embargoes,
        instrument.actions,
    )


def _load(saved: _SavedVenue) -> Venue:
    venue = Venue()
    venue.now_ms, venue.today, venue.midnight_ms = saved.now_ms, saved.today, saved.midnight_ms
    venue.calendar, venue.seed, venue.trades = saved.calendar, saved.seed, saved.trades
    venue.sequence = saved.sequence
    for name, ids in saved.ids_today.items():
        venue.member(name).ids_today = ids
    for name, client in saved.stopped:
        venue.member(name).stopped.add(client)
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
    instrument.embargoes, instrument.actions = saved.embargoes, saved.actions
    instrument.holds = {hold.order.number: hold for hold in saved.holds}
    instrument.update_phase()
    venue.wake(instrument, saved.wake_ms)
    for order in (*saved.orders, *(hold.order for hold in saved.holds)):
        _put_back(instrument, order)
    return instrument


def _put_back(instrument: Instrument, order: Order) -> None:
    member = instrument.venue.member(order.member)
    order.symbol, order.member = instrument.symbol, member.name
    order.origin = member.share(order.origin)
    member.orders[order.id] = order
    if order.id in member.ids_today:  # keep one copy of the string
        member.ids_today.remove(order.id)
        member.ids_today.add(order.id)
    if order.place == "book":
        side, hidden = instrument.book[order.terms.side], order.hidden
        side.add(order)
        side.resize(order, order.open, hidden)  # its disclosed part may be partly filled
    elif order.place == "stops":
        instrument.stops[order.terms.side].add(order)
    elif order.place == "armed":
        instrument.armed[order.number] = order
    elif order.place == "parked":
        instrument.parked[order.number] = order
    if order.terms.type == "peg":
        instrument.pegs[order.number] = order
