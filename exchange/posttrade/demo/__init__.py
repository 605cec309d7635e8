"""The demo members' trades, notes and invoices."""

from exchange.posttrade.demo import fees, special, surveillance, trades


def seed() -> None:
    """Add whatever is missing."""
    trades.seed()
    special.seed()
    surveillance.seed()
    fees.seed()
