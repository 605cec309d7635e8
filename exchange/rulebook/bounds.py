"""Bounds far beyond any real rule, which catch a slip in a file or an amendment.

The loader applies them. `Rules` itself does not, so a journal stays readable if they tighten.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import Final

from exchange.rulebook import money
from exchange.rulebook.rules import Rules, Step, Volume, Width

MAX_TICK_SHARE: Final = Decimal("0.1")
"""Of the price from which the tick holds. A tick of up to SMALL_TICK may hold from any price."""
SMALL_TICK: Final = 1
MAX_PERCENT: Final = 1_000
MAX_EXPANSION: Final = 10
_MAX_PRICE: Final = money.MAX_PRICE // money.SCALE
_MAX_VALUE: Final = money.MAX_VALUE // money.SCALE


def excesses(rules: Rules) -> Iterator[str]:
    """A sentence for each figure that is too large, after the name of its parameter."""
    for name in rules.__struct_fields__:
        for figure, most in _figures(name, getattr(rules, name)):
            if figure is not None and figure > most:
                yield f"{name}: {figure:f} is above the limit of {most}"


def _figures(name: str, value: object) -> Iterator[tuple[Decimal | None, Decimal | int]]:
    """The figures in a parameter's value, each with its bound."""
    match value:
        case tuple() | dict():
            for each in value.values() if isinstance(value, dict) else value:
                yield from _figures(name, each)
        case Width():
            yield from ((value.start, _MAX_PRICE), (value.points, _MAX_PRICE))
            yield value.percent, MAX_PERCENT
        case Volume():
            yield value.percent_of_issue, 100
            yield from _figures(name, value.fixed)
        case Step() if name == "ticks":
            yield value.start, _MAX_PRICE
            yield value.value, (value.start * MAX_TICK_SHARE).max(SMALL_TICK)
        case Step():
            yield value.start, _MAX_VALUE
            yield from _figures(name, value.value)
        case Decimal():
            own = {"ticks_by_par": SMALL_TICK, "expansion_factor": MAX_EXPANSION}
            yield value, own.get(name, money.MAX_QTY if "volume" in name else _MAX_VALUE)
