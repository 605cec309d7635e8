"""The demo issuers' reports, interest tables and corporate actions."""


def seed() -> None:
    """Add whatever is missing."""
