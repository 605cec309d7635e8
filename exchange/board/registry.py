"""The procedures that the installed apps declare."""

from functools import cache

from django.core.exceptions import ImproperlyConfigured

from exchange.board.procedure import Procedure
from exchange.discovery import discover


@cache
def procedures() -> dict[str, Procedure]:
    """Every procedure, by key."""
    found: dict[str, Procedure] = {}
    for module in discover("procedures"):
        for procedure in module.PROCEDURES:
            if found.setdefault(procedure.key, procedure) is not procedure:
                raise ImproperlyConfigured(f"Two procedures have the key {procedure.key!r}.")
    return found
