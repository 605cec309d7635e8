"""The demo members' trades, notes and invoices."""


def seed() -> None:
    """Add whatever is missing."""
