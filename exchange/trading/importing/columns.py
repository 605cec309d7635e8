"""The headings of the daily share archive, the Catalyst bulletin and a plain list."""

import re
from typing import Final

from exchange.tables import Column
from exchange.tables.columns import Kind

OTHER_SHEETS: Final = ("transakcje pozasesyjne", "off-electronic order book trades")
"""The bulletin's block trades also have an ISIN, a name and a price, but are no instruments."""

_ISIN: Final = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b", re.I)


def _names(names: str) -> tuple[str, ...]:
    return tuple(names.split(", "))


def _optional(key: str, kind: Kind, names: str) -> Column:
    return Column(key, _names(names), kind, required=False)


def _incidental(key: str, kind: Kind, names: str) -> Column:
    return Column(key, _names(names), kind, required=False, incidental=True)


COLUMNS: Final = (
    Column("isin", _names("ISIN, Kod ISIN, ISIN code, Numer ISIN, ISIN number"), shape=_ISIN),
    # Where a file has both, its closing price is the next session's reference.
    Column(
        "reference",
        _names(
            "Closing price, Kurs zamknięcia, Reference, Kurs odniesienia, Reference price, Close, "
            "Close price, Closing, Zamknięcie, Cena zamknięcia, Cena odniesienia, Ref price, "
            "Last price, Kurs ostatni, Ostatni kurs, Last, Price, Kurs, Cena"
        ),
        "number",
    ),
    _optional(
        "name",
        "text",
        "Name, Nazwa, Security name, Instrument name, Nazwa instrumentu, Company name, "
        "Nazwa spółki, Short name, Nazwa skrócona, Instrument, Security, Company, Spółka, Walor",
    ),
    _optional("symbol", "text", "Symbol, Ticker, Skrót, Abbreviation"),
    _optional("currency", "text", "Currency, Waluta, Trading currency, Waluta notowania, CCY"),
    _optional("class", "text", "Class, Klasa, Trading class, Class key"),
    _optional("market", "text", "Market, Rynek"),
    _optional("system", "text", "Trading system, System notowań"),
    _optional("band", "whole", "Band, Pasmo, Liquidity band, Tick band, Pasmo płynności"),
    _optional(
        "issued",
        "whole",
        "Issued, Issue size, Shares issued, Number of shares, Wielkość emisji, Liczba akcji, "
        "Liczba obligacji, Liczba instrumentów",
    ),
    _optional(
        "par",
        "number",
        "Par, Par value, Nominal value, Nominal price, Face value, Cena nominalna, "
        "Wartość nominalna, Nominał, Nominal",
    ),
    _incidental("maturity", "date", "Maturity date, Maturity, Data wykupu, Termin wykupu"),
    _incidental("day", "date", "Session date, Data sesji, Trading date, Trade date, Date, Data"),
    _incidental("open", "number", "Opening price, Kurs otwarcia, Open price, Open, Otwarcie"),
    _incidental(
        "high",
        "number",
        "High, Kurs max, Kurs maks, Kurs maksymalny, High price, Highest price, Max price, "
        "Maximum price, Max",
    ),
    _incidental(
        "low",
        "number",
        "Low, Kurs min, Kurs minimalny, Low price, Lowest price, Min price, Minimum price, Min",
    ),
    _incidental("volume", "whole", "Volume, Wolumen, Wolumen obrotu, Trading volume"),
    _incidental("turnover", "number", "Turnover, Obrót, Obroty, Wartość obrotu, Turnover value"),
)
