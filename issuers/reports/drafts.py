"""Preparing a report. Nobody outside the issuer, staff included, sees a draft."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any, Final

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange.accounts import access
from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board import storage
from exchange.board.questions import Attachment
from exchange.board.sheets import Sheet
from exchange.refusal import Forbidden, Refusal
from issuers.models import Draft, Duty, Profile, Report
from issuers.reports import form, planning
from issuers.reports.kinds import Family

MAX_DRAFTS: Final = 100


def drafts_for(user: User) -> QuerySet[Draft]:
    return Draft.objects.filter(issuer=user.organisation_id).select_related("issuer", "corrects")


@transaction.atomic
def start(by: User, kind_key: str, answers: Mapping[str, Any] = {}) -> Draft:
    if kind_key not in {kind.key for kind in form.kinds_for(_admit(by))}:
        message = _("Your organisation has no such report to publish.")
        raise Refusal("unknown_kind", message, field="kind")
    draft = Draft(issuer=by.organisation, kind_key=kind_key)
    _keep(draft, answers)
    return draft


@transaction.atomic
def start_for(by: User, duty: Duty) -> Draft:
    """The draft that meets a duty: the one already begun, or a new one."""
    profile = _admit(by)
    if duty.issuer_id != by.organisation_id or not duty.can_be_met:
        raise Refusal("not_owed", _("That report cannot be written now."))
    begun = drafts_for(by).filter(kind_key=duty.kind_key, corrects=None, period_end=duty.period_end)
    if duty.order_id:
        begun, answers = begun.filter(typed__duty=str(duty.pk)), {"duty": duty.pk}
    else:
        answers = {"year": profile.year(duty.period_end).number}
    return begun.first() or start(by, duty.kind_key, answers)


@transaction.atomic
def correct(by: User, report: Report, answers: Mapping[str, Any] = {}) -> Draft:
    """Start a new report from a published one, which stays as it is."""
    _admit(by)
    if report.issuer_id != by.organisation_id:
        raise Forbidden(_("Only its issuer can correct a report."))
    if report.kind.family is Family.TIMETABLE:
        return start(by, report.kind_key, {"year": report.values["year"], **answers})
    draft = Draft(
        issuer=by.organisation,
        kind_key=report.kind_key,
        corrects=report,
        typed=report.typed | {"correction": ""},
        files=dict(report.files),
    )
    _keep(draft, answers)
    return draft


@transaction.atomic
def save(draft: Draft, by: User, answers: Mapping[str, Any]) -> Sheet:
    """Keep these answers as typed, valid or not."""
    guard(draft, by)
    return _keep(draft, answers)


@transaction.atomic
def attach(draft: Draft, by: User, key: str, upload: storage.Upload) -> None:
    guard(draft, by)
    asked = {entry.key: entry.item for entry in form.fill(draft).entries}.get(key)
    if not isinstance(asked, Attachment):
        raise Refusal("not_asked", _("The form asks for no such attachment."), field="key")
    draft.enclose(key, storage.keep(upload, asked.formats))
    draft.save()


@transaction.atomic
def detach(draft: Draft, by: User, key: str) -> None:
    guard(draft, by)
    draft.files.pop(key, None)
    draft.save()


@transaction.atomic
def discard(draft: Draft, by: User) -> None:
    guard(draft, by)
    draft.delete()


def guard(draft: Draft, by: User, *, scheduled: bool | None = False) -> None:
    """Take the issuer's lock, and refuse unless the draft is this person's and in that state."""
    access.require_role(by, *ISSUER_ROLES)
    if draft.issuer_id != by.organisation_id:
        raise Forbidden(_("This report is not your organisation's."))
    Profile.locked(draft.issuer)
    try:
        draft.refresh_from_db()
    except Draft.DoesNotExist:
        message = _("This draft has been published or discarded.")
        raise Refusal("gone", message, status=HTTPStatus.CONFLICT) from None
    if scheduled is not None and scheduled != bool(draft.release_at):
        message = (
            _("This report is scheduled. Call it back to change it.")
            if draft.release_at
            else _("This report is not scheduled.")
        )
        raise Refusal("wrong_state", message, status=HTTPStatus.CONFLICT)


def _admit(by: User) -> Profile:
    access.require_role(by, *ISSUER_ROLES)
    if not by.organisation.verified:
        raise Refusal("not_verified", _("The exchange has yet to verify your organisation."))
    profile = planning.refresh(by.organisation)
    if drafts_for(by).count() >= MAX_DRAFTS:
        message = _("Your organisation has %d drafts, which is the limit. Discard one first.")
        raise Refusal("too_many_drafts", message % MAX_DRAFTS)
    return profile


def _keep(draft: Draft, answers: Mapping[str, Any]) -> Sheet:
    sheet = form.fill(draft, answers)
    for entry in sheet.questions:
        if entry.malformed and entry.key in answers:
            raise Refusal("invalid", f"{entry.item.title}: {entry.error}", field=entry.key)
    # What was never typed is not kept, so that it goes on following its default.
    draft.typed |= {key: typed for key, typed in sheet.typed().items() if key in answers}
    if "year" in sheet.answers:
        draft.typed["year"] = str(sheet.answers["year"])
    draft.title, draft.period_end = form.describe(draft, sheet.answers)
    draft.save()
    return sheet
