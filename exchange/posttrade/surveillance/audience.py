"""Who takes part in surveillance. A member never learns of an alert from these pages."""

from typing import Final

from exchange.accounts.roles import MEMBER_ROLES, Role

ANALYSTS: Final = (Role.CHAIR, Role.LISTING_OFFICER)
"""They record the outcomes of alerts, and write to the regulator."""
READERS: Final = (*ANALYSTS, Role.BOARD_MEMBER, Role.REGULATOR)
RATIO_READERS: Final = (*READERS, *MEMBER_ROLES)
RECORD_READERS: Final = (*ANALYSTS, Role.REGULATOR)
"""Those who may read every member's long codes."""
