"""The demo issuers' reports, interest tables and corporate actions."""

from issuers.demo import actions, debt, reports


def seed() -> None:
    """Add whatever is missing."""
    reports.seed()
    debt.seed()
    actions.seed()
