"""How a bond stands with its interest tables, for lists and the home page."""

from dataclasses import dataclass
from datetime import date, datetime

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.rulebook import Calendar
from exchange.trading import rules
from exchange.trading.models import Instrument, InterestTable
from issuers.debt import deadlines


@dataclass(frozen=True)
class Standing:
    bond: Instrument
    due_at: datetime | None
    """For the next table, if one is owed."""
    resumes_on: date | None = None

    @property
    def is_late(self) -> bool:
        return self.due_at is not None and self.due_at <= clock.now()

    @property
    def status(self) -> str:
        if self.bond.pk is None:
            return _("First table needed") if self.due_at else _("Awaits its first day")
        if self.is_late:
            return _("Suspended: the table is late")
        if self.resumes_on:
            return _("Suspended: resumes on %s") % localize(self.resumes_on)
        return _("Up to date")

    @property
    def tone(self) -> str:
        if self.bond.pk is None:
            return "warn" if self.due_at else "info"
        return "bad" if self.is_late else "warn" if self.resumes_on else "good"


def of(bonds: list[Instrument]) -> list[Standing]:
    """Soonest deadline first. Select the bonds with their `table_duty`."""
    calendar = rules.calendar()
    awaited = [each.isin for each in bonds if each.pk is None]
    tables = InterestTable.objects.filter(isin__in=awaited)
    spans = list(tables.values_list("isin", "first_day", "last_day"))
    found = [_listed(b, calendar) if b.pk else _awaited(b, spans, calendar) for b in bonds]
    return sorted(found, key=lambda each: (each.due_at is None, each.due_at, each.bond.symbol))


def _listed(bond: Instrument, calendar: Calendar) -> Standing:
    duty = getattr(bond, "table_duty", None)
    if duty is None:
        return Standing(bond, None)
    if duty.resumes_at is None or duty.resumes_at <= clock.now():
        return Standing(bond, duty.due_at)
    day = duty.resumes_at.astimezone(clock.WARSAW).date()
    return Standing(bond, duty.due_at, calendar.on_or_after(day))


def _awaited(bond: Instrument, spans: list[tuple[str, date, date]], calendar: Calendar) -> Standing:
    day = deadlines.first_settlement(bond, calendar)
    covered = any(isin == bond.isin and first <= day <= last for isin, first, last in spans)
    return Standing(bond, None if covered else deadlines.first_table_due(bond, calendar))
