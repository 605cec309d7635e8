"""The demo members' applications, clients and market makers."""

from members.demo import access, membership


def seed() -> None:
    """Add whatever is missing."""
    access.seed()
    membership.seed()
