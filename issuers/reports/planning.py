"""Which reports each issuer owes and by when, kept in step with its listings and its profile."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Any, Final

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import access, audit
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.rulebook import business_calendar
from exchange.sweeping import by_itself
from exchange.trading.models import Instrument
from issuers.models import Duty, IssuerType, Profile, Report
from issuers.reports import periodic
from issuers.reports.catalogue import TIMETABLE
from issuers.reports.kinds import Kind, annex
from issuers.reports.years import FinancialYear

NOTICE: Final = timedelta(days=2)
"""How long before a periodic report its day must be known (Annex 3 § 19)."""
FACTS: Final = ("issuer_type", "last_month", "consolidates", "reports_for_parent", "any_hour")


def last_day(kind: Kind, period_end: date) -> date:
    """A periodic report's limit, moved to a business day (Annex 3 § 18(4)-(8))."""
    assert kind.limit is not None
    return business_calendar().on_or_after(kind.limit.after(period_end))


def title_of(kind: Kind, year: FinancialYear) -> str:
    return _("%(report)s for %(year)s") % {"report": kind.title, "year": year}


def refresh_all() -> None:
    """Plan again for each issuer whose listings have changed, or whose new year has begun."""
    listed = defaultdict(list)
    for instrument in Instrument.objects.exclude(issuer=None).select_related("issuer"):
        listed[instrument.issuer].append(instrument)
    profiles = Profile.objects.in_bulk()
    for issuer, instruments in listed.items():
        assert issuer is not None
        known = profiles.get(issuer.pk)
        if (
            known is None
            or known.planned_year != known.year().number
            or (known.since, known.until) != _span(known, instruments)
        ):
            with by_itself(issuer):
                refresh(issuer)


@transaction.atomic
def refresh(issuer: Organisation, today: date | None = None) -> Profile:
    """Add the duties now foreseen, and drop those that no longer apply.

    No duty is added after its last day, and none that was missed is dropped.
    """
    profile, today = Profile.locked(issuer), today or clock.today()
    profile.since, profile.until = _span(profile, Instrument.objects.filter(issuer=issuer))
    profile.planned_year = profile.year().number
    profile.save()
    wanted = {(duty.kind_key, duty.period_end): duty for duty in _foreseen(profile)}
    for duty in Duty.objects.filter(issuer=issuer, order=None):
        fresh = wanted.pop((duty.kind_key, duty.period_end), None)
        if duty.is_open and duty.due_on >= today:
            if fresh is None:
                duty.delete()
            elif today <= fresh.due_on != duty.due_on:
                duty.due_on = fresh.due_on
                duty.save()
    Duty.objects.bulk_create(_with_report(each) for each in wanted.values() if each.due_on >= today)
    return profile


@transaction.atomic
def classify(issuer: Organisation, by: User, **facts: Any) -> Profile:
    """Record what an issuer's duties follow from. It cannot excuse itself, so staff do this."""
    access.require_role(by, Role.LISTING_OFFICER)
    profile = Profile.locked(issuer)
    for name in facts.keys() & FACTS:
        setattr(profile, name, facts[name])
    if (profile.issuer_type == IssuerType.TREASURY) != (issuer.lei == settings.STATE_TREASURY_LEI):
        message = _("The State Treasury is known by its LEI, and nobody else has its exemption.")
        raise Refusal("invalid", message, "BondSpot Rules § 20(1)", field="issuer_type")
    if profile.issuer_type == IssuerType.MUNICIPALITY and profile.last_month != 12:
        message = _("A local authority's budget year ends in December.")
        raise Refusal("invalid", message, field="last_month")
    profile.save()
    summary = _("Changed the reporting profile of %s.") % issuer
    audit.record(by, "issuer.classified", summary, subject=issuer, organisation=issuer, **facts)
    return refresh(issuer)


def _span(profile: Profile, instruments: Iterable[Instrument]) -> tuple[date | None, date | None]:
    """From the first day here to the last instrument's last day (BondSpot Rules § 20(2))."""
    today = clock.today()
    spans = [
        (each.first_day or today, min(filter(None, (each.last_day, each.excluded_on, date.max))))
        for each in instruments
    ]
    if not spans:
        return None, None
    since, until = profile.since, max(last for _first, last in spans)
    starts = [first for first, last in spans if last >= today]
    had_left = profile.until is not None and profile.until < today
    if starts and (since is None or since > today or had_left):
        since = max(min(starts), today)
    return since, None if until == date.max else until


def _foreseen(profile: Profile) -> Iterator[Duty]:
    if profile.since is None:
        return
    kinds, years = periodic.owed(profile), [profile.year().plus(n) for n in (-1, 0, 1)]
    reports = [
        _duty(profile, kind, year, end, last_day(kind, end), kind.limit.source)
        for year in years
        for kind in kinds
        if kind.limit and (end := year.end_of_month(kind.covers_months)) >= profile.since
    ]
    reports = [each for each in reports if each.due_on <= (profile.until or date.max)]
    yield from reports
    if profile.issuer_type == IssuerType.MUNICIPALITY:
        return
    for year in years[1:]:
        if limits := [each.due_on for each in reports if each.due_on in year]:
            usual = year.end_of_month(1)
            due_on = usual if profile.since <= usual else min(limits) - NOTICE
            yield _duty(profile, TIMETABLE, year, year.end_of_month(12), due_on, annex("19(1)"))


def _duty(
    profile: Profile, kind: Kind, year: FinancialYear, end: date, due_on: date, source: str
) -> Duty:
    return Duty(
        issuer_id=profile.pk,
        kind_key=kind.key,
        title=title_of(kind, year),
        period_end=end,
        due_on=due_on,
        source=source,
    )


def _with_report(duty: Duty) -> Duty:
    published = Report.objects.filter(
        issuer=duty.issuer_id, kind_key=duty.kind_key, period_end=duty.period_end
    )
    if report := published.last():
        duty.report, duty.met_on = report, report.published_at.astimezone(clock.WARSAW).date()
    return duty
