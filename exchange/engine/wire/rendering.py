"""Events and views to JSON-ready objects: prices as decimal strings, times in Warsaw."""

from collections.abc import Callable
from datetime import date
from functools import cache
from typing import Any, Final

import msgspec

from exchange.engine import messages
from exchange.engine.events import Event, Rejected, Removed, Trade, TradeCancelled
from exchange.engine.terms import Bounds, Terms
from exchange.engine.views import DepthLevel, Oversight, Quote
from exchange.rulebook import money, times
from exchange.rulebook.descriptions import Gettext

Json = dict[str, Any]
_Writer = Callable[[Any], Any]

_MONEY: Final = (
    *(
        "price",
        "limit",
        "stop",
        "value",
        "turnover",
        "par",
        "tick",
        "only_price",
        "top",
        "auction_price",
    ),
    *("open", "high", "low", "last", "close", "previous_close", "breached_collar"),
    *("reference", "dynamic_reference", "next_reference"),
)
_RENAMED: Final = {
    "class_key": "class",
    "buy_id": "buy",
    "sell_id": "sell",
    "next_phase_ms": "next_phase_at",
    "until_date": "until",
}


def event_to_json(event: Event, gettext: Gettext = str) -> Json:
    """An event, named in `event`. An order's terms and origin are spread among its fields."""
    if isinstance(event, Rejected):
        return _rejected(event, gettext)
    if isinstance(event, TradeCancelled):
        return event_to_json(event.trade) | {"event": "trade_cancelled"}
    data = {"event": event.__struct_config__.tag, **_fields(event)}
    if "terms" in data:
        terms, origin = data.pop("terms"), data.pop("origin", {})
        data |= terms | origin
    elif isinstance(event, Trade) and event.settles_on is None:
        del data["settles_on"]
    elif isinstance(event, Removed):
        data["message"] = gettext(messages.REMOVALS[event.reason])
    return data


def public_trade(trade: Trade) -> Json:
    """A trade as the tape shows it, with no trace of who made it."""
    return {
        "event": "trade",
        "symbol": trade.symbol,
        "number": trade.number,
        "price": money.to_text(trade.price),
        "qty": trade.qty,
        "value": money.to_text(trade.value),
        "kind": trade.kind,
        "aggressor": trade.aggressor,
    }


def public_cancellation(cancelled: TradeCancelled) -> Json:
    return public_trade(cancelled.trade) | {"event": "trade_cancelled"}


def terms_to_json(terms: Terms) -> Json:
    """An order's terms under the names that `parse_order` reads, without those it lacks."""
    return {
        key: write(value) if write else value
        for name, key, write in _plan(Terms)
        if (value := getattr(terms, name)) is not None and value is not False
    }


def quote_to_json(quote: Quote) -> Json:
    """`bids` and `asks` are lists of [price, quantity, orders], best first."""
    return _fields(quote)


def oversight_to_json(oversight: Oversight) -> Json:
    return _fields(oversight)


def _rejected(event: Rejected, gettext: Gettext) -> Json:
    about = {"symbol": event.symbol, "member": event.member, "id": event.id}
    about["field"] = event.notes[0].params.get("field")
    return {
        "event": "rejected",
        "reason": event.reason,
        "message": messages.render(event, gettext),
        "rule": event.rule,
        **{name: value for name, value in about.items() if value is not None},
    }


def _fields(struct: msgspec.Struct) -> Json:
    data = {}
    for name, key, write in _plan(type(struct)):
        value = getattr(struct, name)
        data[key] = write(value) if write and value is not None else value
    return data


@cache
def _plan(kind: type[msgspec.Struct]) -> list[tuple[str, str, _Writer | None]]:
    """Each field's name, its key in JSON and its writer, worked out once for a struct."""
    return [
        (
            name,
            _RENAMED.get(name, name.removesuffix("_ms")),
            times.to_text if name.endswith("_ms") else _WRITERS.get(name),
        )
        for name in kind.__struct_fields__
    ]


def _pair(prices: Bounds) -> list[str]:
    return [money.to_text(price) for price in prices]


def _depth(levels: list[DepthLevel]) -> list[list[object]]:
    return [[price and money.to_text(price), qty, orders] for price, qty, orders in levels]


@cache
def _ticks(steps: tuple[tuple[int, int], ...]) -> list[list[str]]:
    return [_pair(step) for step in steps]


_WRITERS: Final[dict[str, _Writer]] = {
    **dict.fromkeys(_MONEY, money.to_text),
    "day": date.isoformat,
    "until_date": date.isoformat,
    "settles_on": date.isoformat,
    "static": _pair,
    "dynamic": _pair,
    "bids": _depth,
    "asks": _depth,
    "ticks": _ticks,
    "terms": terms_to_json,
    "origin": msgspec.structs.asdict,
    "ticket": _fields,
    "orders": msgspec.to_builtins,
    "actions": list,
}
