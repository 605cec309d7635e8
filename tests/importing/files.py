"""Small files in the shapes of the exchange's own, about firms that do not exist."""

from stdnum import isin as isins

from exchange.trading.importing.planning import Source
from tests.tables import saving


def isin(label):
    stem = f"PLFIKC{label:0>5}"
    return stem + isins.calc_check_digit(stem)


POLISH = "Data;Nazwa;ISIN;Waluta;Kurs otwarcia;Kurs max;Kurs min;Kurs zamknięcia;Zmiana;Wolumen;"
POLISH += "Liczba Transakcji;Obrót;Liczba otwartych pozycji;Wartość pozycji;Cena nominalna"
ENGLISH = "Date;Name;ISIN;Currency;Opening price;Maximum price;Minimum price;Closing price;Change;"
ENGLISH += "Volume;Number of trades;Turnover;Open interest;Value of open interest;Nominal price"


def share(name, label, prices, volume=0, turnover=0, day="2026-03-02"):
    """`prices` are the opening, highest, lowest and closing ones."""
    return [day, name, isin(label), "PLN", *prices, 0, volume, 0, turnover, 0, 0, 0]


def archive(*shares, headings=POLISH):
    return [
        headings.split(";"),
        *(
            shares
            or (
                share("FIKCJA", 1, (20.5, 21.0, 20.0, 20.75), volume=3000, turnover=61.8),
                share("UŚPIONA", 2, (0, 0, 0, 0.415)),
                share("ZMYSLONE.PL", 3, (1500.0, 1500.0, 1500.0, 1500.0), 2, 3.0),
                share("FABLE-REGS", 4, (0, 0, 0, 7.0)),
            )
        ),
    ]


def bond(name, label, market, close, par=1000, currency="PLN", system="C", maturity="2040.01.15"):
    return [maturity, 1.5, par, market, system, isin(label), name, "/P", currency, close, 90, "---"]


BULLETIN_HEADER = """
Obligacje / Bonds
;;;;;;;;;Kurs ;Kurs;Kurs
Data;Odsetki;Cena;;System;;;;Waluta;zamknięcia;odniesienia;średni
wykupu;skumulowane;nominalna;Rynek;notowań;Kod ISIN;Nazwa;;notowania;(%);(%);(%)
Maturity;Accrued;Nominal;Market;Trading;ISIN code;Security;;Trading;Closing;Reference;Average
;interest;value;;system;;name;;currency;price;price ;price
;;;;;;;;;(%);(%);(%)"""


def bulletin():
    return {
        "statystyka": [["Statystyka sesji"], ["Instrumenty", "Wolumen"], ["GPW RR", 12]],
        "instrumenty": [
            *(line.split(";") for line in BULLETIN_HEADER.split("\n")),
            ["Obligacje korporacyjne/Corporate bonds"],
            bond("FIK0140", 11, "BS ASO", 99.1234, par=10000),
            bond("FIK0140", 11, "GPW ASO", 99.5, par=10000),
            bond("BAJ0120", 12, "GPW ASO", 101, par=50, system="F", maturity="2020.01.15"),
            [],
            ["Obligacje komunalne/Municipal bonds"],
            bond("MIT0140", 13, "GPW RR", 87.25, par=333.34, currency="EUR"),
            bond("MIT0140", 13, "BS RR", 87, par=333.34, currency="EUR"),
        ],
        "transakcje pozasesyjne": [
            ["Kod ISIN", "Nazwa", "Rynek", "Cena", "Wolumen"],
            [isin(13), "MIT0140", "GPW RR", 291.4, 500],
        ],
    }


def csv(rows, **options):
    return Source("list.csv", saving.delimited(rows), **options)


def plain(*rows, headings="name,isin,reference", **options):
    """Rows as text, where {1} stands for the first fictional ISIN."""
    text = "\n".join([headings, *rows]).format(*map(isin, range(10)))
    return Source("list.csv", text.encode(), **options)
