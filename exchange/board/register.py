"""The public register. It lists every number, so that anybody can see that none is missing."""

import re

from django.db.models import Q, QuerySet

from exchange.accounts.models import User
from exchange.board import access
from exchange.board.models import PublicNotice, Resolution

MAX_WORDS = 10
_NUMBER = re.compile(r"([0-9]{1,6})/([0-9]{4})")


def resolutions(words: str = "", year: int | None = None) -> QuerySet[Resolution]:
    """Search by number or by words. Words match public text only, or a search would leak."""
    found = Resolution.objects.filter(serial__isnull=False).select_related("case")
    if year:
        found = found.filter(year=year)
    for word in words.split()[:MAX_WORDS]:
        if number := _NUMBER.fullmatch(word):
            found = found.filter(serial=number[1], year=number[2])
        elif word.lower() != "resolution":
            found = found.filter(_contains(word, "title", "text", "basis"), public=True)
    return found.order_by("-year", "-serial")


def resolutions_for(user: object) -> QuerySet[Resolution]:
    """The register, and the unnumbered decisions in the cases that somebody may read."""
    known = Q(serial__isnull=False)
    if isinstance(user, User):
        known |= Q(case__in=access.cases_for(user))
    return Resolution.objects.filter(known).select_related("case__organisation")


def public_notices(words: str = "") -> QuerySet[PublicNotice]:
    found = PublicNotice.objects.select_related("resolution")
    for word in words.split()[:MAX_WORDS]:
        found = found.filter(_contains(word, "title", "body", "subject"))
    return found


def _contains(word: str, *fields: str) -> Q:
    # SQLite's LIKE ignores case in ASCII only, but its regular expressions know Polish letters.
    lookup, pattern = ("icontains", word) if word.isascii() else ("iregex", re.escape(word))
    return Q(*((f"{field}__{lookup}", pattern) for field in fields), _connector=Q.OR)
