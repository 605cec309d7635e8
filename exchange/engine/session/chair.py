"""The decisions of the chair of the session (ATS Trading Rules § 6, § 21, § 51, § 59-61)."""

from exchange.engine import commands
from exchange.engine.events import (
    CollarsChanged,
    InstrumentChanged,
    MemberReleased,
    MemberStopped,
)
from exchange.engine.matching import halting, phases
from exchange.engine.matching.lifecycle import remove_all
from exchange.engine.messages import RefusalError, invalid, refusal
from exchange.engine.orders.entry import orders_of, remove_together
from exchange.engine.orders.shape import check_figure
from exchange.engine.session import days, embargoes, timetable, uncrossing
from exchange.engine.session.timers import END_MS
from exchange.engine.state.collars import Breach, Collars, overlap
from exchange.engine.state.instrument import Instrument, Suspension
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Bounds
from exchange.rulebook import money, times


def set_collars(venue: Venue, command: commands.SetCollars) -> None:
    instrument = venue.instrument(command.symbol)
    if command.static is None and command.dynamic is None:
        raise invalid("one_of", field="static", other="dynamic")
    _choose(instrument, command.static, command.dynamic)
    _report_collars(instrument)


def set_reference(venue: Venue, command: commands.SetReference) -> None:
    instrument = venue.instrument(command.symbol)
    check_figure("price", command.price)
    price = instrument.limits.ticks.nearest(command.price)
    if command.collars == "dynamic" and not instrument.rules.dynamic_collars:
        raise instrument.refusal("no_such_collars")
    if command.collars != "static":
        instrument.collars.set_dynamic_reference(price)
    if command.collars != "dynamic":
        instrument.collars.set_static_reference(price)
        if instrument.halting:
            instrument.halting.earlier_reference = price
        if instrument.day.last is None:
            instrument.day.previous_close = price
    _report_collars(instrument)


def suspend(venue: Venue, command: commands.Suspend) -> None:
    instrument = venue.instrument(command.symbol)
    rules, earlier = instrument.rules, instrument.suspension
    if command.until_ms is not None:
        _check_deadline(venue, command.until_ms, END_MS)
        venue.wake(instrument, command.until_ms)
    halting.end(instrument, None)
    instrument.suspension = Suspension(
        command.entry or rules.suspension_entry,
        earlier.since_ms if earlier else venue.now_ms,
        command.until_ms,
    )
    phases.announce(instrument, "chair")
    if rules.suspension_cancels_orders if command.cancel_orders is None else command.cancel_orders:
        remove_all(instrument, instrument.orders(), "suspension")


def resume(venue: Venue, command: commands.Resume) -> None:
    instrument = venue.instrument(command.symbol)
    if not (instrument.halting or instrument.suspension):
        raise instrument.refusal("not_interrupted")
    if embargo := instrument.embargo():
        if instrument.suspension and instrument.suspension.by_embargo:
            raise refusal("embargoed", embargo.rule or None, symbol=instrument.symbol)
        embargoes.take_over(instrument)
        return
    before = instrument.collars
    instrument.collars = Collars(  # a trial copy, so that a refusal changes nothing
        instrument.rules, instrument.limits.ticks, instrument.listing.collars, before.references()
    )
    try:
        _prepare_resumption(instrument, command)
    except RefusalError:
        instrument.collars = before
        raise
    if instrument.collars.references() != before.references():
        _report_collars(instrument)
    instrument.suspension = None
    uncrossing.reopen(instrument, "chair")


def breach_to_shift(instrument: Instrument) -> Breach | None:
    """The breach whose collar may become the reference (Detailed Rules IV § 61(4), § 67(4))."""
    halted = instrument.halting
    if halted is None or instrument.rules.halting != "timed" or instrument.day.pending_auction:
        return None
    breach = uncrossing.obstacle(instrument) or halted.breach
    return breach if breach.direction else None


def may_end_trading(instrument: Instrument) -> bool:
    at_an_auction = instrument.day.pending_auction and instrument.rules.uncrossing == "auction"
    return bool(instrument.halting and at_an_auction)


def end_trading(venue: Venue, command: commands.EndTrading) -> None:
    """Only a failed opening leaves no price at all (Detailed Rules IV § 56(7), § 59(4))."""
    instrument = venue.instrument(command.symbol)
    if not may_end_trading(instrument):
        raise instrument.refusal("cannot_end_trading")
    if instrument.day.pending_auction != "opening":
        instrument.day.announced_close = instrument.day.previous_close
    days.close(instrument, "chair")


def extend_halting(venue: Venue, command: commands.ExtendHalting) -> None:
    instrument = venue.instrument(command.symbol)
    if instrument.halting is None:
        raise instrument.refusal("not_halted")
    if instrument.halting.ends_ms is None:
        raise instrument.refusal("cannot_extend")
    _check_deadline(venue, command.until_ms, venue.midnight_ms)
    instrument.halting.ends_ms = command.until_ms
    venue.wake(instrument, command.until_ms)
    phases.announce(instrument, "chair")


def postpone(venue: Venue, command: commands.Postpone) -> None:
    if (command.symbol is None) == (command.market is None):
        raise invalid("one_of", field="symbol", other="market")
    if command.symbol is not None:
        chosen = [venue.instrument(command.symbol)]
    else:
        chosen = [i for i in venue.instruments.values() if i.rules.market == command.market]
    _check_deadline(venue, command.until_ms, min(venue.midnight_ms, END_MS))
    changes = [
        (instrument, timetable.postponed(instrument.day.agenda, command.until_ms))
        for instrument in chosen
        if instrument.day.agenda and instrument.day.agenda[0].at_ms < command.until_ms
    ]
    if not changes:
        raise refusal("nothing_to_postpone")
    if any(agenda[-1].due_ms >= venue.midnight_ms for _, agenda in changes):
        raise refusal("past_midnight")
    for instrument, agenda in changes:
        instrument.day.agenda = agenda
        venue.events.append(InstrumentChanged(instrument.symbol, instrument.rules.key, "timetable"))


def stop_member(venue: Venue, command: commands.StopMember) -> None:
    venue.member(command.member).stopped.add(command.client)
    venue.events.append(MemberStopped(command.member, command.client))
    if command.cancel_orders:
        remove_together(venue, orders_of(venue, command.member, command.client), "member_stopped")


def release_member(venue: Venue, command: commands.ReleaseMember) -> None:
    stopped = venue.member(command.member).stopped
    if command.client not in stopped:
        raise refusal("not_stopped")
    stopped.remove(command.client)
    venue.events.append(MemberReleased(command.member, command.client))


def _prepare_resumption(instrument: Instrument, command: commands.Resume) -> None:
    collars = instrument.collars
    if command.shift_reference:
        breach = breach_to_shift(instrument)
        if breach is None:
            raise instrument.refusal("cannot_shift_reference")
        collars.shift(breach)
    _choose(instrument, command.static, command.dynamic)
    if uncrossing.obstacle(instrument) is None:
        return
    clearing = uncrossing.clearing_now(instrument)
    if clearing is None:
        raise instrument.refusal("auction_without_counterpart")
    low, high = (money.to_text(price) for price in overlap(collars.static, collars.expanded()))
    price = money.to_text(clearing.price)
    raise instrument.refusal("auction_outside_collars", price=price, low=low, high=high)


def _choose(instrument: Instrument, static: Bounds | None, dynamic: Bounds | None) -> None:
    collars = instrument.collars
    if (static and collars.static is None) or (dynamic and collars.dynamic is None):
        raise instrument.refusal("no_such_collars")
    collars.choose(_inward(instrument, "static", static), _inward(instrument, "dynamic", dynamic))


def _inward(instrument: Instrument, field: str, bounds: Bounds | None) -> Bounds | None:
    if bounds is None:
        return None
    for price in bounds:
        check_figure(field, price)
    low, high = instrument.limits.ticks.up(bounds[0]), instrument.limits.ticks.down(bounds[1])
    if low > high:
        raise invalid("bad_bounds", field=field)
    return low, high


def _check_deadline(venue: Venue, until_ms: int, end_ms: int) -> None:
    if not venue.now_ms < until_ms < end_ms:
        first, last = times.to_text(venue.now_ms), times.to_text(end_ms)
        raise refusal("bad_deadline", first=first, last=last)


def _report_collars(instrument: Instrument) -> None:
    collars = instrument.collars
    instrument.venue.events.append(
        CollarsChanged(
            instrument.symbol,
            collars.static_reference,
            collars.static,
            instrument.dynamic_collars(),
        )
    )
