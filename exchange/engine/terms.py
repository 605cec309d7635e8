"""What commands and events both speak of: an order's terms, its origin, and a listing.

Prices and amounts are scaled integers (see `rulebook.money`). Like commands and events, these
are stored as arrays: a new field goes at the end, with a default.
"""

from datetime import date
from typing import Literal

from msgspec import Struct

from exchange.rulebook.vocabulary import Account, OrderType, Side, Validity

SpecialKind = Literal["block", "biso", "tender", "buy_back"]
"""Trades made outside the book. "biso" is a buy-in or a sell-out."""
Bounds = tuple[int, int]
"""A lowest and a highest price, both allowed."""
Span = tuple[int, int | None]
"""From an instant up to another, or without end."""


class Terms(Struct, frozen=True, array_like=True, gc=False):
    """What an order asks for."""

    side: Side
    qty: int
    """The total, including any part that has filled."""
    price: int | None = None
    """The limit, or a peg's cap."""
    type: OrderType = "limit"
    validity: Validity = "day"
    stop: int | None = None
    until_date: date | None = None
    """The last day of a good-till-date order."""
    until_ms: int | None = None
    """The instant when a good-till-time order expires."""
    min_qty: int | None = None
    display: int | None = None
    """An iceberg's disclosed size."""
    all_or_none: bool = False


class Origin(Struct, frozen=True, array_like=True, gc=False, cache_hash=True):
    """On whose behalf an order comes (Detailed Rules IV § 13)."""

    account: Account = "client"
    client_code: int | None = None
    """Short code of the client: 1 is an aggregated order, 2 one that awaits allocation."""
    decision_code: int | None = None
    """Short code of the person or algorithm that made the investment decision."""
    execution_code: int | None = None
    """Short code of the person or algorithm that executes the order."""
    broker_code: int | None = None
    """Short code of a member that passed the order on without executing it."""
    electronic_access: bool = False
    trader: str = ""
    """Who sent the order. The engine only carries it."""
    client: str = ""
    """The electronic-access client, by which `StopMember` can single out orders."""
    connection: str = ""
    """The connection whose end is to cancel the order. The engine only carries it."""


class Listing(Struct, frozen=True, array_like=True):
    """The facts about an instrument that its class does not give."""

    symbol: str
    issued: int = 100_000_000
    currency: str = "PLN"
    par: int | None = None
    """The par value of debt, which is quoted in percent of it. Debt needs one."""
    first_day: date | None = None
    last_day: date | None = None
    trading_unit: int | None = None
    """Set by the Board in place of the class's."""
    obligatory_unit: int | None = None
    """On BondSpot, the smallest market maker's order and the largest all-or-none order."""
    market_makers: tuple[str, ...] = ()
    min_cross_value: int | None = None
    """For a liquid instrument, its block trade minimum (Detailed Rules IV § 36a)."""
    tick: int | None = None
    """A fixed tick in place of the class's table."""
    collars: bool = True
    """False lifts the collars and the checks on an order's price."""
    recounts: int = 0
    """How many of the engine's splits and spin-offs `issued` takes into account."""


class Band(Struct, frozen=True, array_like=True):
    """How far a block's price may lie from the last price, the day's average or the reference."""

    around: Literal["last", "average", "reference"]
    percent: int
    points: int
    rule: str


class Deal(Struct, frozen=True, array_like=True):
    """The terms of a special trade, and the rules for them that need the live market."""

    kind: SpecialKind
    price: int
    qty: int
    settles_on: date
    bands: tuple[Band, ...] = ()
    """The price must be inside one of them, if there are any."""
    rule: str = ""
    """The one that asks for a session without a suspension."""
    sets_reference: bool = False
    """Whether it counts for the next day's reference (BondSpot Rules Annex 2 § 15(2))."""


class Leg(Struct, frozen=True, array_like=True):
    """One side's order for a special trade."""

    member: str
    id: str
    side: Side
    origin: Origin
