"""Corporate actions: kept until the last day with the right, and applied at its close."""

from datetime import date
from typing import Final

from msgspec.structs import replace

from exchange.engine import commands, corporate
from exchange.engine.corporate import Action
from exchange.engine.events import ActionApplied
from exchange.engine.matching.lifecycle import remove_all
from exchange.engine.messages import invalid
from exchange.engine.orders.shape import check_count, check_figure
from exchange.engine.session import classes, embargoes
from exchange.engine.state.instrument import Embargo, Instrument
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Listing
from exchange.rulebook import money, times

MAX_PENDING: Final = 50


def schedule(venue: Venue, command: commands.ScheduleAction) -> None:
    instrument, action = venue.instrument(command.symbol), command.action
    _check(instrument, action)
    day = instrument.day
    first_without = venue.calendar.add(action.last_day, 1)
    if first_without < venue.today or (first_without == venue.today and day.begun):
        raise instrument.refusal("action_too_late")
    instrument.actions.pending[action.key] = action
    if not day.begun and action.last_day < venue.today:
        apply_due(instrument, action.last_day)
        day.previous_close = instrument.collars.static_reference
    elif day.begun and not day.agenda:
        apply_due(instrument, venue.today)


def withdraw(venue: Venue, command: commands.WithdrawAction) -> None:
    instrument = venue.instrument(command.symbol)
    if command.key in instrument.actions.applied:
        raise instrument.refusal("action_applied")
    instrument.actions.pending.pop(command.key, None)


def apply_due(instrument: Instrument, through: date) -> None:
    """Between sessions. On one day, dividends come off before the shares are divided."""
    pending = instrument.actions.pending
    due = [each for each in pending.values() if each.last_day <= through]
    for action in sorted(due, key=lambda each: (each.last_day, each.kind != "dividend", each.key)):
        del pending[action.key]
        _apply(instrument, action)


def caught_up(instrument: Instrument, listing: Listing) -> Listing:
    """New facts, with any split that their sender had yet to hear of."""
    recounts, issued = instrument.actions.recounts, listing.issued
    for ratio in recounts[listing.recounts :]:
        issued = corporate.recounted(issued, ratio)
    return replace(listing, issued=issued, recounts=len(recounts))


def _apply(instrument: Instrument, action: Action) -> None:
    state, venue, close = instrument.actions, instrument.venue, instrument.collars.static_reference
    if action.expire_orders:
        remove_all(instrument, instrument.orders(), "corporate_action")
    if action.kind == "split":
        action = corporate.with_earlier_split(action, state.unpriced_split)
    reference, ratio = _reference(instrument, action, close), (action.shares, action.new_shares)
    recount = None
    if reference is None:
        instrument.embargoes[action.kind] = Embargo(((venue.now_ms, None),), action.rule)
    else:
        instrument.collars.set_references(reference)
        if action.recount and action.kind in ("split", "spin_off") and ratio[0] != ratio[1]:
            state.recounts.append(recount := ratio)
            classes.adopt(instrument, instrument.rules, caught_up(instrument, instrument.listing))
    if action.kind == "split":
        state.unpriced_split = None if reference else ratio
        if reference:
            instrument.embargoes.pop(action.kind, None)
    state.applied.append(action.key)
    state.close_with_right = close if action.kind == "rights_issue" else None
    issued = instrument.listing.issued
    venue.events.append(
        ActionApplied(
            instrument.symbol, action.key, action.last_day, close, reference, issued, recount
        )
    )
    embargoes.review(instrument)


def _reference(instrument: Instrument, action: Action, close: int) -> int | None:
    ticks = instrument.limits.ticks
    if action.kind != "right":
        return corporate.reference_after(action, close, ticks)
    shares = instrument.venue.instruments.get(action.parent)
    if shares is None:
        return close
    with_right = shares.actions.close_with_right
    price = with_right or shares.collars.static_reference
    value = corporate.value_of_right(action, price, with_right=bool(with_right))
    return corporate.on_tick(value, ticks)


def _check(instrument: Instrument, action: Action) -> None:
    if action.key in instrument.actions.applied:
        raise instrument.refusal("action_applied")
    if len(instrument.actions.pending.keys() | {action.key}) > MAX_PENDING:
        raise instrument.refusal("too_many_actions", most=MAX_PENDING)
    if not times.FIRST_YEAR <= action.last_day.year <= times.LAST_YEAR:
        raise invalid("bad_date", field="last_day")
    check_figure("amount", action.amount)
    check_count("shares", action.shares, money.MAX_ISSUED)
    check_count("new_shares", action.new_shares, money.MAX_ISSUED)
    for term in action.factor:
        check_count("factor", term, money.MAX_ISSUED)
    if action.kind == "right":
        instrument.venue.instrument(action.parent)
