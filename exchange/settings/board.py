"""How the Board decides. The rulebooks leave this to its by-laws, so the defaults are assumed."""

import os
from fractions import Fraction

from django.core.exceptions import ImproperlyConfigured

try:
    # How many members must vote or abstain.
    BOARD_QUORUM = int(os.environ.get("RYNEK_BOARD_QUORUM") or "2")
    # A draft needs more than this share of the members who have not stepped aside; 1 means all.
    BOARD_MAJORITY = Fraction(os.environ.get("RYNEK_BOARD_MAJORITY") or "1/2")
    if BOARD_QUORUM < 1 or not Fraction(1, 2) <= BOARD_MAJORITY <= 1:
        raise ValueError
except (ValueError, ZeroDivisionError):
    raise ImproperlyConfigured(
        "RYNEK_BOARD_QUORUM must be a whole number from 1, "
        "and RYNEK_BOARD_MAJORITY a fraction from 1/2 to 1."
    ) from None

# Where the notices owed to the supervisory authority are also e-mailed, if anywhere.
SUPERVISOR_EMAIL = os.environ.get("RYNEK_SUPERVISOR_EMAIL", "")

TRADING_CALENDAR = "exchange.trading.rules.calendar"
