"""The demo issuers' reports, interest tables and corporate actions."""

from issuers.demo import actions, debt


def seed() -> None:
    """Add whatever is missing."""
    debt.seed()
    actions.seed()
