"""A sponsored client's order ids, which live among its member's as `CODE~ID`.

The member sees the long form. The client sends and sees only `ID`, so it can neither collide with
another's id nor name an order that is not its own.
"""

import re
from typing import Final

_PREFIX: Final = re.compile(r"[0-9]{1,10}~")


def prefix_for(client: str) -> str:
    """Empty for the member itself."""
    return f"{client}~" if client else ""


def prefix_of(order_id: str) -> str:
    """Empty for one of the member's own ids."""
    found = _PREFIX.match(order_id)
    return found[0] if found else ""
