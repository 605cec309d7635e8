"""A draft's form: what it asks, what stops its release, and what would be a breach."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from functools import partial
from typing import Any, Final

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import sheets
from exchange.board.answers import Answers
from exchange.board.models import Case
from exchange.board.notices import as_title
from exchange.board.questions import Fact, Finding, Item
from exchange.board.sheets import Sheet
from exchange.trading.models import Instrument
from issuers.models import Draft, Duty, IssuerType, Profile, Report
from issuers.reports import kinds, periodic, planning, timetable
from issuers.reports.catalogue import KINDS
from issuers.reports.kinds import Family, Kind, annex
from issuers.reports.years import FinancialYear

MAX_ENCLOSURES: Final = 10
_YEARS_BACK: Final = 3


def kinds_for(profile: Profile) -> list[Kind]:
    """The kinds that an issuer can publish today."""
    if not Instrument.objects.filter(issuer=profile.pk).exists():
        # It is due by the day of the application for introduction (Annex 3 § 18(2)).
        return [KINDS["subscription"]]
    open_duties = Duty.objects.open().filter(issuer=profile.pk)
    keys = {*open_duties.values_list("kind_key", flat=True)}
    if profile.issuer_type == IssuerType.FOREIGN:
        keys |= {"half_year", "group_half_year", "annual", "group_annual"}
    elif owed := periodic.owed(profile):
        keys |= {"timetable", *(kind.key for kind in owed)}
    return [kind for kind in KINDS.values() if kind.family is Family.CURRENT or kind.key in keys]


def fill(draft: Draft, unsaved: Mapping[str, Any] = {}) -> Sheet:
    profile = Profile.of(draft.issuer)
    ask = partial(_questions, draft, profile)
    sheet = sheets.fill(
        ask, Case(organisation=draft.issuer), draft.typed | dict(unsaved), draft.documents
    )
    sheet.findings = list(_findings(draft, profile, sheet.answers))
    return sheet


def describe(draft: Draft, answers: Answers) -> tuple[str, date | None]:
    """The report's title, and the end of the period that it is about."""
    if earlier := draft.corrects:
        about = {"number": earlier.number, "title": answers["subject"] or _original(earlier).title}
        return as_title(_("Correction of %(number)s: %(title)s") % about), earlier.period_end
    kind, year = draft.kind, _year(Profile.of(draft.issuer), answers)
    if year is None:
        return as_title(answers["subject"] or kind.title), None
    if kind.family is Family.TIMETABLE and timetable.is_announced(draft.issuer, year):
        return _("Change to the timetable for %s") % year, year.end_of_month(12)
    return planning.title_of(kind, year), year.end_of_month(kind.covers_months or 12)


def breaches(draft: Draft, answers: Answers, day: date) -> Iterator[str]:
    """How publishing on `day` departs from the rules. News is never held back for that."""
    kind, profile = draft.kind, Profile.of(draft.issuer)
    year = _year(profile, answers)
    if draft.corrects:
        return
    if year and kind.is_periodic:
        yield from timetable.departures(profile, kind, year.end_of_month(kind.covers_months), day)
    elif year:
        yield from timetable.late_changes(draft.issuer, year, answers)
    elif kind.limit and answers["day"]:
        # Unlike those of periodic reports, these limits do not move to a business day.
        last_day = answers["day"] + timedelta(days=kind.limit.count)
        if day > last_day:
            yield _("This report was due by %(day)s (%(source)s).") % {
                "day": localize(last_day),
                "source": kind.limit.source,
            }


def _questions(draft: Draft, profile: Profile, answers: Answers) -> Iterator[Item]:
    kind = draft.kind
    if draft.corrects:
        yield kinds.text("correction", _("What is corrected, and why"))
    elif kind.family is Family.ORDERED:
        orders = Duty.objects.open().filter(issuer=draft.issuer, kind_key=kind.key)
        yield Fact("duty", _("The order that it answers"), forms.ModelChoiceField(orders))
    elif kind.family is not Family.CURRENT:
        yield _year_question(kind, profile)
    if kind.is_periodic:
        yield kinds.text("text", _("Summary"), required=False)
        yield from periodic.parts(kind, profile, answers)
    elif kind.family is Family.TIMETABLE:
        if year := _year(profile, answers):
            yield from timetable.questions(draft.issuer, year)
        yield kinds.text("text", _("Remarks"), required=False)
    else:
        yield kinds.line("subject", _("Subject"))
        yield kinds.text("text", _("Text of the report"))
        yield from kind.parts
    for number in range(1, MAX_ENCLOSURES + 1):
        key = f"enclosure_{number}"
        if key in draft.files or number == 1 or f"enclosure_{number - 1}" in draft.files:
            yield kinds.file(key, _("Enclosure %d") % number, required=False)


def _year_question(kind: Kind, profile: Profile) -> Fact:
    current = profile.year()
    if kind.is_periodic:
        recent = (current.plus(-back) for back in range(_YEARS_BACK + 1))
        years = [each for each in recent if each.end_of_month(kind.covers_months) < clock.today()]
    else:
        years = [current, current.plus(1)]
    choices = [(each.number, str(each)) for each in years]
    field = forms.TypedChoiceField(choices=choices, coerce=int, initial=years[0].number)
    return Fact("year", _("Financial year"), field)


def _year(profile: Profile, answers: Answers) -> FinancialYear | None:
    return FinancialYear(answers["year"], profile.last_month) if answers["year"] else None


def _findings(draft: Draft, profile: Profile, answers: Answers) -> Iterator[Finding]:
    kind, year = draft.kind, _year(profile, answers)
    if year and kind.is_periodic:
        same = {
            "issuer": draft.issuer,
            "kind_key": kind.key,
            "period_end": year.end_of_month(kind.covers_months),
        }
        waiting = Draft.objects.filter(**same).exclude(release_at=None).exclude(pk=draft.pk)
        if Report.objects.filter(**same).exists() or waiting.exists():
            hint = _("Correct the published report, or call back the scheduled one")
            title = _("It is the first such report for the period")
            yield Finding("duplicate", title, False, kind.source, figure=hint)
    elif year:
        yield from timetable.findings(draft.issuer, year, answers)
    elif answers["day"] and answers["day"] > clock.today():
        yield Finding("future", _("The event has taken place"), False, annex("18(1)"))


def _original(report: Report) -> Report:
    while report.corrects:
        report = report.corrects
    return report
