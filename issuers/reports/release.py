"""Publishing a draft: at once, at the next permitted hour, or out of hours with a reason."""

from datetime import datetime, timedelta
from typing import Final

from django.db import transaction
from django.db.models import Max, Q
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.board import notices
from exchange.board.answers import Answers
from exchange.board.services.transitions import written
from exchange.board.sheets import Sheet
from exchange.board.time_limits import start_of
from exchange.refusal import Refusal
from exchange.sweeping import by_itself
from exchange.trading.models import Instrument
from issuers.models import Draft, Duty, Profile, Report
from issuers.models.reports import Content
from issuers.reports import drafts, form, hours, register, timetable
from issuers.reports.kinds import Family

MAX_REPORTS_A_DAY: Final = 100
LONGEST_WAIT: Final = timedelta(days=31)
_NOT_LISTED: Final = ("subject", "text", "year")


@transaction.atomic
def send(
    draft: Draft, by: User, *, not_before: datetime | None = None, urgency: str = ""
) -> Report | None:
    """Publish a draft, or schedule it and return None.

    Only a periodic report waits: for `not_before`, and for its hours unless `urgency` says why
    it cannot (Detailed Rules VIII § 1(3)).
    """
    drafts.guard(draft, by, scheduled=None)
    now, urgency = clock.now(), written(urgency, "urgency")
    _check_wish(draft, not_before, urgency)
    if not draft.release_at:
        sheet = form.fill(draft)
        sheet.require_ready()
        _require_room(draft)
        freeze(draft, sheet)
    moment = not_before or now
    window = hours.next_window(draft.issuer, moment) if draft.kind.is_periodic else moment
    if draft.release_at and window > now and not (urgency or not_before):
        message = _("It is already scheduled. To publish it during the session, give a reason.")
        raise Refusal("invalid", message, f"{hours.SOURCE}(3)", field="urgency")
    draft.sent_by, draft.meant_for = by, now if urgency else window
    if window > now and not urgency:
        draft.release_at = window
        draft.save()
        return None
    return _release(draft, urgency if window > now else "")


@transaction.atomic
def call_back(draft: Draft, by: User) -> None:
    """Make a scheduled report a draft again."""
    drafts.guard(draft, by, scheduled=True)
    draft.release_at = draft.meant_for = None
    draft.save()


def release_due() -> None:
    """Publish what has fallen due, oldest first. What an outage took past its window waits."""
    due = Draft.objects.filter(release_at__lte=clock.now()).select_related("issuer")
    for draft in due.order_by("meant_for", "opened_at"):
        with by_itself(draft):
            _release_if_due(draft)


def freeze(draft: Draft, sheet: Sheet) -> None:
    """Fix what readers will see. A file that the form no longer asks for is left out."""
    draft.title, draft.period_end = form.describe(draft, sheet.answers)
    answered = [entry for entry in sheet.questions if entry.value is not None]
    draft.lines = [entry.line() for entry in answered if entry.key not in _NOT_LISTED]
    draft.files = {e.key: draft.files[e.key] for e in answered if e.kind == "attachment"}
    draft.typed = sheet.typed()
    draft.values = {key: value for key, value in sheet.values().items() if key in draft.typed}


def publish(draft: Draft, at: datetime, urgency: str = "") -> Report:
    """Turn a frozen draft into a numbered report. The caller holds the issuer's lock."""
    year = at.astimezone(clock.WARSAW).year
    earlier = Report.objects.filter(issuer=draft.issuer, year=year).aggregate(last=Max("serial"))
    report = Report(
        year=year,
        serial=(earlier["last"] or 0) + 1,
        published_at=at,
        urgency=urgency,
        **{field.name: getattr(draft, field.name) for field in Content._meta.fields},
    )
    report.search_text = register.index(report)
    report.save()
    Draft.objects.filter(pk=draft.pk).delete()
    _meet_duties(report)
    summary = _("Published report %(number)s: %(title)s") % _about(report)
    audit.record(report.sent_by, "report.published", summary, subject=report)
    return report


def _release_if_due(draft: Draft) -> None:
    Profile.locked(draft.issuer)
    now = clock.now()
    still_due = Draft.objects.filter(pk=draft.pk, release_at__lte=now)
    if (current := still_due.first()) is None:
        return
    if (window := hours.next_window(draft.issuer, now)) > now:
        still_due.update(release_at=window)
        return
    report = _release(current)
    people = User.objects.with_role(*ISSUER_ROLES).filter(organisation=report.issuer)
    title = _("Report %(number)s has been published: %(title)s") % _about(report)
    notices.notify(people, title, link=report.get_absolute_url())


def _release(draft: Draft, urgency: str = "") -> Report:
    assert draft.meant_for is not None
    day = draft.meant_for.astimezone(clock.WARSAW).date()
    breaches = list(form.breaches(draft, Answers(draft.issuer, draft.values), day))
    report = publish(draft, clock.now(), urgency)
    if urgency:
        _alert_chair(report)
    if breaches:
        title = _("Report %(number)s of %(issuer)s departs from the rules") % _about(report)
        officers = User.objects.with_role(Role.LISTING_OFFICER)
        notices.notify(officers, title, "\n".join(breaches), link=report.get_absolute_url())
    return report


def _meet_duties(report: Report) -> None:
    answers, kind = Answers(report.issuer, report.values), report.kind
    if kind.family is Family.ORDERED:
        met = Q(pk=answers["duty"].pk if answers["duty"] else None)
    else:
        keys = [kind.key, kind.not_after] if answers["with_own"] else [kind.key]
        met = Q(kind_key__in=keys, period_end=report.period_end)
    # A delay of the exchange's making is not the issuer's.
    met_on = (report.meant_for or report.published_at).astimezone(clock.WARSAW).date()
    Duty.objects.open().filter(met, issuer=report.issuer).update(report=report, met_on=met_on)
    if kind.family is Family.TIMETABLE:
        year = Profile.of(report.issuer).year(report.period_end)
        timetable.announce(report.issuer, year, answers)


def _alert_chair(report: Report) -> None:
    listed = Instrument.objects.listed().filter(issuer=report.issuer)
    symbols = list(listed.filter(market=hours.REGULATED_MARKET).values_list("symbol", flat=True))
    body = _(
        "%(title)s. The issuer's reason: %(urgency)s\n\n"
        "If it could move prices, you may suspend %(symbols)s (Detailed Rules VIII § 3)."
    ) % {"title": report.title, "urgency": report.urgency, "symbols": ", ".join(symbols)}
    notices.notify(
        User.objects.with_role(Role.CHAIR),
        _("%(issuer)s has published a periodic report during the session") % _about(report),
        body,
        link=report.get_absolute_url(),
    )


def _check_wish(draft: Draft, not_before: datetime | None, urgency: str) -> None:
    if not_before is None:
        return
    if not draft.kind.is_periodic:
        message = _("A current report is published without delay.")
        raise Refusal("invalid", message, "BondSpot Rules Annex 3 § 18(1)", field="not_before")
    if urgency:
        message = _("Give either a later time or a reason to publish now, not both.")
        raise Refusal("invalid", message, field="urgency")
    if not clock.now() < not_before <= clock.now() + LONGEST_WAIT:
        message = _("Choose a time in the next %d days.") % LONGEST_WAIT.days
        raise Refusal("invalid", message, field="not_before")


def _require_room(draft: Draft) -> None:
    today = Report.objects.filter(issuer=draft.issuer, published_at__gte=start_of(clock.today()))
    if today.count() >= MAX_REPORTS_A_DAY:
        message = _("An issuer can publish %d reports a day.") % MAX_REPORTS_A_DAY
        raise Refusal("too_many_reports", message)


def _about(report: Report) -> dict[str, object]:
    return {"number": report.number, "title": report.title, "issuer": report.issuer}
