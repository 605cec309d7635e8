"""Every kind of report, by key."""

from typing import Final

from issuers.reports import current, periodic

KINDS: Final = {kind.key: kind for kind in (*periodic.KINDS, *current.KINDS)}
TIMETABLE: Final = KINDS["timetable"]
