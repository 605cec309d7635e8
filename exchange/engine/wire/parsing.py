"""JSON objects to commands.

Who is acting is never read from an order's fields: the caller has authenticated the member and
passes it in. Every function raises RefusalError, with the reason "invalid", on bad input. Only a
price with too many decimal places has the reason "tick".
"""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, Final, Literal

from exchange.engine import commands
from exchange.engine.messages import invalid
from exchange.engine.terms import Origin, Terms
from exchange.engine.wire import fields
from exchange.engine.wire.fields import Reader, read
from exchange.rulebook.vocabulary import Account, OrderType, Side, SuspensionEntry, Validity

_CHANGEABLE: Final[dict[str, Reader]] = {
    "qty": fields.quantity,
    "price": fields.limit,
    "type": fields.choice(OrderType),
    "validity": fields.choice(Validity),
    "stop": fields.limit,
    "until": fields.day_or_instant,
    "min_qty": fields.quantity,
    "display": fields.quantity,
}
_ORIGIN: Final[dict[str, Reader]] = {
    "account": fields.choice(Account),
    "client_code": fields.short_code,
    "decision_code": fields.short_code,
    "execution_code": fields.short_code,
    "broker_code": fields.short_code,
    "electronic_access": fields.flag,
}
_ORDER: Final[dict[str, Reader]] = {
    "id": fields.text,
    "symbol": fields.text,
    "side": fields.choice(Side),
    **_CHANGEABLE,
    "all_or_none": fields.flag,
    "confirm": fields.flag,
    **_ORIGIN,
}
_MODIFY: Final[dict[str, Reader]] = {"id": fields.text, **_CHANGEABLE, "confirm": fields.flag}
_CLEARABLE: Final[tuple[Literal["price", "stop", "display"], ...]] = ("price", "stop", "display")
_CROSS: Final[dict[str, Reader]] = {
    "id": fields.text,
    "symbol": fields.text,
    "price": fields.limit,
    "qty": fields.quantity,
    "validity": fields.choice(Validity),
    "confirm": fields.flag,
    "buy": lambda _, value: read(value, _ORIGIN, ()),
    "sell": lambda _, value: read(value, _ORIGIN, ()),
}

_SYMBOL: Final[dict[str, Reader]] = {"symbol": fields.text}
_COLLARS: Final[dict[str, Reader]] = {**_SYMBOL, "static": fields.bounds, "dynamic": fields.bounds}
_UNTIL: Final[dict[str, Reader]] = {**_SYMBOL, "until": fields.instant}
_MEMBER: Final[dict[str, Reader]] = {"member": fields.text, "client": fields.text}
_WHICH_COLLARS: Final = fields.choice(Literal["both", "static", "dynamic"])
_ENTRY: Final = fields.choice(SuspensionEntry)

CHAIR_ACTIONS: Final[
    Mapping[str, tuple[Callable[..., commands.ChairAction], dict[str, Reader], tuple[str, ...]]]
] = {
    "collars": (commands.SetCollars, _COLLARS, ("symbol",)),
    "reference": (
        commands.SetReference,
        {**_SYMBOL, "price": fields.price, "collars": _WHICH_COLLARS},
        ("symbol", "price"),
    ),
    "suspend": (
        commands.Suspend,
        {**_UNTIL, "cancel_orders": fields.flag, "entry": _ENTRY},
        ("symbol",),
    ),
    "resume": (commands.Resume, {**_COLLARS, "shift_reference": fields.flag}, ("symbol",)),
    "end_trading": (commands.EndTrading, _SYMBOL, ("symbol",)),
    "extend_halting": (commands.ExtendHalting, _UNTIL, ("symbol", "until")),
    "postpone": (commands.Postpone, {**_UNTIL, "market": fields.text}, ("until",)),
    "stop_member": (commands.StopMember, {**_MEMBER, "cancel_orders": fields.flag}, ("member",)),
    "release_member": (commands.ReleaseMember, _MEMBER, ("member",)),
}
"""Each action's command, fields and required fields, by name."""


def parse_order(data: object, member: str, trader: str = "", client: str = "") -> commands.NewOrder:
    values = _with_until(read(data, _ORDER, ("id", "symbol", "side", "qty")))
    origin = {name: values.pop(name) for name in _ORIGIN if name in values}
    symbol, order_id, confirm = values.pop("symbol"), values.pop("id"), values.pop("confirm", False)
    return commands.NewOrder(
        symbol, member, order_id, Terms(**values), _origin(origin, trader, client), confirm
    )


def parse_modify(data: object, member: str) -> commands.Modify:
    """A null `price`, `stop` or `display` takes that term away."""
    values = _with_until(read(data, _MODIFY, ("id",)))
    given = data if isinstance(data, dict) else {}
    clear = tuple(name for name in _CLEARABLE if name in given and name not in values)
    return commands.Modify(member, clear=clear, **values)


def parse_cancel(data: object, member: str) -> commands.Cancel:
    return commands.Cancel(member, **read(data, {"id": fields.text}, ("id",)))


def parse_cancel_all(data: object, member: str) -> commands.CancelAll:
    return commands.CancelAll(member, **read(data, _SYMBOL, ()))


def parse_cross(data: object, member: str, trader: str = "", client: str = "") -> commands.Cross:
    """`buy` and `sell` are optional objects with each side's account type and short codes.

    `validity` and `confirm` are allowed and have no effect, since a cross trades at once.
    """
    values = read(data, _CROSS, ("id", "symbol", "price", "qty"))
    buy, sell = (_origin(values.get(side, {}), trader, client) for side in ("buy", "sell"))
    return commands.Cross(
        values["symbol"], member, values["id"], values["price"], values["qty"], buy, sell
    )


def parse_chair_action(action: str, data: object) -> commands.ChairAction:
    """`action` is a key of CHAIR_ACTIONS."""
    if action not in CHAIR_ACTIONS:
        raise invalid("bad_choice", field="action", choices=", ".join(CHAIR_ACTIONS))
    command, readers, required = CHAIR_ACTIONS[action]
    return command(**_with_until(read(data, readers, required)))


def _with_until(values: dict[str, Any]) -> dict[str, Any]:
    if "until" in values:
        until = values.pop("until")
        values["until_date" if isinstance(until, date) else "until_ms"] = until
    return values


def _origin(values: dict[str, Any], trader: str, client: str) -> Origin:
    if client:
        values["electronic_access"] = True
    return Origin(trader=trader, client=client, **values)
