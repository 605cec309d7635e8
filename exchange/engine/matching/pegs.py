"""Peg orders, which follow the best limit on their own side (Detailed Rules IV § 19).

A peg is never priced better than a resting limit order, so moving one cannot cause a trade.
"""

from exchange.engine.matching.lifecycle import (
    remove,
    renew_priority,
    report_change,
    rest,
    withdraw,
)
from exchange.engine.state.book import BookSide
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import UNPRICED, Order, by_acceptance, rank_of


def leader(side: BookSide) -> int | None:
    """The rank of the best limit order that is not itself a peg."""
    for rank in reversed(side.ranks):
        orders = side.levels[rank].orders.values()
        if rank != UNPRICED and any(order.terms.type != "peg" for order in orders):
            return rank
    return None


def join(instrument: Instrument, order: Order, kept: bool) -> None:
    """Price an incoming peg and put it in the book, or void it if it has nothing to follow."""
    best = leader(instrument.book[order.terms.side])
    if best is None:
        remove(instrument, order, "peg_void")
    else:
        instrument.pegs[order.number] = order
        _peg(instrument, order, best, kept)


def follow(instrument: Instrument) -> None:
    """Move the pegs whose leader has changed. They lose their time, but keep their order."""
    for name, side in instrument.book.items():
        best = leader(side)
        if best is not None and best == side.pegged_to:
            continue
        side.pegged_to = best
        own = [order for order in instrument.pegs.values() if order.terms.side == name]
        for order in sorted(own, key=by_acceptance):
            if best is None:
                remove(instrument, order, "peg_void")
            elif order.rank != min(best, rank_of(order.terms)):
                withdraw(instrument, order)
                renew_priority(instrument, order)
                _peg(instrument, order, best, kept=False)


def _peg(instrument: Instrument, order: Order, best: int, kept: bool) -> None:
    order.rank = min(best, rank_of(order.terms))
    rest(instrument, order)
    report_change(instrument, order, "pegged", kept)
