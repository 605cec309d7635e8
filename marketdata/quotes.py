"""An instrument's public view as JSON."""

from typing import Any

from exchange.engine import wire
from exchange.engine.views import Quote


def to_json(quote: Quote) -> dict[str, Any]:
    """`bids` and `asks` are [price, qty] as in scenarios. The order counts stand beside them."""
    data = wire.quote_to_json(quote)
    for side, counts in (("bids", "bid_orders"), ("asks", "ask_orders")):
        data[counts] = [orders for _, _, orders in data[side]]
        data[side] = [[price, qty] for price, qty, _ in data[side]]
    return data
