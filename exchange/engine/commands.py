"""Everything that can be asked of the engine.

Commands are journalled as tagged arrays. Tags never change, and a new field goes at the end with
a default. A command takes effect at the time of the last `Clock`. One that is refused gives a
`Rejected` event first and, but for BondSpot's count of refused prices, changes nothing.
"""

from datetime import date
from typing import Literal

from msgspec import Struct

from exchange.engine.corporate import Action
from exchange.engine.events import RemoveReason, Trade
from exchange.engine.terms import Bounds, Deal, Leg, Listing, Origin, Span, Terms
from exchange.rulebook.rules import Timeline
from exchange.rulebook.vocabulary import OrderType, SuspensionEntry, Validity


class _Command(Struct, frozen=True, array_like=True, tag_field="op"):
    pass


class Clock(_Command, frozen=True, tag="clock"):
    """Move time forward and fire, in order, all that is due. The first one only sets the time."""

    at_ms: int


class Seed(_Command, frozen=True, tag="seed"):
    """Set the secret from which random opening times are drawn, for days not yet planned."""

    seed: int


class SetCalendar(_Command, frozen=True, tag="calendar"):
    """Replace the trading days: weekdays without `closed`, plus `opened`.

    A session that has begun runs to its end. Until this is sent, every weekday trades.
    """

    closed: tuple[date, ...]
    opened: tuple[date, ...] = ()


class ListInstrument(_Command, frozen=True, tag="list"):
    """Add an instrument. It joins the phase that its schedule has now, if it trades today."""

    listing: Listing
    reference: int
    timeline: Timeline


class UpdateListing(_Command, frozen=True, tag="update_listing"):
    """Replace an instrument's facts. A new tick or trading unit removes its orders."""

    listing: Listing


class SetTimeline(_Command, frozen=True, tag="timeline"):
    """Replace an instrument's rules over time. They change between sessions, never during one."""

    symbol: str
    timeline: Timeline


class Delist(_Command, frozen=True, tag="delist"):
    """Close an instrument's day, remove its orders and forget it."""

    symbol: str


class ScheduleAction(_Command, frozen=True, tag="corporate_action"):
    """Apply a corporate action at the close of its last day, in place of any with its key.

    After that close it is applied at once, and once the next session has begun it is refused.
    """

    symbol: str
    action: Action


class WithdrawAction(_Command, frozen=True, tag="withdraw_action"):
    """Forget a corporate action that has yet to be applied."""

    symbol: str
    key: str


class SetEmbargo(_Command, frozen=True, tag="embargo"):
    """Suspend trading during these spans, in place of those with the same key.

    `Resume` does not end an embargo, nor does an embargo's end lift a `Suspend`.
    """

    symbol: str
    key: str
    spans: tuple[Span, ...]
    rule: str = ""


class NewOrder(_Command, frozen=True, tag="order", gc=False):
    """Enter an order. One that repeats a member's held remainder confirms it."""

    symbol: str
    member: str
    id: str
    terms: Terms
    origin: Origin = Origin()
    confirm: bool = False
    """Pass the checks that ask for confirmation."""


class Cross(_Command, frozen=True, tag="cross"):
    """Trade a member's two orders, `ID.buy` and `ID.sell`, with each other."""

    symbol: str
    member: str
    id: str
    price: int
    qty: int
    buy_origin: Origin = Origin()
    sell_origin: Origin = Origin()


class SpecialOrder(_Command, frozen=True, tag="special_order"):
    """Check an order for a special trade, which then waits outside the engine.

    Without a `deal` it is an indication of interest, of which only the sender is checked.
    """

    symbol: str
    leg: Leg
    deal: Deal | None = None


class SpecialTrade(_Command, frozen=True, tag="special_trade"):
    """Trade an earlier `SpecialOrder` with the opposite order that accepts it."""

    symbol: str
    first: Leg
    second: Leg
    deal: Deal

    @property
    def legs(self) -> tuple[Leg, Leg]:
        return self.first, self.second


class Modify(_Command, frozen=True, tag="modify"):
    """Change the terms that are not None. A new type or validity drops terms it has no use for."""

    member: str
    id: str
    qty: int | None = None
    """The new total, including the part that has filled."""
    price: int | None = None
    type: OrderType | None = None
    validity: Validity | None = None
    stop: int | None = None
    until_date: date | None = None
    until_ms: int | None = None
    min_qty: int | None = None
    display: int | None = None
    clear: tuple[Literal["price", "stop", "display"], ...] = ()
    """Terms to take away, such as a peg's cap or an iceberg's disclosed size."""
    confirm: bool = False


class Cancel(_Command, frozen=True, tag="cancel", gc=False):
    """Cancel a live order or a held remainder."""

    member: str
    id: str


class CancelAll(_Command, frozen=True, tag="cancel_all"):
    """Cancel a member's orders: all, or those of one instrument, trader or client."""

    member: str
    symbol: str | None = None
    trader: str | None = None
    client: str | None = None


class Void(_Command, frozen=True, tag="void"):
    """Remove those of these orders that are live, even where a suspension has frozen them."""

    member: str
    ids: tuple[str, ...]
    reason: RemoveReason


class CancelTrades(_Command, frozen=True, tag="cancel_trades"):
    """Undo trades of one instrument and day. The sender answers for their being real and standing.

    The other fields describe that day's trades in the order book, as far as the sender knew them.
    """

    symbol: str
    day: date
    trades: tuple[Trade, ...]
    standing: tuple[int, int, int, int] | None = None
    """The first, highest, lowest and last price of those that stay."""
    price_before: int | None = None
    """Of the last one that stays before the first that goes."""
    trades_known: int = 0
    """How many stood before this command. If the engine counts more, trading has gone on."""
    last_known: int = 0
    """The number of the latest."""
    end_orders: bool = False
    """Also remove what is left of the orders behind the trades."""


class WidenRange(_Command, frozen=True, tag="widen_range"):
    """Take into a day's range the trades that overtook a `CancelTrades`."""

    symbol: str
    day: date
    open: int
    high: int
    low: int


class SetCollars(_Command, frozen=True, tag="collars"):
    """The chair sets either pair of collars, until its reference price is next set."""

    symbol: str
    static: Bounds | None = None
    dynamic: Bounds | None = None


class SetReference(_Command, frozen=True, tag="reference"):
    """The chair sets the reference price. Between sessions it holds for the next one."""

    symbol: str
    price: int
    collars: Literal["both", "static", "dynamic"] = "both"


class Suspend(_Command, frozen=True, tag="suspend"):
    """Suspend trading, across days, until `Resume` or `until_ms`. None takes the class's rule."""

    symbol: str
    cancel_orders: bool | None = None
    entry: SuspensionEntry | None = None
    until_ms: int | None = None


class Resume(_Command, frozen=True, tag="resume"):
    """End a halting or suspension with an auction, which must be inside the collars.

    The chair may first move the reference to the breached collar, or set new collars. If the
    auction is still outside them, nothing changes.
    """

    symbol: str
    shift_reference: bool = False
    static: Bounds | None = None
    dynamic: Bounds | None = None


class EndTrading(_Command, frozen=True, tag="end_trading"):
    """End a halting at an auction by closing the instrument for the day, without trades."""

    symbol: str


class ExtendHalting(_Command, frozen=True, tag="extend_halting"):
    """Move the time at which a halting may end by itself."""

    symbol: str
    until_ms: int


class Postpone(_Command, frozen=True, tag="postpone"):
    """Let the present phase of one instrument, or of a whole market, last until `until_ms`.

    That delays an opening or extends a phase. A later phase that it overtakes keeps its length.
    """

    until_ms: int
    symbol: str | None = None
    market: str | None = None


class StopMember(_Command, frozen=True, tag="stop_member"):
    """Refuse new orders and modifications from a member, or from one of its clients."""

    member: str
    client: str | None = None
    cancel_orders: bool = True


class ReleaseMember(_Command, frozen=True, tag="release_member"):
    """Undo the `StopMember` with the same member and client."""

    member: str
    client: str | None = None


ChairAction = (
    SetCollars
    | SetReference
    | Suspend
    | Resume
    | EndTrading
    | ExtendHalting
    | Postpone
    | StopMember
    | ReleaseMember
)
Command = (
    Clock
    | Seed
    | SetCalendar
    | ListInstrument
    | UpdateListing
    | SetTimeline
    | Delist
    | ScheduleAction
    | WithdrawAction
    | SetEmbargo
    | NewOrder
    | Cross
    | SpecialOrder
    | SpecialTrade
    | Modify
    | Cancel
    | CancelAll
    | Void
    | CancelTrades
    | WidenRange
    | ChairAction
)
