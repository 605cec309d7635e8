"""The rulebooks' closed lists. Their values appear as they are in the journal and the API."""

from typing import Literal

Side = Literal["buy", "sell"]
OrderType = Literal["limit", "market", "market_to_limit", "stop_limit", "stop_loss", "peg"]
Validity = Literal["day", "gtd", "gtc", "gtt", "vfa", "vfc", "fak", "fok"]
Condition = Literal["min_qty", "display", "all_or_none"]
Account = Literal["client", "own", "matched_principal", "market_maker", "issuer_market_maker"]
Phase = Literal[
    "closed",
    "opening_call",
    "continuous",
    "closing_call",
    "trading_at_last",
    "halted",
    "suspended",
    "market_maker_call",
]
Auction = Literal["opening", "closing", "single_price"]
Kind = Literal[
    "shares", "rights_to_shares", "pre_emptive_rights", "debt", "certificates", "etf", "etc_etn"
]
System = Literal["continuous", "two_auctions", "one_auction"]
BreachMethod = Literal["halt_and_hold", "halt_and_keep", "hold_remainder"]
"""Whether an order that would trade outside a collar halts trading, and whether its remainder is
held for confirmation or kept in the book (Detailed Rules IV § 60, § 66)."""
SuspensionEntry = Literal["open", "cancel_only", "closed"]
"""What members may do with orders during a suspension."""


def gettext_noop(text: str) -> str:
    """Mark text for `makemessages`. It is translated when it is shown."""
    return text
