"""A live order, and the ranks by which both sides of a book share one set of comparisons.

A rank is a price signed so that higher is better: a buy at 60 has the rank 60, a sell at 59 the
rank -59. Two opposite orders can trade when their ranks add up to zero or more.
"""

from datetime import date
from typing import Final, Literal

from msgspec import Struct

from exchange.engine.terms import Origin, Terms
from exchange.rulebook import money

UNPRICED: Final = 2 * money.MAX_PRICE
"""The rank of an order without a limit, which is ahead of every price."""
SIGN: Final = {"buy": 1, "sell": -1}

IMMEDIATE: Final = frozenset({"fak", "fok"})
FOR_AUCTION: Final = frozenset({"vfa", "vfc"})

Place = Literal["book", "stops", "armed", "parked", "held", "incoming"]


class Order(Struct, array_like=True, gc=False):
    """`number`, `accepted` and `queued` are drawn from one rising sequence."""

    symbol: str
    number: int
    member: str
    id: str
    terms: Terms
    origin: Origin
    entered: date
    """The day from which its longest validity counts."""
    open: int
    """The unfilled quantity, hidden volume included."""
    rank: int
    accepted: int
    """Its time priority, which ranks auction fills and hidden volume."""
    queued: int
    """When its disclosed part joined the queue. An iceberg's refill renews it."""
    hidden: int = 0
    place: Place = "incoming"


def rank_of(terms: Terms) -> int:
    return UNPRICED if terms.price is None else SIGN[terms.side] * terms.price


def by_number(order: Order) -> int:
    return order.number


def by_acceptance(order: Order) -> int:
    return order.accepted


def by_queue_time(order: Order) -> int:
    return order.queued
