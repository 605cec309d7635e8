from exchange.trading.models.access import Client, OrderLimits, Stop
from exchange.trading.models.annotations import Accrual, InterestTable, Mark, PriceAdjustment
from exchange.trading.models.decisions import Decision, Outbox
from exchange.trading.models.instruments import ClassChange, Instrument
from exchange.trading.models.participants import Participant
from exchange.trading.models.projections import Candle, Cursor, Order, Trade
from exchange.trading.models.rules import CalendarChange, RuleAmendment

__all__ = [
    "Accrual",
    "CalendarChange",
    "Candle",
    "ClassChange",
    "Client",
    "Cursor",
    "Decision",
    "Instrument",
    "InterestTable",
    "Mark",
    "Order",
    "OrderLimits",
    "Outbox",
    "Participant",
    "PriceAdjustment",
    "RuleAmendment",
    "Stop",
    "Trade",
]
