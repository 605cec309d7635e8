"""The days that an issuer fixes for a year's periodic reports (BondSpot Rules Annex 3 § 19)."""

from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Organisation
from exchange.board.answers import Answers
from exchange.board.questions import Fact, Finding
from exchange.rulebook import business_calendar
from exchange.web.forms import DateField
from issuers.models import Duty, IssuerType, Profile, Report
from issuers.reports import periodic
from issuers.reports.catalogue import TIMETABLE
from issuers.reports.kinds import Kind, annex
from issuers.reports.planning import NOTICE
from issuers.reports.years import FinancialYear


def entries(issuer: Organisation, year: FinancialYear) -> QuerySet[Duty]:
    """The periodic reports that fall due in a year, and are neither published nor overdue."""
    return Duty.objects.open().filter(
        issuer=issuer,
        kind_key__in=[kind.key for kind in periodic.KINDS],
        due_on__gt=year.end_of_month(0),
        due_on__range=(clock.today(), year.end_of_month(12)),
    )


def is_announced(issuer: Organisation, year: FinancialYear) -> bool:
    published = Report.objects.filter(issuer=issuer, kind_key=TIMETABLE.key)
    return published.filter(period_end=year.end_of_month(12)).exists()


def questions(issuer: Organisation, year: FinancialYear) -> Iterator[Fact]:
    for duty in entries(issuer, year):
        hint = _("A business day, no later than %s.") % localize(duty.due_on)
        field = DateField(initial=duty.announced_for)
        yield Fact(duty.kind_key, duty.title, field, duty.source, help=hint)


def findings(issuer: Organisation, year: FinancialYear, answers: Answers) -> Iterator[Finding]:
    duties = list(entries(issuer, year))
    if duties and all(_is_kept(duty, answers) for duty in duties):
        yield Finding("unchanged", _("At least one day changes"), False, annex("19(2)"))
    if not duties and not _is_owed(issuer, year):
        title = _("A periodic report is still to come in that year")
        yield Finding("empty", title, False, TIMETABLE.source)
    for duty in duties:
        if (day := answers[duty.kind_key]) and (fault := _fault(duty, day, answers)):
            title = _("%s has a permitted day") % duty.title
            yield Finding("timetable", title, False, fault[1], figure=fault[0])


def late_changes(issuer: Organisation, year: FinancialYear, answers: Answers) -> Iterator[str]:
    for duty in entries(issuer, year):
        old, new = duty.announced_for, answers[duty.kind_key]
        if old and new and new > old and clock.today() > old - NOTICE:
            message = _("%(report)s could be postponed only until %(day)s (%(source)s).")
            yield message % {
                "report": duty,
                "day": localize(old - NOTICE),
                "source": annex("19(2)"),
            }


def departures(profile: Profile, kind: Kind, period_end: date, day: date) -> Iterator[str]:
    """How publishing a periodic report on `day` departs from the timetable or the due order."""
    owed = Duty.objects.open().filter(issuer=profile.pk, period_end=period_end)
    duties = {duty.kind_key: duty for duty in owed}
    if (duty := duties.get(kind.key)) is None:
        return
    if duty.announced_for and duty.announced_for != day:
        message = _("The timetable names %(day)s. Another day needs two days' notice (%(source)s).")
        yield message % {"day": localize(duty.announced_for), "source": annex("19(2)")}
    elif not duty.announced_for and profile.issuer_type != IssuerType.MUNICIPALITY:
        yield _("No timetable has named a day for this report (%s).") % annex("19(1)")
    for other in duties.values():
        if other.kind.not_after == kind.key and other.day > day:
            message = _("%(report)s may not come later than this one (%(source)s).")
            yield message % {"report": other, "source": other.source}


def announce(issuer: Organisation, year: FinancialYear, answers: Answers) -> None:
    for duty in entries(issuer, year):
        if answers[duty.kind_key]:
            duty.announced_for = answers[duty.kind_key]
            duty.save()


def _is_owed(issuer: Organisation, year: FinancialYear) -> bool:
    owed = Duty.objects.open().filter(issuer=issuer, kind_key=TIMETABLE.key)
    return owed.filter(period_end=year.end_of_month(12)).exists()


def _is_kept(duty: Duty, answers: Answers) -> bool:
    return duty.announced_for is not None and duty.announced_for == answers[duty.kind_key]


def _fault(duty: Duty, day: date, answers: Answers) -> tuple[str, str] | None:
    """What is wrong with a day, and the rule that says so."""
    earliest = min(clock.today() + NOTICE, duty.due_on)
    if (other := answers[duty.kind.not_after]) and day > other:
        return _("It may not come later than the issuer's own report"), duty.source
    if _is_kept(duty, answers):
        return None
    if day > duty.due_on:
        return _("The last day is %s") % localize(duty.due_on), duty.source
    if duty.period_end and day <= duty.period_end:
        return _("Its period lasts until %s") % localize(duty.period_end), duty.kind.source
    if day < earliest:
        return _("The earliest day is %s") % localize(earliest), annex("19(2)")
    if not business_calendar().is_open(day):
        return _("%s is a day off") % localize(day), annex("19(1)")
    return None
