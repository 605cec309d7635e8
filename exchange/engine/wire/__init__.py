"""The one translation between JSON and the engine, for scenarios and the live API alike."""

from exchange.engine.wire.parsing import (
    CHAIR_ACTIONS,
    parse_cancel,
    parse_cancel_all,
    parse_chair_action,
    parse_cross,
    parse_modify,
    parse_order,
)
from exchange.engine.wire.rendering import (
    event_to_json,
    oversight_to_json,
    public_cancellation,
    public_trade,
    quote_to_json,
    terms_to_json,
)

__all__ = [
    "CHAIR_ACTIONS",
    "event_to_json",
    "oversight_to_json",
    "parse_cancel",
    "parse_cancel_all",
    "parse_chair_action",
    "parse_cross",
    "parse_modify",
    "parse_order",
    "public_cancellation",
    "public_trade",
    "quote_to_json",
    "terms_to_json",
]
