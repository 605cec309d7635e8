"""Watching duties: reminders before the day, and a case for staff after it."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from typing import Final

from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import access, audit
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.board import notices, services
from exchange.board.models import Resolution
from exchange.board.services.transitions import written
from exchange.board.time_limits import end_of, start_of
from exchange.refusal import Refusal
from exchange.sweeping import by_itself
from exchange.web.navigation import Need
from issuers.models import Draft, Duty, Profile, Report
from issuers.models.reports import DutyQuerySet

PENALTY: Final = "issuers.penalty"
SUPERVISORS: Final = (Role.LISTING_OFFICER, Role.BOARD_MEMBER)
REMIND_DAYS_BEFORE: Final = (14, 3, 0)
_PRESSING: Final = timedelta(days=45)
_FAR: Final = timedelta(days=366)


def duties_for(user: User) -> DutyQuerySet:
    """An issuer's own, or every issuer's for those who supervise them."""
    duties = Duty.objects.select_related("issuer", "report").defer("report__search_text")
    return duties if user.has_role(*SUPERVISORS) else duties.filter(issuer=user.organisation_id)


def calendar(user: User, issuer: Organisation) -> list[Duty]:
    """What is still owed and due within a year, soonest first."""
    owed = duties_for(user).open().filter(issuer=issuer, due_on__lte=clock.today() + _FAR)
    return sorted(owed, key=lambda duty: duty.day)


def impose(order: Resolution, kind_key: str, title: str, due_on: date, source: str) -> None:
    """Put a publication that a decision demands in the issuer's calendar."""
    assert order.case.organisation is not None
    Duty.objects.create(
        issuer=order.case.organisation,
        kind_key=kind_key,
        title=notices.as_title(title),
        due_on=due_on,
        source=source,
        order=order,
    )


@transaction.atomic
def waive(duty: Duty, by: User, reason: str) -> None:
    access.require_role(by, Role.LISTING_OFFICER)
    reason = written(reason, "reason", _("Say why the report is no longer owed."))
    Profile.locked(duty.issuer)
    if not Duty.objects.open().filter(pk=duty.pk).update(waiver=reason):
        raise Refusal("wrong_state", _("That report is no longer outstanding."), status=409)
    duty.refresh_from_db()
    summary = _("No longer owed: %s") % duty
    audit.record(by, "duty.waived", summary, subject=duty, organisation=duty.issuer, reason=reason)
    _tell_issuer(duty, summary, reason)


def watch() -> None:
    """Send the reminders that are due, and open one case for each duty that was missed."""
    today = clock.today()
    soon = today + timedelta(days=max(REMIND_DAYS_BEFORE))
    near = Duty.objects.open().filter(Q(due_on__lte=soon) | Q(announced_for__lte=soon), case=None)
    for duty in near.select_related("issuer"):
        step = _open_case if duty.due_on < today else _remind if _is_to_remind(duty) else None
        if step and not _is_scheduled(duty):
            with by_itself(duty):
                _once(duty, step)


def needs(user: User) -> Iterable[Need]:
    if user.has_role(*ISSUER_ROLES):
        return _issuers_needs(user)
    return _chairs_needs() if user.has_role(Role.CHAIR) else ()


def _issuers_needs(user: User) -> Iterator[Need]:
    drafts = list(Draft.objects.filter(issuer=user.organisation_id))
    scheduled = {(each.kind_key, each.period_end) for each in drafts if each.release_at}
    for duty in calendar(user, user.organisation):
        is_pressing = duty.can_be_met and duty.day <= clock.today() + _PRESSING
        if is_pressing and (duty.kind_key, duty.period_end) not in scheduled:
            yield Need(_("Publish: %s") % duty, reverse("issuers:duties"), duty.source, duty.day)
    for draft in drafts:
        if not draft.release_at:
            yield Need(_("Finish a report"), draft.get_absolute_url(), draft.title)


def _chairs_needs() -> Iterator[Need]:
    today = Report.objects.filter(published_at__gte=start_of(clock.today()))
    for report in today.exclude(urgency="").select_related("issuer"):
        title = _("Consider a suspension: %s published during the session") % report.issuer
        yield Need(title, report.get_absolute_url(), report.title, clock.today())


def _once(duty: Duty, step: Callable[[Duty], None]) -> None:
    Profile.locked(duty.issuer)
    unchanged = Duty.objects.open().filter(pk=duty.pk, case=None, reminded_on=duty.reminded_on)
    if current := unchanged.first():
        step(current)
        current.save()


def _is_to_remind(duty: Duty) -> bool:
    """After an outage, one reminder stands for all those that were missed."""
    days = [duty.day - timedelta(days=before) for before in REMIND_DAYS_BEFORE]
    days += [duty.day + timedelta(days=1), duty.due_on]
    return any((duty.reminded_on or date.min) < day <= clock.today() for day in days)


def _is_scheduled(duty: Duty) -> bool:
    """Whether the issuer has done its part, and the report waits only for its hour."""
    waiting = Draft.objects.filter(
        issuer=duty.issuer_id, period_end=duty.period_end, meant_for__lt=end_of(duty.due_on)
    )
    return any(
        each.kind_key == duty.kind_key
        or (each.kind.not_after == duty.kind_key and each.values.get("with_own"))
        for each in waiting
    )


def _remind(duty: Duty) -> None:
    about = {"report": duty, "day": localize(duty.day), "issuer": duty.issuer}
    limit = _("The last day is %(day)s (%(source)s).") % {
        "day": localize(duty.due_on),
        "source": duty.source,
    }
    if duty.day >= clock.today():
        _tell_issuer(duty, _("%(report)s is due on %(day)s") % about, limit)
    else:
        _tell_issuer(duty, _("%(report)s was announced for %(day)s") % about, limit)
        if (duty.reminded_on or date.min) <= duty.day:
            title = _("%(issuer)s did not publish on the day announced: %(report)s") % about
            _tell_officers(title, limit, reverse("issuers:supervised", args=[duty.issuer_id]))
    duty.reminded_on = clock.today()


def _open_case(duty: Duty) -> None:
    about = {"report": duty, "day": localize(duty.due_on), "issuer": duty.issuer}
    breach = _("%(report)s was due by %(day)s, and was not published by then.") % about
    answers = {"duty": duty.pk, "breach": breach, "rule": duty.source}
    duty.case = services.open_case(PENALTY, None, answers, about=duty.issuer)
    _tell_officers(_("%(issuer)s missed a deadline") % about, breach, duty.case.get_absolute_url())
    _tell_issuer(duty, _("Overdue: %s") % duty, breach)


def _tell_issuer(duty: Duty, title: str, body: str) -> None:
    people = User.objects.with_role(*ISSUER_ROLES).filter(organisation=duty.issuer_id)
    notices.notify(people, title, body, link=reverse("issuers:duties"))


def _tell_officers(title: str, body: str, link: str) -> None:
    notices.notify(User.objects.with_role(Role.LISTING_OFFICER), title, body, link=link)
