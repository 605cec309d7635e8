"""One row of a file, checked and turned into an instrument that could be listed."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import Final

from django.utils.translation import gettext as _
from stdnum import isin as isins
from stdnum.exceptions import InvalidChecksum, ValidationError

from exchange import clock
from exchange.rulebook import Rulebook, TradingClass, money
from exchange.rulebook.loader import DEFAULT_BAND
from exchange.rulebook.ticks import Ticks, ticks_for
from exchange.tables import Row, fold
from exchange.tables.numerals import unit_code
from exchange.tables.problems import quote
from exchange.tables.words import words
from exchange.trading.importing.classes import class_of
from exchange.trading.instruments import MAX_NAME, SYMBOL

CURRENCIES: Final = ("PLN", "EUR", "USD", "GBP", "CHF")
MAX_SYMBOL: Final = 28
"""Leaves room for the ending that tells one ISIN's markets apart."""


@dataclass(frozen=True)
class Candidate:
    """Prices are scaled integers."""

    symbol: str
    isin: str
    name: str
    trading_class: TradingClass
    currency: str
    reference: int
    band: int
    issued: int | None
    par: int | None

    @property
    def price_unit(self) -> str:
        return "%" if self.par else self.currency


def read_candidate(row: Row, book: Rulebook, default_class: TradingClass | None) -> Candidate:
    """Raises TableError, at the first cell that is wrong."""
    isin = _isin(row)
    name = _name(row)
    trading_class = class_of(row, book, default_class)
    par = _par(row) if trading_class.kind == "debt" else None
    today = clock.today()
    band, reference = _band_and_reference(
        row, lambda band: ticks_for(book.rules(trading_class.key, today, band), par)
    )
    return Candidate(
        symbol=_symbol(row, name, isin),
        isin=isin,
        name=name,
        trading_class=trading_class,
        currency=_currency(row),
        reference=reference,
        band=band,
        issued=_count(row, "issued", money.MAX_ISSUED),
        par=par,
    )


def _isin(row: Row) -> str:
    text = row.text("isin")
    try:
        return str(isins.validate(text))
    except InvalidChecksum:
        message = _("%(isin)s has a wrong check digit. Look for a typing mistake.")
    except ValidationError:
        message = _("%(isin)s is not an ISIN: a country code, 9 letters or digits, a check digit.")
    raise row.error("isin", message % {"isin": quote(text)})


def _name(row: Row) -> str:
    name = row.text("name") or row.text("symbol")
    if not name:
        raise row.error("name", _("The row needs a value in a column “Name” or “Symbol”."))
    if len(name) > MAX_NAME or not name.isprintable():
        message = _("A name is 1 to %(most)s printable characters.")
        raise row.error("name", message % {"most": MAX_NAME})
    return name


def _symbol(row: Row, name: str, isin: str) -> str:
    """The row's own symbol, else its name in plain capitals: "Żuraw Bis" gives ZURAW-BIS."""
    symbol = (row.text("symbol") or name).upper()
    if SYMBOL.fullmatch(symbol) and len(symbol) <= MAX_SYMBOL:
        return symbol
    plain = "-".join(word for word in words(symbol) if word.isascii()).upper()
    if row.text("symbol") and not 0 < len(plain) <= MAX_SYMBOL:
        message = _("A symbol is 1 to %(most)s letters, digits, dots and dashes.")
        raise row.error("symbol", message % {"most": MAX_SYMBOL})
    return plain[:MAX_SYMBOL].rstrip("-") or isin


def _currency(row: Row) -> str:
    beside_price = row.unit("reference") if row.unit("reference") in CURRENCIES else ""
    currency = _currency_code(row.text("currency")) or beside_price or "PLN"
    if currency not in CURRENCIES:
        message = _("%(currency)s is not one of the currencies %(known)s.")
        known = ", ".join(CURRENCIES)
        raise row.error("currency", message % {"currency": quote(currency), "known": known})
    if beside_price not in ("", currency):
        message = _("The price is in %(stated)s, but the row's currency is %(currency)s.")
        raise row.error("reference", message % {"stated": beside_price, "currency": currency})
    return currency


def _currency_code(text: str) -> str:
    return unit_code(fold(text) or text)


def _band_and_reference(row: Row, ticks_in: Callable[[int], Ticks]) -> tuple[int, int]:
    """A reference price is on the tick (Detailed Rules IV § 54a), so that orders can name it.

    With no band given, take the most liquid one that the price fits. That is nearly always the
    default, but its ticks do not divide all the others: 120.15 fits band 5 and not band 6.
    """
    price = _price(row, "reference") * money.SCALE
    stated = _count(row, "band", DEFAULT_BAND)
    bands = [stated] if stated else range(DEFAULT_BAND, 0, -1)
    for band in bands:
        if price % ticks_in(band).at(int(price)) == 0:
            return band, int(price)
    tick = ticks_in(bands[0]).at(int(price))
    return bands[0], int((price / tick).to_integral_value(ROUND_HALF_UP)) * tick


def _par(row: Row) -> int:
    if not row.get_number("par"):
        raise row.error("par", _("Debt is quoted in percent of par, so it needs a “Par value”."))
    try:
        return money.parse(_price(row, "par"))
    except ValueError as error:
        raise row.error("par", _("A par value has at most 4 decimal places.")) from error


def _price(row: Row, key: str) -> Decimal:
    price = row.number(key)
    if not money.MIN_PRICE <= price * money.SCALE <= money.MAX_PRICE:
        raise row.error(
            key,
            _("%(value)s is outside the range %(least)s to %(most)s.")
            % {
                "value": f"{price:f}",
                "least": money.to_text(money.MIN_PRICE),
                "most": money.to_text(money.MAX_PRICE),
            },
        )
    return price


def _count(row: Row, key: str, most: int) -> int | None:
    count = row.get_number(key)
    if count is None:
        return None
    if not 1 <= count <= most:
        message = _("%(value)s is outside the range %(least)s to %(most)s.")
        raise row.error(key, message % {"value": f"{count:f}", "least": 1, "most": most})
    return int(count)
