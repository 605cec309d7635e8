"""The passing of time: everything that falls due, in order."""

from datetime import date, timedelta
from heapq import heappop
from typing import Final

from exchange.engine.commands import Clock
from exchange.engine.events import Time
from exchange.engine.matching import halting
from exchange.engine.matching.lifecycle import remove, remove_all
from exchange.engine.matching.placing import settle
from exchange.engine.messages import invalid, refusal
from exchange.engine.session import days, embargoes, uncrossing
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.venue import NEVER, Venue
from exchange.rulebook import times

MAX_STEP_DAYS: Final = 3_660
FIRST_MS: Final = times.at(date(times.FIRST_YEAR, 1, 1))
END_MS: Final = times.at(date(times.LAST_YEAR + 1, 1, 1))
_DAY_MS: Final = 86_400 * times.SECOND_MS


def advance(venue: Venue, command: Clock) -> None:
    at_ms, events = command.at_ms, venue.events
    if not FIRST_MS <= at_ms < END_MS:
        raise invalid("bad_time", field="at")
    if at_ms < venue.now_ms:
        raise refusal("clock_backwards", now=times.to_text(venue.now_ms))
    if not venue.now_ms:
        venue.midnight_ms = at_ms  # the first day starts at once
    elif at_ms - venue.now_ms > MAX_STEP_DAYS * _DAY_MS:
        raise refusal("clock_too_far", days=MAX_STEP_DAYS)

    reported_ms = at_ms
    while (due_ms := next_due(venue)) <= at_ms:
        venue.now_ms = due_ms
        count = len(events)
        _fire(venue)
        if len(events) > count:
            events.insert(count, Time(due_ms))
            reported_ms = due_ms
    venue.now_ms = at_ms
    if reported_ms != at_ms:
        events.append(Time(at_ms))


def next_due(venue: Venue) -> int:
    timers = venue.timers
    while timers:
        at_ms, symbol = timers[0]
        instrument = venue.instruments.get(symbol)
        if instrument is not None and instrument.wake_ms == at_ms:
            return min(at_ms, venue.midnight_ms)
        heappop(timers)
    return venue.midnight_ms


def _fire(venue: Venue) -> None:
    """At one instant, instruments take their turns in the order of their symbols."""
    if venue.midnight_ms <= venue.now_ms:
        _start_day(venue)
    while next_due(venue) <= venue.now_ms:
        instrument = venue.instruments[heappop(venue.timers)[1]]
        instrument.wake_ms = NEVER
        _expire_orders(instrument)
        if instrument.embargoes:
            embargoes.review(instrument)
        _end_interruption(instrument)
        agenda = instrument.day.agenda
        if agenda and agenda[0].due_ms <= venue.now_ms:
            days.keep(instrument, agenda.pop(0))
        venue.wake(instrument, max(venue.now_ms, _next_timer(instrument)))


def _start_day(venue: Venue) -> None:
    venue.today = times.day_of(venue.now_ms)
    venue.midnight_ms = times.at(venue.today + timedelta(days=1))
    venue.members = {name: m for name, m in venue.members.items() if m.orders or m.stopped}
    for member in venue.members.values():
        member.ids_today, member.origins = set(), {}
    for instrument in venue.instruments.values():
        days.start(instrument)


def _expire_orders(instrument: Instrument) -> None:
    venue, expiries = instrument.venue, instrument.expiries
    while expiries and expiries[0][0] <= venue.now_ms:
        until_ms, member, order_id = heappop(expiries)
        order = venue.find(member, order_id)
        if order and order.symbol == instrument.symbol and order.terms.until_ms == until_ms:
            remove(instrument, order, "expired")
    late = (hold.order for hold in instrument.holds.values() if hold.deadline_ms <= venue.now_ms)
    remove_all(instrument, late, "not_confirmed")
    settle(instrument)


def _end_interruption(instrument: Instrument) -> None:
    now_ms, halted, suspended = instrument.venue.now_ms, instrument.halting, instrument.suspension
    if suspended and (suspended.until_ms or NEVER) <= now_ms:
        if not embargoes.take_over(instrument):
            instrument.suspension = None
            uncrossing.reopen_or_halt(instrument, "time_elapsed")
    elif halted and (halted.ends_ms or NEVER) <= now_ms:
        if uncrossing.obstacle(instrument):
            halting.leave_to_chair(instrument, halted)
        else:
            uncrossing.reopen(instrument, "time_elapsed")


def _next_timer(instrument: Instrument) -> int:
    agenda, halted, suspended = instrument.day.agenda, instrument.halting, instrument.suspension
    return min(
        agenda[0].due_ms if agenda else NEVER,
        instrument.expiries[0][0] if instrument.expiries else NEVER,
        halted.ends_ms or NEVER if halted else NEVER,
        suspended.until_ms or NEVER if suspended else NEVER,
        embargoes.next_change_ms(instrument) if instrument.embargoes else NEVER,
        *(hold.deadline_ms for hold in instrument.holds.values()),
    )
