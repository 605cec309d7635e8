"""The procedures that the installed apps declare."""

from collections.abc import Iterable
from functools import cache

from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext as _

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


def by_topic(chosen: Iterable[Procedure]) -> dict[str, list[Procedure]]:
    """Procedures under the headings that apps give, as `TOPICS`, to the packages that hold them."""
    topics = [
        topic for app in discover("procedures") for topic in getattr(app, "TOPICS", {}).items()
    ]
    groups: dict[str, list[Procedure]] = {str(title): [] for _package, title in topics}
    for procedure in chosen:
        module = type(procedure).__module__
        titles = (str(title) for package, title in topics if module.startswith(package))
        groups.setdefault(next(titles, _("Other")), []).append(procedure)
    return {title: found for title, found in groups.items() if found}
