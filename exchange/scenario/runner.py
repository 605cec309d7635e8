"""A scenario's commands, turned into the engine's, with the defaults that keep a file short."""

from collections.abc import Callable
from datetime import date
from functools import partial
from itertools import count
from typing import Any, Final

from exchange import rulebook
from exchange.engine import Command, Engine, commands, wire
from exchange.engine.corporate import Action, ActionKind
from exchange.engine.events import Accepted, Rejected
from exchange.engine.messages import invalid, refusal
from exchange.engine.session.listings import MAX_SEED
from exchange.engine.terms import Listing
from exchange.engine.wire import fields
from exchange.engine.wire.fields import Reader, read
from exchange.rulebook import Amendment, Assignment, RulebookError, Timeline, money
from exchange.rulebook.loader import DEFAULT_BAND

Json = dict[str, Any]
_Change = commands.Modify | commands.Cancel

DEFAULT_MEMBER: Final = "M1"
DEFAULT_PAR: Final = 1_000 * money.SCALE

_BAND: Final = fields.integer(1, DEFAULT_BAND)
_INSTRUMENT: Final[dict[str, Reader]] = {
    "symbol": fields.text,
    "class": fields.text,
    "reference": fields.price,
    "band": _BAND,
    "issued": fields.integer(1, money.MAX_ISSUED),
    "currency": fields.text,
    "par": fields.amount,
    "multiplier": fields.amount,
    "strike": fields.price,
    "market_maker": fields.text,
    "obligatory_unit": fields.quantity,
    "trading_unit": fields.quantity,
    "min_cross_value": fields.amount,
    "first_day": fields.day,
    "last_day": fields.day,
    "tick": fields.price,
    "collars": fields.flag,
}
_ASSIGNMENT: Final[dict[str, Reader]] = {
    "symbol": fields.text,
    "from": fields.day,
    "class": fields.text,
    "band": _BAND,
}
_ACTION: Final[dict[str, Reader]] = {
    "symbol": fields.text,
    "kind": fields.choice(ActionKind),
    "last_day": fields.day,
    "amount": fields.price,
    "shares": fields.integer(1, money.MAX_ISSUED),
    "new_shares": fields.integer(1, money.MAX_ISSUED),
    "factor": fields.decimal(money.SCALE),
    "parent": fields.text,
    "expire_orders": fields.flag,
    "reprice": fields.flag,
}
_ACTION_NEEDS: Final = {
    "dividend": (),
    "spin_off": ("factor",),
    "right": ("shares", "new_shares", "amount", "parent"),
}
_AMENDMENT: Final[dict[str, Reader]] = {
    "class": fields.text,
    "parameter": fields.text,
    "value": lambda _, value: value,
    "from": fields.day,
}


class Runner:
    """One scenario's engine and rulebook. Order ids are shared by all of its members."""

    def __init__(self) -> None:
        self._operations: dict[str, Callable[[Json], list[Json]]] = {
            "clock": self._clock,
            "instrument": self._instrument,
            "order": self._order,
            "modify": partial(self._change, wire.parse_modify),
            "cancel": partial(self._change, wire.parse_cancel),
            "cancel_all": self._cancel_all,
            "cross": self._cross,
            **{action: partial(self._chair, action) for action in wire.CHAIR_ACTIONS},
            "corporate_action": self._corporate_action,
            "assign": self._assign,
            "amend": self._amend,
            "seed": self._seed,
            "state": self._state,
            "reset": self._reset,
        }
        self._reset({})

    def perform(self, line: object) -> list[Json]:
        """Carry out one line's command. Raises RefusalError if it never reaches the engine."""
        if not isinstance(line, dict):
            raise invalid("not_an_object")
        data = dict(line)
        op = data.pop("op", None)
        if not isinstance(op, str) or op not in self._operations:
            raise invalid("bad_choice", field="op", choices=", ".join(self._operations))
        return self._operations[op](data)

    def _reset(self, data: Json) -> list[Json]:
        read(data, {}, ())
        self.engine = Engine()
        self._amendments: list[Amendment] = []
        self._rulebook = rulebook.load()
        self._histories: dict[str, list[Assignment]] = {}
        self._market_makers: dict[str, tuple[str, ...]] = {}
        self._owners: dict[str, str] = {}
        self._symbol: str | None = None
        self._action_numbers = count(1)
        return self._apply(commands.SetCalendar(tuple(rulebook.trading_calendar().closed)))

    def _clock(self, data: Json) -> list[Json]:
        return self._apply(commands.Clock(read(data, {"at": fields.instant}, ("at",))["at"]))

    def _seed(self, data: Json) -> list[Json]:
        values = read(data, {"seed": fields.integer(0, MAX_SEED)}, ("seed",))
        return self._apply(commands.Seed(values["seed"]))

    def _instrument(self, data: Json) -> list[Json]:
        values = read(data, _INSTRUMENT, ("symbol", "class", "reference"))
        history = [Assignment(date.min, values["class"], values.get("band", DEFAULT_BAND))]
        makers = (values["market_maker"],) if "market_maker" in values else ()
        facts = {name: values[name] for name in Listing.__struct_fields__ if name in values}
        facts["currency"] = facts.get("currency", "PLN").upper()
        timeline = self._timeline(history)
        if timeline[0].rules.kind == "debt":
            facts.setdefault("par", DEFAULT_PAR)
        listing = Listing(market_makers=makers, **facts)
        command = commands.ListInstrument(listing, values["reference"], timeline)
        events = self._apply(command)
        if not _was_refused(events):
            self._symbol = listing.symbol
            self._histories[listing.symbol] = history
            self._market_makers[listing.symbol] = makers
        return events

    def _corporate_action(self, data: Json) -> list[Json]:
        data = self._with_symbol(data)
        kind = read(data, _ACTION, ("symbol", "kind", "last_day"))["kind"]
        values = read(data, _ACTION, _ACTION_NEEDS.get(kind, ("shares", "new_shares")))
        symbol, factor = values.pop("symbol"), values.pop("factor", money.SCALE)
        key = str(next(self._action_numbers))
        action = Action(key, factor=(factor, money.SCALE), **values)
        return self._apply(commands.ScheduleAction(symbol, action))

    def _assign(self, data: Json) -> list[Json]:
        values = read(self._with_symbol(data), _ASSIGNMENT, ("symbol", "from"))
        symbol = self._listed(values["symbol"])
        history = self._histories[symbol]
        before = max(
            reversed([each for each in history if each.start <= values["from"]]),
            key=lambda each: each.start,
        )
        class_key, band = values.get("class", before.class_key), values.get("band", before.band)
        history = [*history, Assignment(values["from"], class_key, band)]
        events = self._apply(commands.SetTimeline(symbol, self._timeline(history)))
        if not _was_refused(events):
            self._histories[symbol] = history
        return events

    def _amend(self, data: Json) -> list[Json]:
        values = read(data, _AMENDMENT, ("class", "parameter", "value"))
        start = values.get("from", date.min)
        amendment = Amendment(
            values["class"], values["parameter"], values["value"], start, "Scenario"
        )
        try:
            self._rulebook = rulebook.load([*self._amendments, amendment])
        except RulebookError as error:
            raise invalid("bad_rules", detail=error) from None
        self._amendments.append(amendment)
        return [
            event
            for symbol, history in self._histories.items()
            for event in self._apply(commands.SetTimeline(symbol, self._timeline(history)))
        ]

    def _order(self, data: Json) -> list[Json]:
        member, data = _member(data) or DEFAULT_MEMBER, self._with_symbol(data)
        symbol = data["symbol"]
        if isinstance(symbol, str) and member in self._market_makers.get(symbol, ()):
            data.setdefault("account", "market_maker")
        command = wire.parse_order(data, member, client=_client(data))
        self._check_free(command.id)
        return self._apply(command)

    def _cross(self, data: Json) -> list[Json]:
        member = _member(data) or DEFAULT_MEMBER
        command = wire.parse_cross(self._with_symbol(data), member)
        for order_id in (command.id, f"{command.id}.buy", f"{command.id}.sell"):
            self._check_free(order_id)
        events = self._apply(command)
        if not _was_refused(events):
            self._owners[command.id] = member
        return events

    def _change(self, parse: Callable[[object, str], _Change], data: Json) -> list[Json]:
        member, order_id = _member(data), data.get("id")
        symbol = data.pop("symbol", None)
        owner = self._owners.get(order_id) if isinstance(order_id, str) else None
        command = parse(data, member or owner or DEFAULT_MEMBER)
        if symbol is not None:
            self._listed(fields.text("symbol", symbol))
            order = self.engine.find(command.member, command.id)
            if order and order.symbol != symbol:  # Detailed Rules IV § 37(2)
                raise refusal("unknown_order", id=f"{command.id} ({symbol})")
        return self._apply(command)

    def _cancel_all(self, data: Json) -> list[Json]:
        member = _member(data) or DEFAULT_MEMBER
        return self._apply(wire.parse_cancel_all(data, member))

    def _chair(self, action: str, data: Json) -> list[Json]:
        _, readers, _ = wire.CHAIR_ACTIONS[action]
        if "symbol" in readers and "market" not in data:
            data = self._with_symbol(data)
        return self._apply(wire.parse_chair_action(action, data))

    def _state(self, data: Json) -> list[Json]:
        values = read(self._with_symbol(data), {"symbol": fields.text}, ("symbol",))
        symbol = self._listed(values["symbol"])
        state = wire.quote_to_json(self.engine.quote(symbol, depth=None))
        for side in ("bids", "asks"):
            state[side] = [[price, qty] for price, qty, _ in state[side]]
        del state["ticks"], state["ticket"]
        orders = {order_id: qty for _, order_id, qty in self.engine.open_orders(symbol)}
        return [{"event": "state", **state, "orders": orders}]

    def _apply(self, command: Command) -> list[Json]:
        events = self.engine.apply(command)
        for event in events:
            if isinstance(event, Accepted):
                self._owners[event.id] = event.member
        return [wire.event_to_json(event) for event in events]

    def _timeline(self, history: list[Assignment]) -> Timeline:
        try:
            return self._rulebook.timeline(history)
        except RulebookError as error:
            raise invalid("bad_rules", detail=error) from None

    def _with_symbol(self, data: Json) -> Json:
        return data if data.get("symbol") is not None else {**data, "symbol": self._symbol}

    def _listed(self, symbol: str) -> str:
        if symbol not in self._histories:
            raise refusal("unknown_instrument", symbol=symbol)
        return symbol

    def _check_free(self, order_id: str) -> None:
        owner = self._owners.get(order_id)
        if owner is not None and self.engine.id_taken(owner, order_id):
            raise refusal("duplicate_id", id=order_id)


def _member(data: Json) -> str | None:
    """Take the member out of a command's fields."""
    member = data.pop("member", None)
    return None if member is None else fields.text("member", member)


def _client(data: Json) -> str:
    client = data.pop("client", None)
    return "" if client is None else fields.text("client", client)


def _was_refused(events: list[Json]) -> bool:
    return bool(events) and events[0]["event"] == Rejected.__struct_config__.tag
