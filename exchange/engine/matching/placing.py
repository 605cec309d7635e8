"""Where an incoming order goes, and what becomes of the part that does not trade."""

from msgspec.structs import replace

from exchange.engine.matching import halting, holds, pegs, phases, stops
from exchange.engine.matching.fills import drop_if_small
from exchange.engine.matching.lifecycle import remove, report_change, rest, retire
from exchange.engine.matching.sweep import can_fill, fill_whole, price_with, sweep
from exchange.engine.state.book import BookSide
from exchange.engine.state.collars import Breach
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import FOR_AUCTION, IMMEDIATE, UNPRICED, Order, rank_of
from exchange.engine.terms import Terms


def place(instrument: Instrument, order: Order, confirms: Breach | None = None) -> None:
    """Place an order that is in no place. `confirms` is the breach of a remainder it repeats."""
    terms = order.terms
    if terms.stop is not None:
        stops.wait(instrument, order, terms.stop)
    elif terms.validity in FOR_AUCTION and is_parked(instrument, terms):
        order.place = "parked"
        instrument.parked[order.number] = order
    elif terms.type == "peg":
        pegs.join(instrument, order, kept=order.accepted == order.number)
    elif instrument.matching:
        match(instrument, order, instrument.book[terms.side].opposite, confirms)
    elif terms.validity in IMMEDIATE:
        remove(instrument, order, "not_filled")
    else:
        rest(instrument, order)


def settle(instrument: Instrument) -> None:
    """Follow up a change in the book: move pegs, and enter armed stops one after another."""
    if instrument.pegs:
        pegs.follow(instrument)
    while instrument.armed and stops.may_activate(instrument):
        place(instrument, stops.activate_next(instrument))
        if instrument.pegs:
            pegs.follow(instrument)


def is_parked(instrument: Instrument, terms: Terms) -> bool:
    return terms.validity in FOR_AUCTION and not phases.call_is_open(instrument, terms.validity)


def convert(instrument: Instrument, order: Order, price: int) -> None:
    """Rest what is left of a market-to-limit order as a limit order (Detailed Rules IV § 17)."""
    order.terms = replace(order.terms, type="limit", price=price, min_qty=None)
    order.rank = rank_of(order.terms)
    rest(instrument, order)
    report_change(instrument, order, "converted", kept=True)


def match(instrument: Instrument, order: Order, side: BookSide, confirms: Breach | None) -> None:
    """Trade an incoming order with the opposite `side`, and deal with what is left of it."""
    terms, collars, before = order.terms, instrument.collars, order.open
    if terms.type == "market_to_limit" and side.ranks:
        order.rank = -side.sign * (price_with(instrument, order, side, side.ranks[-1]) or 0)
    required = order.open if terms.validity == "fok" else terms.min_qty
    if required and not can_fill(instrument, order, side, required):
        remove(instrument, order, "not_filled")
        return

    breach = None
    if terms.all_or_none:
        fill_whole(instrument, order, side)
    else:
        breach = sweep(instrument, order, side)
    if breach is not None and breach == confirms and breach.cause == "dynamic_breach":
        collars.shift(breach)  # Detailed Rules IV § 69(3)
        before = order.open
        breach = sweep(instrument, order, side)

    immediate = terms.validity in IMMEDIATE or (
        terms.price is None and instrument.rules.unpriced_remainder == "lapses"
    )
    if order.open < before and (breach is None or immediate):
        collars.set_dynamic_reference(instrument.last_price())
    if not order.open:
        retire(instrument, order)
    elif immediate:
        remove(instrument, order, "not_filled")
    elif breach is not None:
        _handle_breach(instrument, order, breach)
    elif terms.all_or_none and side.ranks and side.ranks[-1] + order.rank >= 0:
        remove(instrument, order, "all_or_none")  # resting, it would cross the book
    elif terms.type == "market_to_limit" and order.rank != UNPRICED:
        convert(instrument, order, abs(order.rank))
    elif not (instrument.limits.drops_remainders and drop_if_small(instrument, order)):
        rest(instrument, order)


def _handle_breach(instrument: Instrument, order: Order, breach: Breach) -> None:
    """Apply the class's method for these collars (Detailed Rules IV § 60, § 66)."""
    rules = instrument.rules
    method = rules.on_static_breach if breach.cause == "static_breach" else rules.on_dynamic_breach
    if order.terms.price is None:
        order.rank = UNPRICED  # a market-to-limit order has not got its price after all
    if method == "halt_and_keep":
        rest(instrument, order)
    else:
        holds.hold(instrument, order, breach)
    if method != "hold_remainder":
        halting.start(instrument, breach)
