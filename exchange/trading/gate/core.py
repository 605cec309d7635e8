"""The gate: every command passes through `apply` on its way to the engine."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from typing import Final

from msgspec import Struct, msgpack
from msgspec.structs import replace

from exchange.engine.commands import (
    Clock,
    Command,
    Cross,
    Delist,
    Modify,
    NewOrder,
    SpecialOrder,
    SpecialTrade,
    UpdateListing,
    Void,
)
from exchange.engine.core import Engine
from exchange.engine.events import Event, Rejected, RemoveReason, Time
from exchange.engine.messages import RefusalError
from exchange.engine.orders.modification import new_terms
from exchange.engine.orders.special import blamed_on
from exchange.engine.state.order import Order
from exchange.engine.state.venue import NEVER
from exchange.engine.terms import Origin, Terms
from exchange.rulebook import times
from exchange.trading.gate import ids, verdicts
from exchange.trading.gate.permissions import (
    Disconnect,
    GateCommand,
    Limits,
    Permission,
    SetPermission,
)
from exchange.trading.gate.usage import Demand, Party, Usage
from exchange.trading.gate.verdicts import Objection, Sender

_MAX_REMEMBERED: Final = 50_000
_encode: Final = msgpack.Encoder(order="deterministic").encode


class _Saved(Struct, array_like=True):
    permissions: dict[str, dict[str, Permission]]
    usage: list[tuple[Party, Usage]]
    connections: dict[str, str]


class Gate:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.connections: dict[str, str] = {}
        """The member of each connection whose end will cancel orders."""
        self._permissions: dict[str, dict[str, Permission]] = {}
        self._usage: defaultdict[Party, Usage] = defaultdict(Usage)
        # The rest follows from the above and the time.
        self.next_change_ms = NEVER
        """When a permission next begins or ends."""
        self._changes: dict[int, set[str]] = {}
        self._limits: dict[Party, Limits] = {}
        self._objections: dict[tuple[Sender, str, str], list[Objection]] = {}
        self._midnight_ms = 0

    def apply(self, command: Command | GateCommand, author: str = "") -> list[Event]:
        """Carry out a command as the engine does, unless its author may not send it."""
        if isinstance(command, NewOrder | Cross | Modify):
            try:
                return self._admit(command, author)
            except RefusalError as error:
                return [self.engine.addressed(error.rejected, command)]
        if isinstance(command, Clock):
            return self._advance(command)
        if isinstance(command, SpecialOrder | SpecialTrade):
            try:
                return self._admit_special(command)
            except RefusalError as error:
                return [self.engine.addressed(error.rejected, command)]
        if isinstance(command, SetPermission):
            return self._set(command)
        if isinstance(command, Disconnect):
            self.connections.pop(command.connection, None)
            orders = self.engine.orders_of(command.member)
            own = (order for order in orders if order.origin.connection == command.connection)
            return self._void(command.member, own, "disconnected")
        if isinstance(command, UpdateListing):
            return self._relist(command)
        if isinstance(command, Delist):
            self._objections.clear()
        return self.engine.apply(command)

    def values_today(self) -> list[tuple[Party, int]]:
        """What each party that has limits has entered today, in PLN."""
        return [
            (party, self._usage[party].value_today(limits))
            for party, limits in self._limits.items()
            if party in self._usage
        ]

    def snapshot(self) -> bytes:
        return _encode(_Saved(self._permissions, sorted(self._usage.items()), self.connections))

    @classmethod
    def restore(cls, engine: Engine, data: bytes) -> "Gate":
        gate = cls(engine)
        if data:
            saved = msgpack.decode(data, type=_Saved)
            gate._permissions, gate.connections = saved.permissions, saved.connections
            gate._usage.update(saved.usage)
        gate._review()
        gate._midnight_ms = _midnight_after(engine.now_ms)
        return gate

    def _admit(self, command: NewOrder | Cross | Modify, author: str) -> list[Event]:
        asked = self._asked(command, author)
        if asked is None:
            return self.engine.apply(command)
        symbol, sides = asked
        demands: dict[Party, list[Demand]] = {}
        for origin, demand in sides:
            for objection in self._against(command.member, command.id, origin, symbol):
                rejected = objection.rejected
                raise RefusalError(rejected.reason, *rejected.notes, rule=rejected.rule)
            for party in _parties(command.member, origin):
                demands.setdefault(party, []).extend([demand] if demand else [])
        for party, own in demands.items():
            self._check_limits(party, own)

        events = self.engine.apply(command)
        if events and not isinstance(events[0], Rejected):
            for party, own in demands.items():
                for demand in own:
                    self._usage[party].charge(demand)
            if isinstance(command, NewOrder) and command.origin.connection:
                self.connections[command.origin.connection] = command.member
        return events

    def _admit_special(self, command: SpecialOrder | SpecialTrade) -> list[Event]:
        """Both sides need their permissions still. Each order counts once against its limits."""
        symbol, deal = command.symbol, command.deal
        if not self.engine.lists(symbol):
            return self.engine.apply(command)
        legs = command.legs if isinstance(command, SpecialTrade) else (command.leg,)
        for leg in legs:
            for objection in self._against(leg.member, leg.id, leg.origin, symbol):
                rejected = objection.rejected
                error = RefusalError(rejected.reason, *rejected.notes, rule=rejected.rule)
                raise blamed_on(leg, error)
        if deal is None:
            return self.engine.apply(command)
        new = legs[-1]
        demand = self._demand(symbol, Terms(new.side, deal.qty, deal.price))
        parties = _parties(new.member, new.origin)
        try:
            for party in parties:
                self._check_limits(party, [demand])
        except RefusalError as error:
            raise blamed_on(new, error) from None
        events = self.engine.apply(command)
        if not (events and isinstance(events[0], Rejected)):
            for party in parties:
                self._usage[party].charge(demand)
        return events

    def _check_limits(self, party: Party, demands: list[Demand]) -> None:
        if limits := self._limits.get(party):
            self._usage[party].count_message(limits, self.engine.now_ms)
            self._usage[party].check(limits, demands)

    def _asked(
        self, command: NewOrder | Cross | Modify, author: str
    ) -> tuple[str, list[tuple[Origin, Demand | None]]] | None:
        """The instrument, and each order's origin and demand. None if the engine lacks either."""
        if isinstance(command, Modify):
            order = self.engine.find(command.member, command.id)
            if order is None:
                return None
            sender = replace(order.origin, trader=author)
            return order.symbol, [(sender, self._rise(order, new_terms(order.terms, command)))]
        symbol = command.symbol
        if not self.engine.lists(symbol):
            return None
        if isinstance(command, Cross):
            demand = self._demand(symbol, Terms("buy", command.qty, command.price))
            return symbol, [(command.buy_origin, demand), (command.sell_origin, demand)]
        if self.engine.confirms_remainder(command):  # which has been counted once
            return symbol, [(command.origin, None)]
        return symbol, [(command.origin, self._demand(symbol, command.terms))]

    def _demand(self, symbol: str, terms: Terms) -> Demand:
        value, currency = self.engine.exposure(symbol, terms)
        return Demand(terms.qty, value, value, currency)

    def _rise(self, order: Order, terms: Terms) -> Demand | None:
        """A modification that asks for no more passes even limits that have since been lowered."""
        old, new = self._demand(order.symbol, order.terms), self._demand(order.symbol, terms)
        if new.qty <= old.qty and new.value <= old.value:
            return None
        return new._replace(added_value=max(new.value - old.value, 0))

    def _against(self, member: str, order_id: str, origin: Origin, symbol: str) -> list[Objection]:
        listing, rules = self.engine.facts(symbol)
        sender = Sender(member, origin, bool(origin.client and ids.prefix_of(order_id)))
        key = (sender, symbol, rules.key)
        found = self._objections.get(key)
        if found is None:
            if len(self._objections) >= _MAX_REMEMBERED:
                self._objections.clear()
            known = [each for _key, each in sorted(self._permissions.get(member, {}).items())]
            found = list(verdicts.objections(known, self.engine.now_ms, sender, listing, rules))
            self._objections[key] = found
        return found

    def _set(self, command: SetPermission) -> list[Event]:
        own = self._permissions.setdefault(command.member, {})
        own.pop(command.key, None)
        if command.permission is not None:
            own[command.key] = command.permission
        return self._enforce([] if isinstance(command.permission, Limits) else [command.member])

    def _advance(self, command: Clock) -> list[Event]:
        """Stop at each change on the way, so that a lapsed order meets no later auction."""
        events: list[Event] = []
        while self.engine.now_ms and (at_ms := self.next_change_ms) <= command.at_ms:
            events += self.engine.apply(Clock(at_ms))
            if self.engine.now_ms != at_ms:
                break
            if voided := self._enforce(self._changes[at_ms]):
                events += [Time(at_ms), *voided]
        rest = self.engine.apply(command)
        if self.engine.now_ms >= self._midnight_ms:
            self._review()
            self._midnight_ms = _midnight_after(self.engine.now_ms)
            self._usage.clear()
        return events + (rest or [Time(command.at_ms)]) if events else rest

    def _relist(self, command: UpdateListing) -> list[Event]:
        """A listing names market makers, so one that it drops loses its orders."""
        symbol = command.listing.symbol
        named = self.engine.facts(symbol)[0].market_makers if self.engine.lists(symbol) else ()
        events = self.engine.apply(command)
        return events + self._enforce(set(named) - set(command.listing.market_makers))

    def _enforce(self, members: Iterable[str]) -> list[Event]:
        """After a change, remove these members' resting orders that are no longer allowed."""
        self._review()
        events: list[Event] = []
        for member in sorted(members):
            doomed: dict[RemoveReason, list[Order]] = {}
            for order in self.engine.orders_of(member):
                against = self._against(member, order.id, order.origin, order.symbol)
                if reason := next((each.removal for each in against if each.removal), None):
                    doomed.setdefault(reason, []).append(order)
            for reason, orders in doomed.items():
                events += self._void(member, orders, reason)
        return events

    def _review(self) -> None:
        """Work out afresh what follows from the permissions and the time."""
        now_ms = self.engine.now_ms
        self._objections, self._limits, self._changes = {}, {}, {}
        for member, own in self._permissions.items():
            for each in own.values():
                if isinstance(each, Limits) and each.holds_at(now_ms):
                    self._limits[member, each.client, each.trader] = each
                for at_ms in (each.from_ms, each.until_ms):
                    if now_ms < at_ms < NEVER:
                        self._changes.setdefault(at_ms, set()).add(member)
        self.next_change_ms = min(self._changes, default=NEVER)

    def _void(self, member: str, orders: Iterable[Order], reason: RemoveReason) -> list[Event]:
        return self.engine.apply(Void(member, tuple(order.id for order in orders), reason))


def _parties(member: str, origin: Origin) -> list[Party]:
    broker = (member, "", origin.trader)
    return [(member, origin.client, ""), broker] if origin.client else [broker]


def _midnight_after(at_ms: int) -> int:
    return times.at(times.day_of(at_ms) + timedelta(days=1)) if at_ms else 0
