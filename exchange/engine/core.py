"""The engine's public face."""

from collections.abc import Callable
from typing import Any, Final

from msgspec.structs import replace

from exchange.engine import commands, quoting
from exchange.engine.commands import Command
from exchange.engine.events import Event, Rejected
from exchange.engine.matching import holds
from exchange.engine.messages import RefusalError, invalid
from exchange.engine.orders import crosses, entry, express, modification, sizes, special
from exchange.engine.session import actions, chair, embargoes, listings, reversals, timers
from exchange.engine.state import snapshots
from exchange.engine.state.order import Order
from exchange.engine.state.venue import NEVER, Venue
from exchange.engine.terms import Listing, Terms
from exchange.engine.views import Oversight, Quote
from exchange.rulebook.rules import Rules

BEHAVIOUR: Final = 1
"""Raised whenever the same commands would give different events."""

_HANDLERS: Final[dict[type, Callable[[Venue, Any], None]]] = {
    commands.NewOrder: express.enter,
    commands.Cancel: express.cancel,
    commands.CancelAll: entry.cancel_all,
    commands.Void: entry.void,
    commands.Modify: modification.modify,
    commands.Cross: crosses.cross,
    commands.SpecialOrder: special.vet,
    commands.SpecialTrade: special.trade,
    commands.Clock: timers.advance,
    commands.Seed: listings.set_seed,
    commands.SetCalendar: listings.set_calendar,
    commands.ListInstrument: listings.list_instrument,
    commands.UpdateListing: listings.update_listing,
    commands.SetTimeline: listings.set_timeline,
    commands.Delist: listings.delist,
    commands.ScheduleAction: actions.schedule,
    commands.WithdrawAction: actions.withdraw,
    commands.SetEmbargo: embargoes.set_embargo,
    commands.CancelTrades: reversals.cancel,
    commands.WidenRange: reversals.widen,
    commands.SetCollars: chair.set_collars,
    commands.SetReference: chair.set_reference,
    commands.Suspend: chair.suspend,
    commands.Resume: chair.resume,
    commands.EndTrading: chair.end_trading,
    commands.ExtendHalting: chair.extend_halting,
    commands.Postpone: chair.postpone,
    commands.StopMember: chair.stop_member,
    commands.ReleaseMember: chair.release_member,
}


class Engine:
    """A set of instruments and their orders. The same commands always give the same events."""

    def __init__(self) -> None:
        self._venue = Venue()

    def apply(self, command: Command) -> list[Event]:
        """Carry out a command. Bad input gives a `Rejected` event, never an exception."""
        venue = self._venue
        events = venue.events = []
        try:
            _HANDLERS.get(type(command), _refuse_unknown)(venue, command)
        except RefusalError as error:
            events.insert(0, self.addressed(error.rejected, command))
        return events

    @property
    def now_ms(self) -> int:
        """The time of the last `Clock`, or 0 before the first."""
        return self._venue.now_ms

    def next_timer_ms(self) -> int | None:
        """The earliest instant at which a `Clock` may do something. It can be secret."""
        due_ms = timers.next_due(self._venue)
        return None if due_ms == NEVER else due_ms

    def id_taken(self, member: str, order_id: str) -> bool:
        """Whether a new order with this id would be refused as a duplicate."""
        return self._venue.id_taken(member, order_id)

    def open_orders(self, symbol: str) -> list[tuple[str, str, int]]:
        """Member, id and open quantity of each live order, oldest first, without held ones."""
        orders = self._venue.instruments[symbol].orders()
        return [(order.member, order.id, order.open) for order in orders if order.place != "held"]

    def find(self, member: str, order_id: str) -> Order | None:
        """A live order, to read and not to change."""
        return self._venue.find(member, order_id)

    def orders_of(self, member: str) -> list[Order]:
        """A member's live orders, oldest first, to read and not to change."""
        return entry.orders_of(self._venue, member, None)

    def confirms_remainder(self, command: commands.NewOrder) -> bool:
        """Whether this order would take the place of a held one. KeyError if not listed."""
        instrument = self._venue.instruments[command.symbol]
        return bool(instrument.holds and holds.confirmed_by(instrument, command))

    def exposure(self, symbol: str, terms: Terms) -> tuple[int, str]:
        """What an order puts at stake, and in which currency. KeyError if not listed."""
        instrument = self._venue.instruments[symbol]
        return sizes.exposure(instrument, terms), instrument.listing.currency

    def facts(self, symbol: str) -> tuple[Listing, Rules]:
        """An instrument's listing and the rules in force. KeyError if not listed."""
        instrument = self._venue.instruments[symbol]
        return instrument.listing, instrument.rules

    def lists(self, symbol: str) -> bool:
        return symbol in self._venue.instruments

    def symbols(self) -> list[str]:
        return list(self._venue.instruments)

    def quote(self, symbol: str, depth: int | None = 10) -> Quote:
        """The public view, with `depth` levels a side, or all. KeyError if not listed."""
        return quoting.quote(self._venue.instruments[symbol], depth)

    def oversight(self, symbol: str) -> Oversight:
        """The chair's view. KeyError if not listed."""
        return quoting.oversight(self._venue.instruments[symbol])

    def stopped(self) -> list[tuple[str, str | None]]:
        """The members, or members' clients, whose orders the chair has stopped."""
        return self._venue.stopped()

    def snapshot(self) -> bytes:
        """The whole state. Equal states give equal bytes."""
        return snapshots.save(self._venue)

    @classmethod
    def restore(cls, data: bytes) -> "Engine":
        """The engine that took a snapshot. Raises ValueError if it cannot be read."""
        engine = cls()
        engine._venue = snapshots.load(data)
        return engine

    def addressed(self, rejected: Rejected, command: Command) -> Rejected:
        """A refusal with the symbol, member and id that its command names or implies."""
        member = getattr(command, "member", rejected.member)
        order_id = getattr(command, "id", rejected.id)
        symbol = getattr(getattr(command, "listing", command), "symbol", None)
        if symbol is None and member is not None and order_id is not None:
            order = self._venue.find(member, order_id)
            symbol = order.symbol if order else None
        return replace(rejected, symbol=symbol, member=member, id=order_id)


def _refuse_unknown(venue: Venue, command: object) -> None:
    raise invalid("unknown_command")
