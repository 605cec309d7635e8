"""Which class a row's instrument trades in."""

from difflib import get_close_matches
from typing import Final

from django.utils.translation import gettext as _

from exchange.rulebook import Rulebook, TradingClass
from exchange.tables import Row, fold
from exchange.tables.problems import quote

MIN_BOND_PAR: Final = 100
"""With no other sign, a par value this large is taken for a bond's."""

# Folded names, to the market of shares and the market of debt.
_MARKETS: Final = {
    name: markets
    for names, markets in {
        "main gpw wse xwar gpwrr rr regulatedmarket rynekregulowany mainmarket glowny glownyrynek "
        "rynekglowny podstawowy rownolegly parallel": ("main", "main"),
        "gpwaso aso ats": ("newconnect", "catalyst"),
        "newconnect nc": ("newconnect", "newconnect"),
        "catalyst": ("catalyst", "catalyst"),
        "globalconnect": ("globalconnect", "globalconnect"),
        "bondspot bs bsrr bsaso": ("bondspot", "bondspot"),
    }.items()
    for name in names.split()
}
_DEBT_MARKETS: Final = ("catalyst", "bondspot")
# The letters are the bulletin's. Each system maps to the ending of its classes' keys.
_SYSTEMS: Final = {
    name: ending
    for names, ending in {
        "c continuous continuoustrading ciagly ciagle notowaniaciagle": "",
        "f twoauctions jednolity jednolite notowaniajednolite": ".two_auctions",
        "w oneauction": ".one_auction",
    }.items()
    for name in names.split()
}


def find_class(book: Rulebook, name: str) -> TradingClass:
    """The class with this key. Raises ValueError with a message for people."""
    keys = {fold(key): key for key in book.classes}
    if key := keys.get(fold(name)):
        return book.classes[key]
    nearest = get_close_matches(name.lower()[:64], book.classes, n=1) or ["main.shares"]
    message = _("%(name)s is not a class. Classes are written like %(example)s.")
    raise ValueError(message % {"name": quote(name), "example": nearest[0]})


def class_of(row: Row, book: Rulebook, default: TradingClass | None) -> TradingClass:
    """The class that the row names, else `default`, else the one its other columns point to."""
    if name := row.text("class"):
        try:
            return find_class(book, name)
        except ValueError as error:
            raise row.error("class", str(error)) from None
    if default and not row.text("market"):
        return default

    for_shares, for_debt = _markets(row)
    is_debt = for_shares in _DEBT_MARKETS or _looks_like_debt(row)
    key = f"{for_debt}.debt" if is_debt else f"{for_shares}.shares"
    # The exchange marks Regulation S shares in their names (Detailed Rules IV § 72a(3)).
    if key == "main.shares" and (row.text("name") or row.text("symbol")).upper().endswith("-REGS"):
        key = "main.regulation_s"
    key += _system(row)
    if key not in book.classes:
        message = _("This market has no class for such an instrument and trading system.")
        raise row.error("market", message)
    return book.classes[key]


def _markets(row: Row) -> tuple[str, str]:
    name = row.text("market") or "main"
    if markets := _MARKETS.get(fold(name)):
        return markets
    message = _(
        "%(name)s is not a market. Use Main, NewConnect, Catalyst, GlobalConnect or BondSpot."
    )
    raise row.error("market", message % {"name": quote(name)})


def _system(row: Row) -> str:
    name = row.text("system") or "C"
    if (ending := _SYSTEMS.get(fold(name))) is not None:
        return ending
    message = _(
        "%(name)s is not a trading system. "
        "Use C (continuous), F (two auctions a day) or W (one auction a week)."
    )
    raise row.error("system", message % {"name": quote(name)})


def _looks_like_debt(row: Row) -> bool:
    return (
        row.unit("reference") == "%"
        or row.get_day("maturity") is not None
        or (row.get_number("par") or 0) >= MIN_BOND_PAR
    )
