"""What the watch carries from one run to the next. A new field goes last, with a default."""

from datetime import date
from typing import Final, Literal

from msgspec import Struct

from exchange.posttrade.surveillance.evidence import Line
from exchange.rulebook.vocabulary import Account, Phase, Side

POOLED_CODES: Final = {1: "AGGR", 2: "PNAL"}
"""Client codes that name nobody: an aggregated order, and one that awaits allocation."""
_MARKET_MAKING: Final = ("market_maker", "issuer_market_maker")


class LiveOrder(Struct, array_like=True, gc=False):
    number: int
    symbol: str
    member: str
    side: Side
    account: Account
    client_code: int | None
    limit: int | None
    open: int
    entered_ms: int
    """When the member entered it, or last changed it."""
    executed_on: date | None = None

    @property
    def is_market_making(self) -> bool:
        return self.account in _MARKET_MAKING

    @property
    def party(self) -> str:
        """Whose order it is within the member, as far as it says."""
        for_client = self.account in ("client", "matched_principal")
        return f"client {self.client_code}" if for_client else "member"

    @property
    def names_its_party(self) -> bool:
        return self.party == "member" or self.client_code not in (None, *POOLED_CODES)

    def line(
        self,
        at_ms: int,
        act: Literal["entered", "traded", "cancelled"],
        qty: int,
        price: int | None,
        trade: int | None = None,
    ) -> Line:
        who = (self.number, self.account, self.client_code)
        return Line(at_ms, act, self.side, qty, price, *who, trade)


class Suspicion(Struct, array_like=True):
    """Orders that stood against their party's own trades, and are now watched for cancellation."""

    until_ms: int = 0
    layers: dict[int, Line] = {}
    trades: list[Line] = []
    cancellations: list[Line] = []


class Session(Struct, array_like=True):
    phase: Phase = "closed"
    reference: int = 0
    class_key: str = ""
    continuous_until_ms: int = 0
    """When the day's continuous trading last ended, if it has."""
    interrupted: bool = False
    """Whether the regulator has heard of a stop in trading, and not yet of its end."""


class Memory(Struct, array_like=True):
    orders: dict[int, LiveOrder] = {}
    """By number, in the order of `entered_ms`."""
    sessions: dict[str, Session] = {}
    suspicions: dict[str, Suspicion] = {}
