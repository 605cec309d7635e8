"""From a class's schedule to the instants of one day."""

from datetime import date, timedelta
from hashlib import blake2b

from msgspec.structs import replace

from exchange.engine.state.day import Appointment
from exchange.engine.state.instrument import Instrument
from exchange.rulebook import times
from exchange.rulebook.calendars import Calendar
from exchange.rulebook.rules import Slot


def todays_schedule(instrument: Instrument) -> tuple[Slot, ...]:
    """The schedule that holds today, or none on a day without a session."""
    venue, rules, listing = instrument.venue, instrument.rules, instrument.listing
    listed = (listing.first_day or date.min) <= venue.today <= (listing.last_day or date.max)
    if not (venue.now_ms and listed and venue.calendar.is_open(venue.today)):
        return ()
    weekday = rules.auction_weekday
    if weekday and not is_auction_day(venue.calendar, venue.today, weekday):
        return rules.idle_schedule
    return rules.schedule


def plan(instrument: Instrument, schedule: tuple[Slot, ...]) -> list[Appointment]:
    return [
        Appointment(
            times.at(instrument.venue.today, slot.at),
            slot.phase,
            slot.auction,
            _random_delay(instrument) if slot.auction == "opening" else 0,
        )
        for slot in schedule
    ]


def postponed(agenda: list[Appointment], until_ms: int) -> list[Appointment]:
    """The agenda with its next item at `until_ms`. A phase that is overtaken keeps its length."""
    moved = [replace(agenda[0], at_ms=until_ms)]
    for index, each in enumerate(agenda[1:]):
        if each.at_ms <= moved[-1].due_ms:
            each = replace(each, at_ms=moved[-1].at_ms + each.at_ms - agenda[index].at_ms)
        moved.append(each)
    return moved


def is_auction_day(calendar: Calendar, day: date, weekday: int) -> bool:
    """The set weekday, else the week's next trading day (Detailed Rules IV § 5(7))."""
    days_late = day.isoweekday() - weekday
    return days_late >= 0 and calendar.on_or_after(day - timedelta(days=days_late)) == day


def _random_delay(instrument: Instrument) -> int:
    """Drawn from the seed, symbol and date alone, so that no generator has a state to save."""
    venue, most = instrument.venue, instrument.rules.random_opening_seconds * times.SECOND_MS
    if not most:
        return 0
    digest = blake2b(ascii((venue.seed, instrument.symbol, str(venue.today))).encode()).digest()
    return int.from_bytes(digest[:8], "big") % (most + 1)
