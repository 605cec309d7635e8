"""A corporate action's terms, and the reference price that follows from them.

Detailed Rules IV § 75 and § 112-150; ATS Trading Rules § 92-117ł.
"""

from datetime import date
from fractions import Fraction
from math import ceil, floor
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from exchange.rulebook import money
from exchange.rulebook.ticks import Ticks

ActionKind = Literal[
    "dividend",
    "share_dividend",
    "rights_issue",
    "split",  # in either direction
    "spin_off",
    "bonus",
    "right",  # the first reference of the pre-emptive rights themselves
]


class Action(Struct, frozen=True, array_like=True):
    """Stored as an array: a new field goes at the end, with a default."""

    key: str
    """Names it among the instrument's actions. Each is applied once."""
    kind: ActionKind
    last_day: date
    """The last day with the right. The action is applied at its close."""
    amount: int | None = None
    """The dividend or the issue price for one share, if it is known."""
    shares: int = 1
    new_shares: int = 1
    """Issued on top of `shares`, or in a split or spin-off what they become."""
    factor: tuple[int, int] = (1, 1)
    """A spin-off's ratio, as a numerator and a denominator."""
    expire_orders: bool = True
    reprice: bool = True
    recount: bool = True
    parent: str = ""
    """For a right, the symbol of its shares."""
    rule: str = ""
    """What a suspension cites."""


def price_after(action: Action, close: int) -> Fraction:
    """The exact price of a share without the right."""
    old, new = action.shares, action.new_shares
    match action.kind:
        case "dividend":
            return Fraction(close - (action.amount or 0))  # § 130
        case "share_dividend" | "bonus":
            return Fraction(close * old, old + new)  # § 135, § 147
        case "rights_issue":
            return close - value_of_right(action, close, with_right=True)  # § 114, § 117
        case "split":
            return Fraction(close * old, new)  # § 121, § 125
    return close * Fraction(*action.factor)  # § 142


def value_of_right(action: Action, close: int, *, with_right: bool) -> Fraction:
    """From a close of the shares with the right (§ 75(1)(b), § 116) or without it (§ 75(1)(a))."""
    gain = max(close - (action.amount or close), 0)
    return gain / (Fraction(action.shares, action.new_shares) + with_right)


def reference_after(action: Action, close: int, ticks: Ticks) -> int | None:
    """None where trading is suspended instead (§ 121(2), § 147(2))."""
    if not action.reprice:
        return close
    price = price_after(action, close)
    if price < money.MIN_PRICE and action.kind in ("split", "bonus"):
        return None
    return on_tick(price, ticks)


def on_tick(price: Fraction, ticks: Ticks) -> int:
    """Round half up, to at least 0.01."""
    price = min(max(price, Fraction(money.MIN_PRICE)), Fraction(money.MAX_PRICE))
    down, up = ticks.down(floor(price)), ticks.up(ceil(price))
    return down if down >= money.MIN_PRICE and price - down < up - price else up


def with_earlier_split(split: Action, unpriced: tuple[int, int] | None) -> Action:
    """A split whose ratio includes that of an earlier one that gave no price (§ 125(2))."""
    if unpriced is None:
        return split
    both = _storable(Fraction(*unpriced) * Fraction(split.shares, split.new_shares))
    return replace(split, shares=both.numerator, new_shares=both.denominator)


def recounted(issued: int, ratio: tuple[int, int]) -> int:
    """The size of an issue once each `ratio[0]` shares have become `ratio[1]`."""
    return min(max(issued * ratio[1] // ratio[0], 1), money.MAX_ISSUED)


def _storable(ratio: Fraction) -> Fraction:
    """The nearest ratio whose terms the journal can hold. Only absurd ones change."""
    if ratio > 1:
        return 1 / _storable(1 / ratio)
    return ratio.limit_denominator(money.MAX_ISSUED) or Fraction(1, money.MAX_ISSUED)
