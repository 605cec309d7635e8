"""Strict readers for the values in a JSON object. Each error names its field and cause."""

import re
from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import Any, Final, get_args

from exchange.engine.messages import RefusalError, invalid, note
from exchange.engine.terms import Bounds
from exchange.rulebook import money, times

Reader = Callable[[str, Any], Any]
"""Takes a field's name and JSON value, and returns the engine's value or raises RefusalError."""

MAX_TEXT: Final = 64
MAX_SHORT_CODE: Final = 2**32 - 1

_TOO_FINE: Final = re.compile(r"[0-9]{1,14}\.[0-9]{4}0{0,20}[1-9][0-9]{0,20}")
_FINEST_TICK: Final = (
    "Detailed Rules IV § 70(1), ATS Trading Rules § 70(1), BondSpot Rules Annex 2 § 11(3)"
)


def read(data: object, readers: Mapping[str, Reader], required: Collection[str]) -> dict[str, Any]:
    """Read an object that has only known fields. A field that is null counts as left out."""
    if not isinstance(data, dict):
        raise invalid("not_an_object")
    values = {}
    for name, value in data.items():
        reader = readers.get(name)
        if reader is None:
            shown = str(name)[:MAX_TEXT].encode(errors="replace").decode()
            raise invalid("unknown_field", field=shown, known=", ".join(readers))
        if value is not None:
            values[name] = reader(name, value)
    for name in required:
        if name not in values:
            raise invalid("missing_field", field=name)
    return values


def text(name: str, value: object) -> str:
    if isinstance(value, str) and 0 < len(value) <= MAX_TEXT and value.isprintable():
        return value
    raise invalid("bad_text", field=name, most=MAX_TEXT)


def flag(name: str, value: object) -> bool:
    if isinstance(value, bool):
        return value
    raise invalid("bad_flag", field=name)


def integer(least: int, most: int) -> Reader:
    def reader(name: str, value: object) -> int:
        if type(value) is int and least <= value <= most:
            return value
        raise invalid("bad_integer", field=name, least=least, most=most)

    return reader


quantity: Final = integer(1, money.MAX_QTY)
short_code: Final = integer(0, MAX_SHORT_CODE)


def choice(literal: object) -> Reader:
    """A reader for the values of a Literal type."""
    choices = {each: each for each in get_args(literal)}

    def reader(name: str, value: object) -> object:
        if isinstance(value, str) and value in choices:
            return choices[value]  # the shared string, so that a million orders hold one copy
        raise invalid("bad_choice", field=name, choices=", ".join(choices))

    return reader


def decimal(most: int) -> Reader:
    """A reader for decimal strings and whole numbers. A float is never exact, so it is refused."""

    def reader(name: str, value: object) -> int:
        try:
            scaled = money.parse(value) if isinstance(value, str | int) else 0
        except ValueError:
            scaled = 0
        if 0 < scaled <= most:
            return scaled
        raise invalid("bad_price", field=name, most=most // money.SCALE)

    return reader


price: Final = decimal(money.MAX_PRICE)
amount: Final = decimal(money.MAX_VALUE)


def limit(name: str, value: object) -> int:
    """An order's price. One that is too fine to be held is off the tick on every market."""
    if isinstance(value, str) and _TOO_FINE.fullmatch(value):
        raise RefusalError("tick", note("too_fine", field=name), rule=_FINEST_TICK)
    scaled: int = price(name, value)
    return scaled


def bounds(name: str, value: object) -> Bounds:
    if isinstance(value, list | tuple) and len(value) == 2:
        low, high = price(name, value[0]), price(name, value[1])
        if low <= high:
            return low, high
    raise invalid("bad_bounds", field=name)


def day(name: str, value: Any) -> date:
    try:
        return date.fromisoformat(value)
    except (TypeError, ValueError):
        raise invalid("bad_date", field=name) from None


def instant(name: str, value: Any) -> int:
    try:
        return times.parse(value)
    except (TypeError, ValueError):
        raise invalid("bad_time", field=name) from None


def day_or_instant(name: str, value: object) -> date | int:
    has_time = isinstance(value, str) and len(value) > len("2026-12-21")
    return instant(name, value) if has_time else day(name, value)
