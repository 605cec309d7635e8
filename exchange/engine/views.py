"""What the engine shows of an instrument: to the public, and to the chair."""

from typing import Literal

from msgspec import Struct

from exchange.engine.events import HaltCause
from exchange.engine.terms import Bounds
from exchange.rulebook.rules import Permit
from exchange.rulebook.vocabulary import Auction, Phase, SuspensionEntry

DepthLevel = tuple[int | None, int, int]
"""Price (None for orders without a limit), disclosed quantity and number of orders."""
Action = Literal[
    "collars",
    "reference",
    "suspend",
    "resume",
    "shift_reference",
    "end_trading",
    "extend_halting",
    "postpone",
]
"""A chair's action by its name on the wire. "shift_reference" is a way to resume."""


class Ticket(Struct, frozen=True):
    """What an order ticket may offer now."""

    orders: tuple[Permit, ...]
    cross: bool
    modify: bool
    cancel: bool
    only_price: int | None
    """In trading at last, the one limit that is taken."""
    market_makers_only: bool


class Quote(Struct, frozen=True, kw_only=True):
    """All that the public may see of an instrument."""

    symbol: str
    class_key: str
    market: str
    currency: str
    par: int | None
    phase: Phase
    next_phase: Phase | None
    next_phase_ms: int | None
    """The earliest start of `next_phase`, or None while that is up to the chair."""
    bids: list[DepthLevel]
    asks: list[DepthLevel]
    reference: int
    dynamic_reference: int | None
    previous_close: int
    """The reference with which the day began, to measure the day's change from."""
    static: Bounds | None
    dynamic: Bounds | None
    open: int | None
    high: int | None
    low: int | None
    last: int | None
    close: int | None
    volume: int
    turnover: int
    trades: int
    top: int | None
    tov: int
    tick: int
    """The tick at the last price, or at the reference."""
    ticks: tuple[tuple[int, int], ...]
    """(from price, tick), rising."""
    trading_unit: int
    ticket: Ticket


class Oversight(Struct, frozen=True, kw_only=True):
    """What the chair needs to decide about an instrument. It includes hidden volume."""

    symbol: str
    class_key: str
    market: str
    phase: Phase
    cause: HaltCause | Literal["suspension"] | None
    """Why trading is interrupted, if it is."""
    rule: str | None
    since_ms: int | None
    ends_ms: int | None
    """When the interruption may end by itself."""
    waits_for_chair: bool
    pending_auction: Auction | None
    """The scheduled auction that the interruption holds up."""
    breached_collar: int | None
    """The reference that resuming with `shift_reference` would set."""
    suspension_entry: SuspensionEntry | None
    auction_price: int | None
    auction_volume: int
    obstacle: HaltCause | None
    """What stands in the way of resuming now, if anything."""
    reference: int
    static: Bounds | None
    dynamic: Bounds | None
    actions: tuple[Action, ...]
    embargo: str | None = None
    """The rule under which trading stays suspended whatever the chair decides, if there is one."""
