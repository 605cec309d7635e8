"""The paragraph under which the chair acts. Where a rulebook is silent, the ATS's is used."""

from typing import Final

from exchange import rulebook
from exchange.engine import commands
from exchange.engine.views import Oversight

TIMETABLE: Final = "ATS Trading Rules § 6(2)-(3)"
BOARD_SUSPENSION: Final = "ATS Trading Rules § 5(2), § 6(2)"
ORDERS_ALWAYS_CANCELLED: Final = {"bondspot": "BondSpot Rules Annex 2 § 13(2)"}
"""The markets whose rules leave no choice about the book in a suspension."""
WIDEST_COLLARS: Final = {"bondspot": (15, "BondSpot Rules Annex 2 § 17(1)")}
"""The markets whose rules bound the chair's collars, in points from the reference price."""

_ATS: Final = {
    "suspension": "ATS Trading Rules § 6(2)-(3), § 25(11)",
    "collars": "ATS Trading Rules § 51(4)",
    "single_price_collars": "ATS Trading Rules § 63(4)",
    "halting": "ATS Trading Rules § 60-61",
    "auction_halting": "ATS Trading Rules § 59",
    "single_price_halting": "ATS Trading Rules § 68",
}
_OWN: Final = {
    "main": {
        "halting": "Detailed Rules IV § 60-61",
        "auction_halting": "Detailed Rules IV § 59",
        "single_price_halting": "Detailed Rules IV § 56",
        "dynamic_halting": "Detailed Rules IV § 66-68",
        "dynamic_auction_halting": "Detailed Rules IV § 65",
    },
    "globalconnect": {
        "suspension": "GlobalConnect Rules § 21(12)",
        "halting": "GlobalConnect Rules § 62",
        "auction_halting": "GlobalConnect Rules § 62",
    },
    "bondspot": {
        "suspension": "BondSpot Rules § 13, § 15",
        "collars": "BondSpot Rules Annex 2 § 15, § 17",
        "halting": "BondSpot Rules Annex 2 § 18",
        "auction_halting": "BondSpot Rules Annex 2 § 18",
    },
}


def for_command(command: commands.ChairAction, oversight: Oversight) -> str:
    match command:
        case commands.Postpone():
            return TIMETABLE
        case commands.Suspend():
            return _cite("suspension", oversight)
        case commands.SetCollars() | commands.SetReference():
            continuous = rulebook.load().classes[oversight.class_key].system == "continuous"
            return _cite("collars" if continuous else "single_price_collars", oversight)
    return for_interruption(oversight)


def for_interruption(oversight: Oversight) -> str:
    """The paragraph that governs the present halting or suspension, and how it ends."""
    if oversight.cause == "suspension":
        return oversight.embargo or _cite("suspension", oversight)
    if oversight.pending_auction == "single_price":
        return _cite("single_price_halting", oversight)
    subject = "auction_halting" if oversight.pending_auction else "halting"
    dynamic = _OWN.get(oversight.market, {}).get(f"dynamic_{subject}")
    return dynamic if dynamic and oversight.cause == "dynamic_breach" else _cite(subject, oversight)


def _cite(subject: str, oversight: Oversight) -> str:
    return _OWN.get(oversight.market, {}).get(subject, _ATS[subject])
