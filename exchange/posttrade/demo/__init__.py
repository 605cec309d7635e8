"""The demo members' trades, notes and invoices."""

from exchange.posttrade.demo import fees, special, trades


def seed() -> None:
    """Add whatever is missing."""
    trades.seed()
    special.seed()
    fees.seed()
