"""The demo members' applications, clients and market makers."""

from members.demo import access


def seed() -> None:
    """Add whatever is missing."""
    access.seed()
