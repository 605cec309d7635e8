"""Exact prices and amounts: integers that count ten-thousandths of a unit."""

import re
from decimal import Decimal
from typing import Final

SCALE: Final = 10_000
MIN_PRICE: Final = SCALE // 100
"""No price, limit or collar is below 0.01 (Detailed Rules IV § 14(8))."""
MAX_PRICE: Final = 10_000_000 * SCALE
MAX_QTY: Final = 10_000_000_000
MAX_ISSUED: Final = 10**15
MAX_VALUE: Final = 100_000_000_000 * SCALE
"""The largest order. With MAX_PRICE and MAX_QTY it keeps every stored figure within 64 bits."""

_PLAIN: Final = re.compile(r"([0-9]{1,14})(?:\.([0-9]{1,4})0{0,20})?")


def parse(value: str | Decimal | int) -> int:
    """Scale a figure exactly: "60.01" is 600100.

    Raises ValueError unless it is a plain, non-negative number with at most 14 digits before the
    point and 4 significant ones after it. Nothing is ever rounded.
    """
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 30:
        value = f"{value:f}"
    match = _PLAIN.fullmatch(str(value))
    if match is None:
        raise ValueError(f"{str(value)[:40]!r} is not a number with at most 4 decimal places")
    whole, fraction = match.groups("")
    return int(whole + fraction.ljust(4, "0"))


def to_text(scaled: int) -> str:
    """Write a scaled figure with two to four decimal places: "60.00", "0.035"."""
    whole, fraction = divmod(abs(scaled), SCALE)
    digits = f"{fraction:04}".rstrip("0").ljust(2, "0")
    return f"{'-' if scaled < 0 else ''}{whole}.{digits}"


def to_decimal(scaled: int) -> Decimal:
    """A scaled figure as a Decimal with two to four decimal places."""
    return Decimal(to_text(scaled))
