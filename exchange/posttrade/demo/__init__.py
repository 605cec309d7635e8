"""The demo members' trades, notes and invoices."""

from exchange.posttrade.demo import trades


def seed() -> None:
    """Add whatever is missing."""
    trades.seed()
