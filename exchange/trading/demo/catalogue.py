"""The demo's fictional instruments, and the firms whose bots trade them."""

from typing import Final, NamedTuple

from stdnum import isin

BOT_FIRMS: Final = {
    "AUTO": "Automaton Capital S.A.",
    "CLCK": "Clockwork Trading S.A.",
    "ROBO": "Robot Brokers S.A.",
}
"""Their names, by member code."""
CLIENT_CODES: Final = range(1_000, 1_020)
"""The short codes of each one's clients."""


class Specimen(NamedTuple):
    symbol: str
    name: str
    class_key: str
    reference: str
    lot: int
    """The smallest size in a bot's ladder. Its trades are from a tenth of this up."""
    volatility: float
    """The standard deviation of a day's return."""
    activity: int
    """Its weight when the bots choose where to act next."""
    issued: int = 100_000_000
    band: int = 6
    currency: str = "PLN"
    par: int | None = None
    issuer: str | None = None
    """The label of a demo organisation."""
    country: str = "PL"
    market_maker: str | None = None
    obligatory_unit: int | None = None
    parcel: int = 1
    """The bots' quantities are multiples of this."""
    sessions: int = 130
    """The length of its history."""

    @property
    def isin(self) -> str:
        """Symbols that differ only after a dot are one security on two markets."""
        return fictional_isin(self.symbol.partition(".")[0], self.country)


def fictional_isin(label: str, country: str = "PL") -> str:
    """An ISIN with a good check digit."""
    body = f"{country}{label.upper():0<9.9}"
    return f"{body}{isin.calc_check_digit(body)}"


# fmt: off
SPECIMENS: Final = (
    Specimen("DEMO", "Demo Holdings S.A.", "main.shares", "60.00", 200, 0.016, 10),
    Specimen("FABLEBANK", "Fable Bank S.A.", "main.wig20", "142.50", 300, 0.015, 8,
             issued=260_000_000, band=5),
    Specimen("MYTHMINE", "Mythical Mining S.A.", "main.wig20", "87.34", 400, 0.021, 8,
             issued=200_000_000, band=5),
    Specimen("FICTFOOD", "Fictional Foods S.A.", "main.mwig40", "34.80", 300, 0.018, 5,
             issued=48_000_000, band=4, issuer="issuer_a"),
    Specimen("DAYDREAM", "Daydream Games S.A.", "main.shares", "12.46", 500, 0.028, 4,
             issued=21_000_000, band=3),
    Specimen("DAYDREAMPP", "Daydream Games S.A., pre-emptive rights", "main.rights", "1.24",
             2_000, 0.05, 2, issued=21_000_000, band=3, sessions=4),
    Specimen("TALLTALE", "Tall Tale Textiles S.A.", "main.shares.two_auctions", "7.35", 200,
             0.02, 1, issued=6_500_000, band=1),
    Specimen("ETFUNREAL", "Unreal Index ETF", "main.etf", "248.60", 80, 0.011, 3,
             issued=4_000_000),
    Specimen("NWH0735", "Treasury of Nowhere 5% July 2035", "main.debt", "98.45", 40, 0.003, 2,
             issued=20_000_000, par=1_000),
    Specimen("MAKEBELIEVE", "Make-Believe Energy S.A.", "newconnect.shares", "4.62", 800, 0.034,
             4, issued=18_000_000, band=2, issuer="issuer_b"),
    Specimen("PIPEDREAM", "Pipe Dream Biotech S.A.", "newconnect.shares", "0.845", 4_000, 0.045,
             3, issued=64_000_000, band=2),
    Specimen("FFD0631", "Fictional Foods 7.2% June 2031", "catalyst.debt", "101.20", 100, 0.002,
             2, issued=750_000, par=100, issuer="issuer_a"),
    Specimen("MBE0332", "Make-Believe Energy 5.5% March 2032", "catalyst.debt", "99.35", 15,
             0.003, 2, issued=20_000, currency="EUR", par=1_000, issuer="issuer_b"),
    Specimen("UTO1133", "City of Utopia 6.1% November 2033", "catalyst.debt", "100.60", 30,
             0.0015, 1, issued=120_000, par=1_000),
    Specimen("ATLANTISSEA", "Atlantis Seaways SE", "globalconnect.shares", "412.80", 25, 0.017,
             3, issued=540_000_000, band=4, country="LU"),
    Specimen("ETFNEVER", "Neverland World ETF", "globalconnect.etf", "96.14", 120, 0.009, 2,
             issued=35_000_000, country="IE"),
    Specimen("NWH0735.BS", "Treasury of Nowhere 5% July 2035", "bondspot.debt", "98.45", 1_000,
             0.003, 2, issued=20_000_000, par=1_000, market_maker="AUTO", obligatory_unit=1_000,
             parcel=100),
    Specimen("FBL0930", "Fable Bank 6.4% September 2030", "bondspot.debt", "102.15", 10, 0.002,
             1, issued=5_000, par=100_000, market_maker="CLCK", obligatory_unit=5),
)
# fmt: on
