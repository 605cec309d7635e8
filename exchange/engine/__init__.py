"""The matching engine: commands in, events out. It has no clock and does no I/O."""

from exchange.engine.commands import Command
from exchange.engine.core import BEHAVIOUR, Engine
from exchange.engine.events import Event
from exchange.engine.messages import RefusalError
from exchange.engine.views import Oversight, Quote

__all__ = ["BEHAVIOUR", "Command", "Engine", "Event", "Oversight", "Quote", "RefusalError"]
