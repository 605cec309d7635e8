"""Ending a call, halting or suspension: the auction, and the phase that follows it."""

from exchange.engine.events import PhaseCause
from exchange.engine.matching import auction, halting, phases
from exchange.engine.matching.auction import Clearing
from exchange.engine.matching.lifecycle import remove, withdraw
from exchange.engine.matching.placing import convert, place, settle
from exchange.engine.session import classes
from exchange.engine.state.book import orders_in, requeue
from exchange.engine.state.collars import Breach
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import FOR_AUCTION, by_acceptance


def clearing_now(instrument: Instrument) -> Clearing | None:
    """The auction that the book would give, on a market that has auctions."""
    return auction.find_clearing(instrument) if instrument.rules.uncrossing == "auction" else None


def obstacle(instrument: Instrument) -> Breach | None:
    """What keeps trading from going on now (Detailed Rules IV § 58(4)-(7), § 61(6))."""
    if not _auction_is_due(instrument):
        return None
    if clearing := clearing_now(instrument):
        return instrument.collars.breach(clearing.price, in_auction=True)
    unpriced = [order for side in instrument.book.values() for order in side.unpriced()]
    needs_a_price = any(order.terms.type == "market_to_limit" for order in unpriced)
    if needs_a_price and instrument.rules.unpriced_remainder == "rests":
        return Breach("no_counterpart")
    return None


def reopen_or_halt(instrument: Instrument, cause: PhaseCause) -> None:
    if breach := obstacle(instrument):
        halting.start(instrument, breach)
    else:
        reopen(instrument, cause)


def reopen(instrument: Instrument, cause: PhaseCause) -> None:
    """Hold the auction that is due, which has no `obstacle`, and enter the scheduled phase."""
    by_auction = instrument.rules.uncrossing == "auction"
    if by_auction and _auction_is_due(instrument):
        _hold_auction(instrument)
    halting.end(instrument, None)
    instrument.day.pending_auction = None
    phases.announce(instrument, cause)
    if not by_auction and instrument.matching:
        _enter_in_time_order(instrument)
    settle(instrument)


def _auction_is_due(instrument: Instrument) -> bool:
    """An interruption that ends during a call leaves the book to that call's own auction."""
    day = instrument.day
    return day.pending_auction is not None or day.scheduled in ("continuous", "trading_at_last")


def _hold_auction(instrument: Instrument) -> None:
    day, collars, kind = instrument.day, instrument.collars, instrument.day.pending_auction
    reference_is_settled = instrument.halting and instrument.rules.halting == "two_stage"
    clearing = auction.find_clearing(instrument)
    price = clearing.price if clearing else None
    if clearing:
        auction.execute(instrument, clearing)
    halting.end(instrument, price)
    _clear_leftovers(instrument, price)
    if kind == "closing" and day.scheduled == "opening_call":  # the call is for the next day
        collars.set_references(day.last or day.previous_close)
    elif price and kind in ("opening", "single_price") and not reference_is_settled:
        collars.set_static_reference(price)  # Detailed Rules IV § 38, § 40
    if price and kind == "single_price":
        classes.note_single_price(instrument)


def _clear_leftovers(instrument: Instrument, price: int | None) -> None:
    """Orders for the auction lapse, and market-to-limit orders take its price."""
    lapses = instrument.rules.unpriced_remainder == "lapses"
    converted = []
    for order in orders_in(instrument.book):
        terms = order.terms
        if terms.validity in FOR_AUCTION or (lapses and terms.price is None):
            remove(instrument, order, "auction_over")
        elif terms.type == "market_to_limit" and price:
            withdraw(instrument, order)
            convert(instrument, order, price)
            converted.append(order)
    requeue(instrument.book, converted)


def _enter_in_time_order(instrument: Instrument) -> None:
    """Without an auction, collected orders meet as if they arrived now, one by one."""
    orders = sorted(orders_in(instrument.book), key=by_acceptance)
    for order in orders:
        withdraw(instrument, order)
    for order in orders:
        place(instrument, order)
