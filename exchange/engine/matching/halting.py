"""The start and end of a halting, and the reference prices that move with it."""

from exchange.engine.matching import phases
from exchange.engine.state.collars import ANY_PRICE, Breach
from exchange.engine.state.instrument import Halting, Instrument
from exchange.rulebook import money
from exchange.rulebook.times import SECOND_MS


def start(instrument: Instrument, breach: Breach) -> None:
    venue, rules, collars = instrument.venue, instrument.rules, instrument.collars
    ends_ms = venue.now_ms + rules.halting_seconds * SECOND_MS
    halting = Halting(breach, venue.now_ms, ends_ms, collars.static_reference, collars.static)
    if rules.halting == "until_next_auction":
        halting.ends_ms = None
    elif rules.halting == "two_stage":
        _begin_two_stages(instrument, halting)
    elif breach.cause == "dynamic_breach" and instrument.day.pending_auction == "opening":
        collars.shift(breach)  # Detailed Rules IV § 42
    instrument.halting = halting
    instrument.day.refused_prices = 0
    if halting.ends_ms is not None:
        venue.wake(instrument, halting.ends_ms)
    phases.announce(instrument, breach.cause)


def leave_to_chair(instrument: Instrument, halting: Halting) -> None:
    """A halting's time is up, but trading cannot resume as things stand."""
    halting.ends_ms = None
    instrument.day.chair_ends_haltings = instrument.rules.halting == "two_stage"
    phases.announce(instrument, "time_elapsed")


def end(instrument: Instrument, price: int | None) -> None:
    """End any halting, given the price of its auction.

    A shifted reference stays only if the price needed it (GlobalConnect Rules § 62(10)-(11)).
    """
    halting, instrument.halting = instrument.halting, None
    if halting is None or instrument.rules.halting != "two_stage":
        return
    collars = instrument.collars
    low, high = halting.earlier_static or ANY_PRICE
    if price is not None and not low <= price <= high:
        collars.set_static_reference(collars.static_reference)
        return
    collars.set_static_reference(halting.earlier_reference)
    if halting.ends_ms is not None:
        instrument.day.net_shifts -= halting.breach.direction


def count_refused_price(instrument: Instrument) -> None:
    """Enough orders refused for their price halt trading (BondSpot Rules Annex 2 § 18(3))."""
    if instrument.rules.refusals_to_halt and not (instrument.halting or instrument.suspension):
        instrument.day.refused_prices += 1
        if instrument.day.refused_prices >= instrument.rules.refusals_to_halt:
            start(instrument, Breach("refused_prices"))


def _begin_two_stages(instrument: Instrument, halting: Halting) -> None:
    """Shift the reference, and skip the timed stage if the day has had its share of them.

    GlobalConnect Rules § 62(8), (13)-(15).
    """
    rules, day, collars = instrument.rules, instrument.day, instrument.collars
    if day.chair_ends_haltings or abs(day.net_shifts) >= rules.max_net_shifts:
        halting.ends_ms = None
    else:
        day.net_shifts += halting.breach.direction
    if halting.breach.cause == "static_breach":
        share = rules.opening_shift if day.pending_auction == "opening" else rules.intraday_shift
        distance = collars.broken(halting.breach) - collars.static_reference
        shift = (distance * money.parse(share) + money.SCALE // 2) // money.SCALE
        collars.set_static_reference(collars.static_reference + shift)
