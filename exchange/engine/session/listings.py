"""Commands that say what trades, under which rules and on which days."""

from itertools import pairwise
from typing import Final

from exchange.engine import commands
from exchange.engine.events import Delisted, InstrumentChanged
from exchange.engine.matching.lifecycle import remove_all
from exchange.engine.messages import invalid, refusal
from exchange.engine.orders.shape import check_count, check_figure
from exchange.engine.session import actions, classes, days
from exchange.engine.state.collars import References
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Listing
from exchange.rulebook import money
from exchange.rulebook.calendars import Calendar
from exchange.rulebook.rules import Timeline
from exchange.rulebook.ticks import ticks_for

MAX_SEED: Final = 2**64 - 1


def set_seed(venue: Venue, command: commands.Seed) -> None:
    if not -(2**63) <= command.seed <= MAX_SEED:
        raise invalid("bad_integer", field="seed", least=-(2**63), most=MAX_SEED)
    venue.seed = command.seed


def set_calendar(venue: Venue, command: commands.SetCalendar) -> None:
    venue.calendar = Calendar().amended(command.closed, command.opened)
    for instrument in venue.instruments.values():
        _replan(instrument)


def list_instrument(venue: Venue, command: commands.ListInstrument) -> None:
    listing, timeline = command.listing, command.timeline
    if listing.symbol in venue.instruments:
        raise refusal("duplicate_symbol", symbol=listing.symbol)
    check_figure("reference", command.reference)
    _check(listing, timeline)
    rules = classes.rules_on(timeline, venue.today, [])
    reference = ticks_for(rules, listing.par, listing.tick).nearest(command.reference)
    instrument = Instrument(venue, listing, timeline, rules, References(reference, reference))
    venue.instruments[listing.symbol] = instrument
    venue.events.append(InstrumentChanged(listing.symbol, rules.key, "listed"))
    days.plan(instrument)


def update_listing(venue: Venue, command: commands.UpdateListing) -> None:
    instrument = venue.instrument(command.listing.symbol)
    _check(command.listing, instrument.timeline)
    if instrument.rules.kind == "debt" and command.listing.par is None:
        raise invalid("missing_field", field="par")
    classes.adopt(instrument, instrument.rules, actions.caught_up(instrument, command.listing))
    venue.events.append(InstrumentChanged(instrument.symbol, instrument.rules.key, "facts"))
    days.plan(instrument)


def set_timeline(venue: Venue, command: commands.SetTimeline) -> None:
    instrument = venue.instrument(command.symbol)
    _check(instrument.listing, command.timeline)
    instrument.timeline = command.timeline
    days.plan(instrument)


def delist(venue: Venue, command: commands.Delist) -> None:
    instrument = venue.instrument(command.symbol)
    remove_all(instrument, instrument.orders(), "delisted")
    if instrument.phase != "closed":
        days.close(instrument, "chair")
    del venue.instruments[command.symbol]
    venue.events.append(Delisted(command.symbol))


def _replan(instrument: Instrument) -> None:
    before = instrument.day.schedule
    days.plan(instrument)
    if before and instrument.day.schedule != before:
        event = InstrumentChanged(instrument.symbol, instrument.rules.key, "timetable")
        instrument.venue.events.append(event)


def _check(listing: Listing, timeline: Timeline) -> None:
    check_count("issued", listing.issued, money.MAX_ISSUED)
    check_count("trading_unit", listing.trading_unit)
    check_count("obligatory_unit", listing.obligatory_unit)
    check_figure("par", listing.par, money.MAX_VALUE)
    check_figure("min_cross_value", listing.min_cross_value, money.MAX_VALUE)
    check_figure("tick", listing.tick)
    if not timeline or any(first.start >= second.start for first, second in pairwise(timeline)):
        raise invalid("bad_rules", detail="a timeline needs periods, in order of date")
    for rules in (each for period in timeline for each in (period.rules, *period.successors)):
        if rules.kind == "debt" and listing.par is None:
            raise invalid("missing_field", field="par")
        if not (rules.ticks or rules.ticks_by_par or listing.tick):
            raise invalid("bad_rules", detail=f"{rules.key} has no ticks")
