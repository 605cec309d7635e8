"""Everything that the engine knows about one instrument."""

from collections import OrderedDict
from typing import Final

from msgspec import Struct

from exchange.engine.corporate import Action
from exchange.engine.messages import RefusalError, refusal
from exchange.engine.state.book import new_book, orders_in
from exchange.engine.state.collars import Breach, Collars, References
from exchange.engine.state.day import Day
from exchange.engine.state.limits import Limits
from exchange.engine.state.order import IMMEDIATE, Order, by_number
from exchange.engine.state.venue import NEVER, Venue
from exchange.engine.terms import Bounds, Listing, Origin, Span
from exchange.rulebook.rules import Permit, Rules, Timeline
from exchange.rulebook.vocabulary import Phase, SuspensionEntry

_ROUTINE_VALIDITIES: Final = frozenset({"day", "gtc", "fak", "fok"})
_MARKET_MAKING: Final = frozenset({"market_maker", "issuer_market_maker"})


class Halting(Struct):
    breach: Breach
    since_ms: int
    ends_ms: int | None
    """When it may end by itself. With None, it waits for the chair or the next auction."""
    earlier_reference: int
    earlier_static: Bounds | None
    """The static reference and collars from before it began."""


class Suspension(Struct, frozen=True):
    entry: SuspensionEntry
    since_ms: int
    until_ms: int | None
    by_embargo: bool = False
    """Whether only an embargo keeps it up."""


class Embargo(Struct, frozen=True):
    spans: tuple[Span, ...]
    rule: str


class Actions(Struct):
    """Corporate actions to come, and what the past ones have left behind."""

    pending: dict[str, Action] = {}
    applied: list[str] = []
    recounts: list[tuple[int, int]] = []
    unpriced_split: tuple[int, int] | None = None
    """One that suspended trading, and waits for a reverse split."""
    close_with_right: int | None = None
    """The close before a rights issue, until the shares trade again."""


class Hold(Struct, frozen=True):
    """A remainder that waits outside the book for its member to confirm it."""

    order: Order
    breach: Breach
    deadline_ms: int


class Instrument:
    """Each live order is in exactly one of `book`, `stops`, `armed`, `parked` and `holds`."""

    def __init__(
        self, venue: Venue, listing: Listing, timeline: Timeline, rules: Rules, prices: References
    ) -> None:
        self.venue = venue
        self.symbol = listing.symbol
        self.listing = listing
        self.timeline = timeline
        self.rules = rules
        self.limits = Limits(rules, listing)
        self.collars = Collars(rules, self.limits.ticks, listing.collars, prices)
        self.ended_classes: list[str] = []
        """The debut classes that it has left behind."""
        self.sessions = 0

        self.day = Day(venue.today, prices.static)
        self.halting: Halting | None = None
        self.suspension: Suspension | None = None
        self.embargoes: dict[str, Embargo] = {}
        self.actions = Actions()
        self.phase: Phase = "closed"
        self.matching = False
        """Whether an incoming order can trade now."""
        self.routine_validities: frozenset[str] = frozenset()
        """Those with which a plain limit order meets no rule but the ones on size and price."""

        self.book = new_book("book")
        self.stops = new_book("stops")
        """Waiting stop orders, ranked so that the first to be reached is the best."""
        self.armed: OrderedDict[int, Order] = OrderedDict()
        self.parked: dict[int, Order] = {}
        """Orders that are valid for an auction whose call has not begun."""
        self.holds: dict[int, Hold] = {}
        self.pegs: dict[int, Order] = {}
        """The peg orders in `book`."""
        self.expiries: list[tuple[int, str, str]] = []
        """A heap of instant, member and id. The order may have ended or changed since."""
        self.wake_ms = NEVER

    def update_phase(self) -> None:
        """Work out the phase from the schedule and any interruption."""
        self.phase = self.day.scheduled
        if self.phase != "closed" and self.suspension:
            self.phase = "suspended"
        elif self.halting:
            self.phase = "halted"
        self.matching = self.phase in ("continuous", "trading_at_last")
        plain = self.phase in ("continuous", "opening_call", "closing_call")
        rows = self.permits() if plain and self.listing.obligatory_unit is None else ()
        self.routine_validities = _ROUTINE_VALIDITIES.intersection(
            validity for row in rows if "limit" in row.types for validity in row.validities
        ).difference(() if self.matching else IMMEDIATE)

    def embargo(self) -> Embargo | None:
        """One that is in force now."""
        now_ms = self.venue.now_ms
        for _, each in sorted(self.embargoes.items()):
            if any(start <= now_ms < (end or NEVER) for start, end in each.spans):
                return each
        return None

    def permits(self) -> tuple[Permit, ...]:
        """The combination table of the present phase."""
        if self.phase == "continuous":
            return self.rules.continuous_orders
        if self.phase == "trading_at_last":
            return self.rules.at_last_orders
        return self.rules.call_orders

    def entry_barred(self) -> str | None:
        """Why no order can be entered or modified now, as a message key."""
        if self.phase == "closed":
            return "market_closed"
        if self.suspension and self.suspension.entry != "open":
            return "entry_suspended"
        if self.halting and self.rules.halting == "pause":
            return "entry_halted"
        return None

    def takes_cancellations(self) -> bool:
        return self.suspension is None or self.suspension.entry != "closed"

    def is_market_making(self, member: str, origin: Origin) -> bool:
        return origin.account in _MARKET_MAKING and member in self.listing.market_makers

    def dynamic_collars(self) -> Bounds | None:
        """The dynamic collars in force in the present phase (Detailed Rules IV § 63-64)."""
        if self.phase in ("closed", "trading_at_last"):
            return None
        return self.collars.dynamic if self.phase == "continuous" else self.collars.expanded()

    def auction_reference(self) -> int:
        if self.rules.dynamic_collars:
            return self.collars.dynamic_reference
        return self.collars.static_reference

    def last_price(self) -> int:
        """The day's last trade, else the reference (Detailed Rules IV § 12(2), § 35(6))."""
        return self.day.last or self.auction_reference()

    def orders(self) -> list[Order]:
        """Every live order, oldest first."""
        waiting = [*orders_in(self.stops), *self.armed.values(), *self.parked.values()]
        held = [hold.order for hold in self.holds.values()]
        return sorted([*orders_in(self.book), *waiting, *held], key=by_number)

    def refusal(self, key: str, **params: object) -> RefusalError:
        """A refusal that cites this market's paragraph for it."""
        return refusal(key, self.rules.citations.get(key), symbol=self.symbol, **params)
