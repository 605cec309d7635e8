"""The demo members' applications, clients and market makers."""


def seed() -> None:
    """Add whatever is missing."""
