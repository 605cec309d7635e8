"""Follows the journal's events: it counts orders, and notes what staff or the regulator must see.

It touches no database, so a long stretch of the journal is read without holding a lock.
"""

from collections import Counter, defaultdict
from copy import copy
from datetime import date
from typing import Final, NamedTuple

from django.utils.translation import gettext as _

from exchange.engine import commands, events
from exchange.posttrade.models import AlertPattern
from exchange.posttrade.surveillance.evidence import Line, Occurrence, Sighting
from exchange.posttrade.surveillance.layering import Layers
from exchange.posttrade.surveillance.memory import LiveOrder, Memory, Session
from exchange.rulebook import times
from exchange.trading.journal.codec import Entry
from exchange.trading.protocol import timed

_COUNTED_REMOVALS: Final = ("cancelled", "not_filled", "all_or_none")
"""The member's own cancellations, and those that its order's terms asked for."""
_STOPPED: Final = ("halted", "suspended")
_REPORTED_CAUSES: Final = ("static_breach", "refused_prices", "embargo")
"""The desk and the Board report their own suspensions."""


class Flow(NamedTuple):
    """What has an order-to-trade ratio of its own."""

    day: date
    symbol: str
    member: str
    market_making: bool


class Close(NamedTuple):
    symbol: str
    day: date
    session: Session
    at_ms: int


class Watcher:
    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.counts: defaultdict[Flow, Counter[str]] = defaultdict(Counter)
        """What to add to each flow, by the fields of `OrderRatio`."""
        self.sightings: list[Sighting] = []
        self.closes: list[Close] = []
        self.interruptions: list[tuple[int, events.PhaseChanged]] = []
        self.reversals: list[tuple[str, list[events.Trade]]] = []
        """The trades that each decision cancelled, with its reason."""
        self.layers = Layers(memory)

    def read(self, at_ms: int, entry: Entry) -> None:
        if isinstance(entry.command, commands.SpecialTrade):
            return
        for moment, event in timed(entry.events, at_ms):
            self._follow(moment, event)
        if undone := [e.trade for e in entry.events if isinstance(e, events.TradeCancelled)]:
            self.reversals.append((entry.reason, undone))

    def _follow(self, at_ms: int, event: events.Event) -> None:
        match event:
            case events.Accepted():
                self._accept(at_ms, event)
            case events.Modified():
                self._modify(at_ms, event)
            case events.Removed():
                self._remove(at_ms, event)
            case events.Trade():
                self._trade(at_ms, event)
            case events.PhaseChanged():
                self._change_phase(at_ms, event)
            case events.DayStarted():
                session = self._session(event.symbol)
                session.reference, session.class_key = event.reference, event.class_key
                session.continuous_until_ms = 0
            case events.CollarsChanged():
                self._session(event.symbol).reference = event.reference
            case events.DayClosed():
                session = copy(self._session(event.symbol))
                if session.phase == "continuous":
                    session.continuous_until_ms = at_ms
                self.closes.append(Close(event.symbol, event.day, session, at_ms))
            case events.Delisted():
                self.memory.sessions.pop(event.symbol, None)

    def _accept(self, at_ms: int, event: events.Accepted) -> None:
        terms, origin = event.terms, event.origin
        order = self.memory.orders[event.number] = LiveOrder(
            event.number,
            event.symbol,
            event.member,
            terms.side,
            origin.account,
            origin.client_code,
            terms.price,
            terms.qty,
            at_ms,
        )
        self.layers.add(order)
        self._count(order, at_ms, orders=1, ordered_volume=terms.qty)

    def _modify(self, at_ms: int, event: events.Modified) -> None:
        """Only a member's own change counts: as a cancellation and a new order."""
        order = self.memory.orders[event.number]
        order.limit = event.limit
        if event.cause != "member":
            return
        self._count(order, at_ms, orders=2, ordered_volume=order.open + event.open_qty)
        self._forget(order)
        order.open, order.entered_ms = event.open_qty, at_ms
        self.memory.orders[order.number] = order
        self.layers.add(order)

    def _remove(self, at_ms: int, event: events.Removed) -> None:
        order = self.memory.orders[event.number]
        self._forget(order)
        if event.reason in _COUNTED_REMOVALS:
            self._count(order, at_ms, orders=1, ordered_volume=event.qty)
        withdrawn = event.reason in ("cancelled", "kill_switch", "disconnected", "expired")
        if withdrawn and (seen := self.layers.cancelled(order, at_ms)):
            self.sightings.append(Sighting(AlertPattern.LAYERING, order.member, order.symbol, seen))

    def _trade(self, at_ms: int, trade: events.Trade) -> None:
        buy, sell = (self.memory.orders[n] for n in (trade.buy_number, trade.sell_number))
        day, lines = times.day_of(at_ms), []
        for order in (buy, sell):
            lines.append(order.line(at_ms, "traded", trade.qty, trade.price, trade.number))
            first = int(order.executed_on != day)
            self._count(order, at_ms, executed=first, executed_volume=trade.qty)
            self.layers.traded(order, lines[-1])
            order.open, order.executed_on = order.open - trade.qty, day
            if not order.open:
                self._forget(order)
        if buy.member == sell.member and (seen := _self_trade(trade, buy, sell, lines)):
            self.sightings.append(Sighting(AlertPattern.SELF_TRADE, buy.member, buy.symbol, seen))

    def _change_phase(self, at_ms: int, event: events.PhaseChanged) -> None:
        session = self._session(event.symbol)
        if session.phase == "continuous":
            session.continuous_until_ms = at_ms
        if event.phase in _STOPPED:
            if event.cause in _REPORTED_CAUSES and event.phase != session.phase:
                self.interruptions.append((at_ms, event))
            session.interrupted |= event.cause in _REPORTED_CAUSES or event.phase == "suspended"
        elif session.interrupted and event.cause == "chair":
            session.interrupted = False
        elif session.interrupted and event.phase != "closed":
            session.interrupted = False
            self.interruptions.append((at_ms, event))
        session.phase = event.phase

    def _session(self, symbol: str) -> Session:
        return self.memory.sessions.setdefault(symbol, Session())

    def _forget(self, order: LiveOrder) -> None:
        del self.memory.orders[order.number]
        self.layers.remove(order)

    def _count(self, order: LiveOrder, at_ms: int, **amounts: int) -> None:
        flow = Flow(times.day_of(at_ms), order.symbol, order.member, order.is_market_making)
        self.counts[flow].update(amounts)


def _self_trade(
    trade: events.Trade, buy: LiveOrder, sell: LiveOrder, lines: list[Line]
) -> Occurrence | None:
    """A cross always has one member on both sides, so it counts only within one party."""
    if buy.party == sell.party and buy.names_its_party:
        own = _("The member traded with itself, for its own account on both sides.")
        client = _("One client was on both sides, so the owner did not change.")
        summary = own if buy.party == "member" else client
    elif trade.kind == "cross":
        return None
    elif buy.names_its_party and sell.names_its_party:
        summary = _("The member was on both sides, for different parties.")
    else:
        summary = _("The member was on both sides, and its orders do not say for whom.")
    return Occurrence(lines[0].at_ms, summary, lines)
