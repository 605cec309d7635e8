"""An instrument's day from midnight to the close."""

from datetime import date, timedelta

from exchange.engine.events import DayClosed, DayStarted, PhaseCause
from exchange.engine.matching import halting, phases
from exchange.engine.matching.lifecycle import remove_all
from exchange.engine.matching.placing import settle
from exchange.engine.session import actions, classes, timetable, uncrossing
from exchange.engine.state.day import Appointment, Day
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import Order


def start(instrument: Instrument) -> None:
    """Begin a calendar day, with or without a session."""
    today = instrument.venue.today
    _expire(instrument, before=today)
    if instrument.actions.pending:  # their last day had no session
        actions.apply_due(instrument, today - timedelta(days=1))
    instrument.day = Day(today, instrument.collars.static_reference)
    plan(instrument)


def plan(instrument: Instrument) -> None:
    """Plan today's session anew, unless it has begun, and join the phase that it is in."""
    venue, day = instrument.venue, instrument.day
    if day.begun:
        return
    classes.adopt_todays_rules(instrument)
    _remove_if_delisted(instrument, venue.today)
    schedule = timetable.todays_schedule(instrument)
    if schedule == day.schedule:
        return
    is_news = not day.schedule
    agenda = timetable.plan(instrument, schedule)
    passed = [each for each in agenda if each.due_ms <= venue.now_ms]
    day.schedule, day.agenda, day.begun = schedule, agenda[len(passed) :], bool(passed)
    if not day.agenda:
        return
    venue.wake(instrument, day.agenda[0].due_ms)
    if is_news:
        reference = instrument.collars.static_reference
        venue.events.append(
            DayStarted(instrument.symbol, day.date, instrument.rules.key, reference)
        )
    if passed:
        day.scheduled = passed[-1].phase
        _enter_scheduled_phase(instrument, has_auction=passed[-1].auction is not None)


def keep(instrument: Instrument, appointment: Appointment) -> None:
    """Move on to a scheduled phase, through its auction if it has one."""
    if appointment.phase == "closed":
        close(instrument, "schedule")
        return
    day = instrument.day
    day.begun, day.scheduled = True, appointment.phase
    if appointment.auction:
        day.pending_auction = appointment.auction
    elif not (instrument.halting and instrument.rules.halting == "until_next_auction"):
        halting.end(instrument, None)  # a halting that meets a call becomes that call
        day.pending_auction = None
    _enter_scheduled_phase(instrument, has_auction=appointment.auction is not None)


def close(instrument: Instrument, cause: PhaseCause) -> None:
    """End the session. A halting that is still unresolved ends with it, without trades."""
    venue, day = instrument.venue, instrument.day
    halting.end(instrument, None)
    day.agenda, day.scheduled, day.pending_auction = [], "closed", None
    phases.announce(instrument, cause)
    _expire(instrument, before=day.date + timedelta(days=1))
    instrument.expiries.clear()
    settle(instrument)  # stops that the closing price armed (Detailed Rules IV § 18(5))

    classes.note_session(instrument)
    next_day = venue.calendar.add(day.date, 1)
    next_rules = classes.rules_on(instrument.timeline, next_day, instrument.ended_classes)
    _remove_if_delisted(instrument, day.date + timedelta(days=1))
    if classes.orders_lapse(instrument, next_rules, instrument.listing):
        remove_all(instrument, instrument.orders(), "rules_changed")
    instrument.collars.set_references(day.next_reference)
    if day.last:
        instrument.actions.close_with_right = None
    actions.apply_due(instrument, day.date)
    venue.events.append(
        DayClosed(
            instrument.symbol,
            day.date,
            day.open,
            day.high or None,
            day.low or None,
            day.close,
            day.volume,
            day.turnover,
            day.trades,
            instrument.collars.static_reference,
        )
    )


def _enter_scheduled_phase(instrument: Instrument, has_auction: bool) -> None:
    paused = instrument.halting and instrument.rules.halting == "pause"
    if has_auction and not (instrument.suspension or paused):
        uncrossing.reopen_or_halt(instrument, "schedule")
    else:
        phases.announce(instrument, "schedule")
        settle(instrument)


def _expire(instrument: Instrument, before: date) -> None:
    longest = timedelta(days=instrument.rules.max_validity_days)

    def last_day(order: Order) -> date:
        if order.place == "held":
            return instrument.day.date
        if order.terms.validity == "gtc":
            return order.entered + longest
        return order.terms.until_date or instrument.day.date

    remove_all(instrument, (o for o in instrument.orders() if last_day(o) < before), "expired")


def _remove_if_delisted(instrument: Instrument, day: date) -> None:
    if day > (instrument.listing.last_day or date.max):
        remove_all(instrument, instrument.orders(), "delisted")
