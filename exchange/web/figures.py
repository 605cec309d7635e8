"""Prices, amounts and quantities as people read them, in the current language. Nothing rounds."""

from decimal import Decimal

from django.utils.formats import number_format

from exchange.rulebook import money

MISSING = "–"


def price(value: int | Decimal | None, unit: str = "") -> str:
    """A scaled integer, or a Decimal as it is, with at least two places: "1,250.50 PLN"."""
    if not isinstance(value, int | Decimal):
        return MISSING
    figure = money.to_decimal(value) if isinstance(value, int) else value
    places = max(2, len(f"{figure:f}".partition(".")[2].rstrip("0")))
    return _with_unit(number_format(figure, places, force_grouping=True), unit)


def quantity(value: int | Decimal | None, unit: str = "") -> str:
    """A figure that is not scaled, with its thousands grouped."""
    if not isinstance(value, int | Decimal):
        return MISSING
    return _with_unit(number_format(value, force_grouping=True), unit)


def _with_unit(figure: str, unit: str) -> str:
    if not unit:
        return figure
    return f"{figure}%" if unit == "%" else f"{figure}\N{NO-BREAK SPACE}{unit}"
