"""The figures of a few classes, for prices near 50 and the least liquid tick band."""

from dataclasses import dataclass, replace
from decimal import Decimal

TICKS = (
    *(Decimal(tenths) / 10 for tenths in range(200, 500, 2)),
    *(Decimal(tenths) / 10 for tenths in range(500, 1000, 5)),
    *(Decimal(whole) for whole in range(100, 120)),
)
DEBT_TICKS = tuple(Decimal(halves) / 2 for halves in range(20, 240))

# From this time: the phase, and the auction that leads into it.
CONTINUOUS = (
    ("08:30", "opening_call", None),
    ("09:00", "continuous", "opening"),
    ("16:50", "closing_call", None),
    ("17:00", "trading_at_last", "closing"),
    ("17:05", "closed", None),
)
DEBT = (*CONTINUOUS[:3], ("17:00", "opening_call", "closing"), CONTINUOUS[4])
TWO_AUCTIONS = (
    ("08:30", "opening_call", None),
    ("11:00", "trading_at_last", "single"),
    ("11:30", "opening_call", None),
    ("15:00", "trading_at_last", "single"),
    ("15:30", "opening_call", None),
    ("17:05", "closed", None),
)
WATS = (CONTINUOUS[0], ("09:05", "continuous", "opening"), CONTINUOUS[4])


@dataclass(frozen=True)
class Class:
    key: str
    schedule: tuple
    static: int
    max_value: int
    min_cross: int
    dynamic: int | None = None
    expansion: Decimal = Decimal(1)
    dynamic_method: str | None = None
    """The letter of § 66."""
    par: int | None = None
    """Debt has one, and its collars are in points."""
    max_volume: int = 2_000_000
    wats: bool = False
    amendments: tuple = ()

    @property
    def ticks(self):
        return DEBT_TICKS if self.par else TICKS

    def value(self, qty, price):
        return qty * price * self.par / 100 if self.par else qty * price

    def around(self, reference, width):
        reach = width if self.par else reference * width / 100
        inside = [tick for tick in self.ticks if abs(tick - reference) <= reach]
        return inside[0], inside[-1]

    def nearest_tick(self, price):
        return min(self.ticks, key=lambda tick: (abs(tick - price), -tick))


SHARES = Class("main.shares", CONTINUOUS, 10, 500_000, 30_000, 6, Decimal("1.5"), "b")
CLASSES = {
    "shares": SHARES,
    "wig20": Class("main.wig20", CONTINUOUS, 10, 1_000_000, 30_000, 3, Decimal(2), "c"),
    "halt_and_hold": replace(
        SHARES, dynamic_method="a", amendments=(("on_dynamic_breach", "halt_and_hold"),)
    ),
    "debt": Class("main.debt", DEBT, 15, 250_000, 30_000, 6, Decimal(2), "b", 100, 500),
    "newconnect": Class("newconnect.shares", CONTINUOUS, 20, 100_000, 10_000),
    "two_auctions": Class("main.shares.two_auctions", TWO_AUCTIONS, 10, 500_000, 30_000),
    "globalconnect": Class(
        "globalconnect.shares",
        WATS,
        20,
        10_000_000,
        10_000,
        max_volume=100_000,
        wats=True,
        amendments=(("random_opening_seconds", 0),),
    ),
}
