"""Follows the journal's events and counts, to the millisecond, how each agreement is kept."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import Final, NamedTuple

from msgspec import Struct

from exchange import rulebook
from exchange.engine import commands, events
from exchange.engine.terms import Terms
from exchange.rulebook import times
from exchange.rulebook.vocabulary import Phase
from exchange.trading.journal.codec import AnyCommand, Entry
from exchange.trading.protocol import timed
from members.market_making.obligations import Level, Obligation, Unit, Verdict
from members.market_making.reliefs import STRESS_LASTS
from members.models import MakerRole

BEFORE_AUCTION_MS: Final = 5 * 60_000
"""Orders must be in this long before an auction (Detailed Rules II § 11(2), (3))."""
_CALLS: Final = ("opening_call", "closing_call")
_ACCOUNTS: Final = frozenset(MakerRole.values)


class Window(NamedTuple):
    from_ms: int
    until_ms: int

    def holds_at(self, at_ms: int) -> bool:
        return self.from_ms <= at_ms < self.until_ms


@dataclass
class Duty:
    """An agreement, as the meter needs it."""

    id: int
    member: str
    symbol: str
    obligation: Obligation
    unit: Unit
    period: Window
    liquid: bool = False
    stress: list[Window] = field(default_factory=list)
    exemptions: list[Window] = field(default_factory=list)


class Quoted(Struct, array_like=True):
    """A live order on a market maker's account."""

    member: str
    terms: Terms
    limit: int | None
    """None while it has no limit in the book, as a waiting stop order has not."""
    open: int


class Book(Struct, array_like=True):
    phase: Phase = "closed"
    single_price: bool = False
    orders: dict[int, Quoted] = {}
    stressed_on: date | None = None

    def side(self, member: str, side: str) -> Iterator[Level]:
        """What others can see: an iceberg's disclosed part, and auction orders only in a call."""
        for order in self.orders.values():
            terms = order.terms
            dormant = terms.validity in ("vfa", "vfc") and self.phase not in _CALLS
            if order.member == member and terms.side == side and order.limit and not dormant:
                yield order.limit, min(order.open, terms.display or order.open)

    @property
    def in_session(self) -> bool:
        return self.phase in _CALLS if self.single_price else self.phase == "continuous"


class Memory(Struct, array_like=True):
    """All that the meter carries from one run to the next."""

    at_ms: int = 0
    books: dict[str, Book] = {}
    present_since: dict[int, int] = {}
    """By agreement, for those now kept."""


class Meter:
    def __init__(self, memory: Memory, duties: Iterable[Duty]) -> None:
        self.memory = memory
        self.counts: defaultdict[tuple[int, date], Counter[str]] = defaultdict(Counter)
        """What to add to each agreement's day, by the fields of `Presence`."""
        self.stress: list[tuple[str, int]] = []
        """The symbols in which stressed conditions began, and when."""
        self._duties: dict[str, list[Duty]] = {}
        for duty in duties:
            self._duties.setdefault(duty.symbol, []).append(duty)
        self._counted_to = dict.fromkeys(self._duties, memory.at_ms)

    def read(self, at_ms: int, entry: Entry) -> None:
        for moment, event in timed(entry.events, at_ms):
            self._follow(moment, event, entry.command)

    def advance(self, at_ms: int) -> None:
        """Count up to an instant by which nothing more has happened."""
        self.memory.at_ms = max(self.memory.at_ms, at_ms)
        for symbol in self._duties:
            self._count(symbol, self.memory.at_ms)

    def _follow(self, at_ms: int, event: events.Event, command: AnyCommand) -> None:
        match event:
            case events.Accepted() if event.origin.account in _ACCOUNTS:
                terms = event.terms
                limit = terms.price if terms.type == "limit" else None
                orders = self._count(event.symbol, at_ms).orders
                orders[event.number] = Quoted(event.member, terms, limit, terms.qty)
            case events.Modified() if self._knows(event.symbol, event.number):
                rests = event.terms.type in ("limit", "peg") or event.cause == "stop_activated"
                order = Quoted(
                    event.member, event.terms, event.limit if rests else None, event.open_qty
                )
                self._count(event.symbol, at_ms).orders[event.number] = order
            case events.Removed() | events.Held() if self._knows(event.symbol, event.number):
                del self._count(event.symbol, at_ms).orders[event.number]
            case events.Trade():
                for number in (event.buy_number, event.sell_number):
                    if self._knows(event.symbol, number):
                        orders = self._count(event.symbol, at_ms).orders
                        orders[number].open -= event.qty
                        if orders[number].open <= 0:
                            del orders[number]
            case events.PhaseChanged():
                self._change_phase(at_ms, event)
            case events.DayStarted() | events.InstrumentChanged():
                system = rulebook.load().classes[event.class_key].system
                self._count(event.symbol, at_ms).single_price = system != "continuous"
            case events.CollarsChanged() if _moves_static_collars(command):
                self._stress(event.symbol, at_ms)
            case events.Delisted():
                self._count(event.symbol, at_ms).phase = "closed"

    def _knows(self, symbol: str, number: int) -> bool:
        book = self.memory.books.get(symbol)
        return book is not None and number in book.orders

    def _change_phase(self, at_ms: int, event: events.PhaseChanged) -> None:
        book = self._count(event.symbol, at_ms)
        ended, book.phase = book.phase, event.phase
        if ended not in _CALLS or event.phase in (ended, "suspended", "closed"):
            return  # A call that runs into the close ends in no auction.
        last_minutes = Window(at_ms - BEFORE_AUCTION_MS, at_ms)
        for duty in self._duties.get(event.symbol, ()):
            bound = all(duty.period.holds_at(each) for each in last_minutes)
            if bound and not any(_overlap(each, last_minutes) for each in duty.exemptions):
                counts = self.counts[duty.id, times.day_of(at_ms)]
                counts["auctions"] += 1
                since_ms = self.memory.present_since.get(duty.id, at_ms)
                counts["auctions_attended"] += since_ms <= last_minutes.from_ms

    def _stress(self, symbol: str, at_ms: int) -> None:
        """The day's first change of a liquid instrument's static collars (Annex 10, 1)."""
        book, day, duties = (
            self._count(symbol, at_ms),
            times.day_of(at_ms),
            self._duties.get(symbol, []),
        )
        first, book.stressed_on = book.stressed_on != day, day
        if first and any(duty.liquid and duty.period.holds_at(at_ms) for duty in duties):
            self.stress.append((symbol, at_ms))
            for duty in duties:
                duty.stress.append(Window(at_ms, at_ms + STRESS_LASTS // timedelta(milliseconds=1)))

    def _count(self, symbol: str, until_ms: int) -> Book:
        """Count the time for which a book has been as it is, and return it to be changed."""
        book = self.memory.books.get(symbol) or self.memory.books.setdefault(symbol, Book())
        from_ms = self._counted_to.get(symbol, until_ms)
        if from_ms < until_ms:
            self._counted_to[symbol] = until_ms
            for duty in self._duties[symbol]:
                edges = {
                    edge for each in (duty.period, *duty.stress, *duty.exemptions) for edge in each
                }
                inner = sorted(edge for edge in edges if from_ms < edge < until_ms)
                for start_ms, end_ms in pairwise((from_ms, *inner, until_ms)):
                    if duty.period.holds_at(start_ms):
                        self._count_stretch(duty, book, start_ms, end_ms - start_ms)
        return book

    def _count_stretch(self, duty: Duty, book: Book, at_ms: int, length_ms: int) -> None:
        day, stressed = times.day_of(at_ms), any(each.holds_at(at_ms) for each in duty.stress)
        bids, asks = book.side(duty.member, "buy"), book.side(duty.member, "sell")
        verdict = duty.obligation.judge(bids, asks, duty.unit, day, stressed=stressed)
        if all(verdict):
            self.memory.present_since.setdefault(duty.id, at_ms)
        else:
            self.memory.present_since.pop(duty.id, None)
        if book.in_session:
            exempt = any(each.holds_at(at_ms) for each in duty.exemptions)
            names = ["exempt_ms"] if exempt else _credited(verdict, stressed)
            self.counts[duty.id, day].update(dict.fromkeys(names, length_ms))


def _credited(verdict: Verdict, stressed: bool) -> list[str]:
    held = {"due": True, "stressed": stressed, "present": all(verdict), **verdict._asdict()}
    return [f"{name}_ms" for name, holds in held.items() if holds]


def _overlap(one: Window, other: Window) -> bool:
    return one.from_ms < other.until_ms and other.from_ms < one.until_ms


def _moves_static_collars(command: AnyCommand) -> bool:
    match command:
        case commands.SetCollars():
            return command.static is not None
        case commands.Resume():
            return command.static is not None or command.shift_reference
        case commands.SetReference():
            return command.collars != "dynamic"
    return False
