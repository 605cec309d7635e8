"""The markets' rules as dated, cited data, with the calendars, ticks and money they rest on."""

from exchange.rulebook.calendars import Calendar, business_calendar, trading_calendar
from exchange.rulebook.loader import (
    Amendment,
    Assignment,
    Market,
    Parameter,
    Rulebook,
    RulebookError,
    TradingClass,
    load,
)
from exchange.rulebook.rules import Period, Rules, Timeline

__all__ = [
    "Amendment",
    "Assignment",
    "Calendar",
    "Market",
    "Parameter",
    "Period",
    "Rulebook",
    "RulebookError",
    "Rules",
    "Timeline",
    "TradingClass",
    "business_calendar",
    "load",
    "trading_calendar",
]
