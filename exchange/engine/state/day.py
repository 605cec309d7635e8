"""One instrument's day: what is still to come, and what has traded."""

from dataclasses import dataclass, field
from datetime import date

from msgspec import Struct

from exchange.rulebook.rules import Slot
from exchange.rulebook.vocabulary import Auction, Phase


class Appointment(Struct, frozen=True, array_like=True):
    """A slot of the schedule on a particular day."""

    at_ms: int
    phase: Phase
    auction: Auction | None
    delay_ms: int = 0
    """The secret, random part of an opening time."""

    @property
    def due_ms(self) -> int:
        return self.at_ms + self.delay_ms


class Block(Struct, frozen=True, array_like=True):
    """A block trade that counts for the next reference (BondSpot Rules Annex 2 § 15(2))."""

    number: int
    price: int
    trades_before: int
    """How many trades the book had seen that day."""


@dataclass(slots=True)
class Day:
    date: date
    previous_close: int
    schedule: tuple[Slot, ...] = ()
    """The one that `agenda` was planned from. It is empty on a day without a session."""
    agenda: list[Appointment] = field(default_factory=list)
    begun: bool = False
    scheduled: Phase = "closed"
    """The phase that the schedule has reached, whether or not trading is interrupted."""
    pending_auction: Auction | None = None
    """A scheduled auction that a halting or suspension holds up."""

    open: int | None = None
    high: int = 0
    low: int = 0
    last: int | None = None
    announced_close: int | None = None
    """The closing price that the chair gave in place of an auction's."""
    volume: int = 0
    turnover: int = 0
    trades: int = 0

    net_shifts: int = 0
    """Upward less downward reference shifts (GlobalConnect Rules § 62(15))."""
    chair_ends_haltings: bool = False
    """Whether basic haltings are skipped from now on (GlobalConnect Rules § 62(14))."""
    refused_prices: int = 0
    """Since the opening or the last halting (BondSpot Rules Annex 2 § 18(3))."""
    blocks: list[Block] = field(default_factory=list)

    @property
    def next_reference(self) -> int:
        if self.blocks and self.blocks[-1].trades_before >= self.trades:
            return self.blocks[-1].price
        return self.last or self.previous_close

    @property
    def close(self) -> int | None:
        """The last trade's price, once nothing can trade at another (Detailed Rules IV § 10(5))."""
        if self.scheduled == "continuous" or self.pending_auction:
            return None
        if any(each.auction for each in self.agenda):
            return None
        return self.last or self.announced_close
