"""Everything that the engine reports.

Events are journalled as tagged arrays. Tags never change, and a new field goes at the end with a
default. Those in `PublicEvent` may be shown to anyone. The rest name members or hidden volume.
"""

from datetime import date
from typing import Final, Literal, get_args

from msgspec import Struct

from exchange.engine.terms import Bounds, Origin, SpecialKind, Terms
from exchange.rulebook.vocabulary import Phase, Side

TradeKind = Literal["continuous", "auction", "at_last", "cross"] | SpecialKind
SPECIAL_KINDS: Final = get_args(SpecialKind)
ModifyCause = Literal["member", "stop_activated", "pegged", "converted"]
RemoveReason = Literal[
    "cancelled",
    "expired",
    "not_filled",  # fill-and-kill, fill-or-kill or minimum quantity
    "auction_over",  # valid for auction or for closing
    "peg_void",
    "confirmed",  # a held remainder, which a new order has replaced
    "not_confirmed",
    "all_or_none",
    "small_remainder",
    "suspension",
    "member_stopped",
    "rules_changed",
    "delisted",
    "not_permitted",
    "kill_switch",
    "disconnected",
    "corporate_action",
    "invalidated",
]
HaltCause = Literal["static_breach", "dynamic_breach", "no_counterpart", "refused_prices"]
PhaseCause = Literal["schedule", "chair", "time_elapsed", "embargo"] | HaltCause


class _Event(Struct, frozen=True, array_like=True, gc=False):
    pass


class Time(_Event, frozen=True, tag="time"):
    """The events that follow happened at this instant.

    A `Clock` gives one before each instant's events, and ends on its own time if it gave any.
    """

    at_ms: int


class Accepted(_Event, frozen=True, tag="accepted"):
    """An order is live. `number` is unique within the engine and never changes."""

    symbol: str
    number: int
    member: str
    id: str
    terms: Terms
    origin: Origin


class Modified(_Event, frozen=True, tag="modified"):
    """An order has new terms, or a peg a new price.

    "converted" is a market-to-limit order that became a limit order.
    """

    symbol: str
    number: int
    member: str
    id: str
    cause: ModifyCause
    terms: Terms
    limit: int | None
    """The limit in force. It differs from the terms' price only for a peg."""
    open_qty: int
    kept_priority: bool


class Held(_Event, frozen=True, tag="held"):
    """A remainder waits outside the book, for a new order with `terms` to confirm it."""

    symbol: str
    number: int
    member: str
    id: str
    terms: Terms
    """Those to send again: their `qty` is the remainder."""
    deadline_ms: int
    rule: str | None


class Removed(_Event, frozen=True, tag="removed"):
    """An order ended with `qty` unfilled. An order that fills ends with its last `Trade`."""

    symbol: str
    number: int
    member: str
    id: str
    reason: RemoveReason
    qty: int


class Trade(_Event, frozen=True, tag="trade"):
    """`number` is unique among trades. Only `wire.public_trade` of it is for the public."""

    symbol: str
    number: int
    price: int
    qty: int
    value: int
    """Price times quantity, and for debt times par over 100. Without accrued interest."""
    kind: TradeKind
    aggressor: Side | None
    buy_number: int
    buy_member: str
    buy_id: str
    sell_number: int
    sell_member: str
    sell_id: str
    settles_on: date | None = None
    """The day that the parties to a special trade agreed."""


class TradeCancelled(_Event, frozen=True, tag="trade_cancelled"):
    """A trade is deemed never to have been made. Its orders do not get the volume back."""

    symbol: str
    trade: Trade


class Note(Struct, frozen=True, array_like=True):
    """A sentence in `messages.MESSAGES`, and the values for its blanks."""

    key: str
    params: dict[str, str] = {}


class Rejected(_Event, frozen=True, tag="rejected", gc=True):
    """A command was refused. `messages.render` puts it into words."""

    reason: str
    """A stable code, such as "tick" or "confirmation_required"."""
    notes: tuple[Note, ...]
    """One sentence, or one for each thing that needs confirming."""
    rule: str | None = None
    symbol: str | None = None
    member: str | None = None
    id: str | None = None


class MemberStopped(_Event, frozen=True, tag="member_stopped"):
    member: str
    client: str | None


class MemberReleased(_Event, frozen=True, tag="member_released"):
    member: str
    client: str | None


class InstrumentChanged(_Event, frozen=True, tag="instrument"):
    """An instrument was listed, or its facts, class, rules or timetable changed."""

    symbol: str
    class_key: str
    change: Literal["listed", "facts", "rules", "timetable"]


class Delisted(_Event, frozen=True, tag="delisted"):
    """The engine has forgotten this symbol, so it has no quote."""

    symbol: str


class PhaseChanged(_Event, frozen=True, tag="phase"):
    """Also sent when a halting or suspension goes on under new conditions."""

    symbol: str
    phase: Phase
    cause: PhaseCause


class CollarsChanged(_Event, frozen=True, tag="collars"):
    """The chair changed the collars or the reference. Trades and phases move them unannounced."""

    symbol: str
    reference: int
    static: Bounds | None
    dynamic: Bounds | None


class DayStarted(_Event, frozen=True, tag="day_started"):
    """A trading day began for an instrument, at midnight or as it was listed."""

    symbol: str
    day: date
    class_key: str
    reference: int


class DayClosed(_Event, frozen=True, tag="day_closed"):
    """An instrument's session is over."""

    symbol: str
    day: date
    open: int | None
    high: int | None
    low: int | None
    close: int | None
    volume: int
    turnover: int
    trades: int
    next_reference: int


class ActionApplied(_Event, frozen=True, tag="action_applied"):
    """A corporate action took effect after `day`."""

    symbol: str
    key: str
    day: date
    close: int
    reference: int | None
    """None if it would have been below 0.01, so that trading is suspended instead."""
    issued: int
    recount: tuple[int, int] | None
    """So many shares became so many."""


PublicEvent = (
    ActionApplied
    | Time
    | InstrumentChanged
    | Delisted
    | PhaseChanged
    | CollarsChanged
    | DayStarted
    | DayClosed
)
OrderEvent = Accepted | Modified | Held | Removed
Event = (
    PublicEvent | OrderEvent | Trade | TradeCancelled | Rejected | MemberStopped | MemberReleased
)
