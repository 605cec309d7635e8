"""The engine's public face."""

from typing import Final

from exchange.engine.commands import Command
from exchange.engine.events import Event
from exchange.engine.views import Oversight, Quote

BEHAVIOUR: Final = 1
"""Raised whenever the same commands would give different events."""


class Engine:
    """A set of instruments and their orders. The same commands always give the same events."""

    def apply(self, command: Command) -> list[Event]:
        """Carry out a command. Bad input gives a `Rejected` event, never an exception."""
        raise NotImplementedError

    @property
    def now_ms(self) -> int:
        """The time of the last `Clock`, or 0 before the first."""
        raise NotImplementedError

    def next_timer_ms(self) -> int | None:
        """The earliest instant at which a `Clock` may do something. It can be secret."""
        raise NotImplementedError

    def id_taken(self, member: str, order_id: str) -> bool:
        """Whether a new order with this id would be refused as a duplicate."""
        raise NotImplementedError

    def open_orders(self, symbol: str) -> list[tuple[str, str, int]]:
        """Member, id and open quantity of each live order, oldest first, without held ones."""
        raise NotImplementedError

    def symbols(self) -> list[str]:
        raise NotImplementedError

    def quote(self, symbol: str, depth: int | None = 10) -> Quote:
        """The public view, with `depth` levels a side, or all. KeyError if not listed."""
        raise NotImplementedError

    def oversight(self, symbol: str) -> Oversight:
        """The chair's view. KeyError if not listed."""
        raise NotImplementedError

    def stopped(self) -> list[tuple[str, str | None]]:
        """The members, or members' clients, whose orders the chair has stopped."""
        raise NotImplementedError

    def snapshot(self) -> bytes:
        """The whole state. Equal states give equal bytes."""
        raise NotImplementedError

    @classmethod
    def restore(cls, data: bytes) -> "Engine":
        """The engine that took a snapshot. Raises ValueError if it cannot be read."""
        raise NotImplementedError
