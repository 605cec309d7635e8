"""What billing needs to know from this app, found by this module's name."""

from listings.for_issuers import average_rate

__all__ = ["average_rate"]
