"""One bot firm's commands, and what it knows of its resting orders from its private events."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Final

from exchange.rulebook import money
from exchange.rulebook.vocabulary import Side

Json = dict[str, Any]

REST_TURNS: Final = 20
"""How long a firm leaves an instrument alone after a refusal, so that it never hammers."""


@dataclass
class Resting:
    symbol: str
    side: Side
    price: int
    open_qty: int


class Blotter:
    """Whenever its picture may be wrong, it cancels everything in the instrument and starts anew.

    That is why no restart, lost message or unknown outcome leaves orders to pile up.
    """

    def __init__(self, send: Callable[[Json], None]) -> None:
        self._send = send
        self._orders: dict[str, Resting] = {}
        self._known: set[str] = set()
        self._turns_to_rest: dict[str, int] = {}

    def forget(self) -> None:
        self._orders.clear()
        self._known.clear()
        self._turns_to_rest.clear()

    def pass_turn(self) -> None:
        self._turns_to_rest = {s: left - 1 for s, left in self._turns_to_rest.items() if left > 1}

    def is_resting(self, symbol: str) -> bool:
        return symbol in self._turns_to_rest

    def knows(self, symbol: str) -> bool:
        return symbol in self._known

    def orders_in(self, symbol: str) -> dict[str, Resting]:
        return {id: order for id, order in self._orders.items() if order.symbol == symbol}

    def start_anew(self, symbol: str) -> None:
        for id in self.orders_in(symbol):
            del self._orders[id]
        self._known.add(symbol)
        self._send({"op": "cancel_all", "symbol": symbol, "ref": symbol})

    def enter(self, symbol: str, side: Side, price: int, qty: int, **terms: object) -> None:
        id = secrets.token_hex(6)
        self._orders[id] = Resting(symbol, side, price, qty)
        order = {"id": id, "symbol": symbol, "side": side, "qty": qty, **terms}
        self._send({"op": "order", "ref": symbol, "price": money.to_text(price), **order})

    def cancel(self, id: str) -> None:
        self._send({"op": "cancel", "id": id, "ref": self._orders.pop(id).symbol})

    def hear(self, message: Json) -> None:
        match message:
            case {"event": "trade", "id": id, "qty": qty} if id in self._orders:
                self._orders[id].open_qty -= qty
                if self._orders[id].open_qty <= 0:
                    del self._orders[id]
            case {"event": "removed", "id": id}:
                self._orders.pop(id, None)
            case {"event": "resync"}:
                self.forget()
            case {"event": "answer", "outcome": "rejected" | "unknown", "ref": symbol}:
                self._failed(symbol, message)

    def _failed(self, symbol: str, answer: Json) -> None:
        if answer["reason"] == "unknown_order":
            return  # It filled or expired as the cancellation was on its way.
        self._turns_to_rest[symbol] = REST_TURNS
        if answer["op"] == "order" and answer["outcome"] == "rejected":
            self._orders.pop(answer["id"], None)
        else:
            self._known.discard(symbol)
