"""The designations, status symbols and other marks that can stand beside an instrument."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Final, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.trading import marks
from exchange.trading.models import Instrument

BONDSPOT: Final = "bondspot"
OTHER: Final = "!"


@dataclass(frozen=True)
class Sign:
    code: str
    meaning: StrOrPromise
    source: str
    on_bondspot: str = ""
    """The status symbol that BondSpot shows in a designation's place."""


def _designation(number: int, meaning: StrOrPromise, on_bondspot: str = "") -> Sign:
    source = f"Detailed Rules VII § 3(1)({number}), ATS Trading Rules § 150(1)({number})"
    return Sign(str(number), meaning, source, on_bondspot)


def _symbols(*meanings: tuple[str, StrOrPromise]) -> dict[str, Sign]:
    return {
        code: Sign(code, meaning, f"BondSpot Rules Annex 2 § 35({number})")
        for number, (code, meaning) in enumerate(meanings, start=1)
    }


_DESIGNATIONS = (
    _designation(1, _("The issuer has filed for bankruptcy")),
    _designation(2, _("Declared bankrupt"), "up"),
    _designation(3, _("Declared bankrupt by a final decision"), "up"),
    _designation(4, _("Bankruptcy petition dismissed for lack of assets"), "up"),
    _designation(5, _("Bankruptcy petition finally dismissed for lack of assets"), "up"),
    _designation(6, _("In liquidation"), "li"),
    _designation(7, _("In accelerated arrangement proceedings"), "re"),
    _designation(8, _("In arrangement proceedings"), "re"),
    _designation(9, _("In remedial proceedings"), "re"),
    _designation(10, _("Arrangement with creditors approved by the court")),
    _designation(11, _("The issuer has filed for restructuring"), "re"),
    _designation(12, _("The issuer has asked the court to approve an arrangement")),
    _designation(13, _("In bankruptcy or liquidation under the law that governs it")),
    _designation(14, _("Bankruptcy proceedings ended for lack of assets"), "up"),
    _designation(15, _("Bankruptcy proceedings finally ended for lack of assets"), "up"),
    _designation(16, _("Duties to inform are not properly met"), "pr"),
    _designation(17, _("In breach of the market's rules"), "pr"),
    _designation(18, _("Restricted under US Regulation S, Category 3")),
    _designation(19, _("Restricted under US Regulation S, Category 3, and Rule 144A")),
    _designation(20, _("In proceedings to change an arrangement")),
    _designation(21, _("Proceedings to change an arrangement refused by the court")),
    _designation(22, _("In proceedings to approve an arrangement"), "re"),
    _designation(23, _("Prices shown are from before a share split")),
    Sign(
        OTHER,
        _("Another warning from the Board"),
        "Detailed Rules VII § 3(2), ATS Trading Rules § 150(2)",
    ),
)
DESIGNATIONS: Final = {sign.code: sign for sign in _DESIGNATIONS}
STATUS_SYMBOLS: Final = _symbols(
    ("od", _("Last three days with the right to interest")),
    ("bo", _("Without the right to interest")),
    ("on", _("Interest unknown, through the issuer's fault")),
    ("rw", _("Last three days with the right to a redemption instalment")),
    ("br", _("Without the right to the next redemption instalment")),
    ("an", _("Has a market maker")),
    ("zw", _("Trading is suspended")),
    ("pr", _("In breach of the market's rules, which include the duties to inform")),
    ("up", _("Bankrupt, or without the assets for bankruptcy proceedings")),
    ("re", _("Restructuring applied for or opened")),
    ("li", _("In liquidation")),
)
CORPORATE_ACTIONS: Final = (
    Sign("bd", _("Without the right to the dividend"), "Detailed Rules IV § 128(2)"),
    Sign("bzd", _("Without the right to the advance dividend"), "Detailed Rules IV § 131(2)"),
    Sign("bp", _("Without pre-emptive rights"), "Detailed Rules IV § 112a(2)"),
    Sign("pw", _("After a split or a reverse split"), "Detailed Rules IV § 122(1), § 126"),
    Sign("bs", _("After a spin-off"), "Detailed Rules IV § 140(2)"),
)
_SECTIONS: Final = (
    (_("Special designations"), _DESIGNATIONS),
    (_("BondSpot's status symbols"), tuple(STATUS_SYMBOLS.values())),
    (_("Corporate actions"), CORPORATE_ACTIONS),
)


class Row(NamedTuple):
    sign: Sign
    symbols: list[str]


def today() -> list[tuple[StrOrPromise, list[Row]]]:
    """The legend by section, with the instruments that carry each sign now."""
    carriers = defaultdict(set)
    for symbol, shown in marks.by_symbol().items():
        for mark in shown:
            if not mark.instrument.excluded_on:
                carriers[mark.code].add(symbol)
    return [
        (title, [Row(sign, sorted(carriers[sign.code])) for sign in signs])
        for title, signs in _SECTIONS
    ]


def shown_on(instrument: Instrument, designation: Sign) -> Sign | None:
    """How an instrument's market shows a designation, if it has a way to."""
    if instrument.market != BONDSPOT:
        return designation
    return STATUS_SYMBOLS.get(designation.on_bondspot)
