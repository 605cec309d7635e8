"""Opening a case and preparing its working copy."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import ROLES_OF
from exchange.board import access, sheets, storage
from exchange.board.answers import Answers
from exchange.board.models import Case, Document, FilingBar
from exchange.board.notices import as_title
from exchange.board.procedure import Procedure
from exchange.board.questions import Attachment, Fact, Finding
from exchange.board.registry import procedures
from exchange.board.services.transitions import guard, record
from exchange.board.sheets import Sheet
from exchange.board.vocabulary import PENDING, State, Step
from exchange.refusal import Forbidden, Refusal

EDITABLE = (State.DRAFT, *PENDING)
MAX_DRAFTS = 100


@transaction.atomic
def open_case(
    key: str,
    by: User | None,
    answers: Mapping[str, Any] = {},
    *,
    about: Organisation | None = None,
) -> Case:
    """Open a draft: of the filer's organisation, or of a motion `about` one if staff open it.

    Without `by`, the exchange itself opens a motion, for staff to take up.
    """
    procedure = procedures().get(key)
    if procedure is None:
        raise Refusal("unknown_procedure", _("There is no such procedure."), field="procedure")
    if not (access.may_open(by, procedure) if by else procedure.own_motion):
        raise Forbidden(_("None of your roles can open this kind of case."))
    own_motion = by is None or by.is_exchange_staff
    case = Case(procedure_key=key, own_motion=own_motion, disclosed=not own_motion, opened_by=by)
    case.organisation = by.organisation if by and not own_motion else _subject(procedure, about)
    if by and Case.objects.filter(opened_by=by, state=State.DRAFT).count() >= MAX_DRAFTS:
        message = _("You have %d drafts, which is the limit. Discard one first.") % MAX_DRAFTS
        raise Refusal("too_many_drafts", message)
    _keep(case, _fill(case, answers), answers)
    record(case, by, Step.OPENED)
    return case


def possible_subjects(procedure: Procedure) -> QuerySet[Organisation]:
    """The organisations that a motion of this kind can be about."""
    kinds = [kind for kind, roles in ROLES_OF.items() if set(roles) & set(procedure.concerns)]
    return Organisation.objects.filter(kind__in=kinds)


def checklist(case: Case, unsaved: Mapping[str, Any] = {}) -> Sheet:
    """The working copy, with what it lacks and how it stands against the requirements."""
    return _assessed(case, _fill(case, {**case.draft, **unsaved}))


@transaction.atomic
def save_draft(case: Case, by: User, answers: Mapping[str, Any]) -> Sheet:
    """Keep these answers as typed, valid or not. Keys that the form does not ask are ignored."""
    guard(case, by, access.is_filer, *EDITABLE)
    fixed = {
        entry.key: entry.typed
        for entry in _fill(case, case.draft).entries
        if isinstance(entry.item, Fact) and entry.item.fixed and entry.value is not None
    }
    sheet = _fill(case, {**case.draft, **answers})
    for entry in sheet.questions:
        if fixed.get(entry.key, entry.typed) != entry.typed:
            message = _("%s: this cannot be changed. Open a new case instead.") % entry.item.title
            raise Refusal("fixed", message, field=entry.key)
    _keep(case, sheet, answers)
    case.save()
    return _assessed(case, sheet)


@transaction.atomic
def attach(case: Case, by: User, key: str, upload: storage.Upload) -> Document:
    guard(case, by, access.is_filer, *EDITABLE)
    require_verified(case)
    return _put(case, key, storage.store(case, by, upload, _attachment(case, key).formats))


def earlier_documents(case: Case, by: User) -> QuerySet[Document]:
    """What the organisation filed in its other cases (Detailed Rules I § 9)."""
    filed = access.documents_for(by).filter(filed_at__isnull=False, refers_to=None)
    own = filed.filter(
        case__organisation=case.organisation, uploaded_by__organisation=by.organisation
    )
    return own.exclude(case=case).select_related("case").order_by("-pk")


@transaction.atomic
def refer(case: Case, by: User, key: str, document_id: int) -> Document:
    """Declare that a document filed earlier is unchanged, in place of uploading it again."""
    guard(case, by, access.is_filer, *EDITABLE)
    storage.require_room(case)
    accepted = [each.media_type for each in _attachment(case, key).formats]
    earlier = earlier_documents(case, by).filter(pk=document_id, media_type__in=accepted).first()
    if earlier is None:
        message = _("You have filed no such document, in a format that fits, in another case.")
        raise Refusal("unknown_document", message, "Detailed Rules I § 9", field=key)
    document = case.documents.create(
        name=earlier.name,
        media_type=earlier.media_type,
        size_bytes=earlier.size_bytes,
        sha256=earlier.sha256,
        uploaded_by=by,
        refers_to=earlier,
    )
    return _put(case, key, document)


@transaction.atomic
def detach(case: Case, by: User, key: str) -> None:
    guard(case, by, access.is_filer, *EDITABLE)
    _drop(case, key)
    case.save()


def require_verified(case: Case) -> None:
    if not case.own_motion and case.organisation and not case.organisation.verified:
        message = _("The exchange has yet to verify your organisation. Your answers are kept.")
        raise Refusal("not_verified", message)


def _subject(procedure: Procedure, about: Organisation | None) -> Organisation | None:
    if about is None and (procedure.subject_optional or not procedure.concerns):
        return None
    if about is None or not possible_subjects(procedure).filter(pk=about.pk).exists():
        message = _("Choose an organisation that this kind of motion can be about.")
        raise Refusal("invalid", message, field="organisation")
    return about


def _fill(case: Case, given: Mapping[str, Any]) -> Sheet:
    stored = Document.objects.select_related("refers_to__case").in_bulk(
        case.draft_documents.values()
    )
    documents = {key: stored[pk] for key, pk in case.draft_documents.items() if pk in stored}
    return sheets.fill(case.procedure.questions, case, given, documents)


def _keep(case: Case, sheet: Sheet, given: Mapping[str, Any]) -> None:
    for entry in sheet.questions:
        if entry.malformed and entry.key in given:
            raise Refusal("invalid", f"{entry.item.title}: {entry.error}", field=entry.key)
    # Answers to questions that are no longer asked stay, in case they are asked again.
    case.draft |= sheet.typed()
    if case.state == State.DRAFT:
        case.title = as_title(case.procedure.describe(sheet.answers))


def _assessed(case: Case, sheet: Sheet) -> Sheet:
    sheet.findings = [*case.procedure.findings(sheet.answers), *_bars(case, sheet.answers)]
    return sheet


def _bars(case: Case, answers: Answers) -> list[Finding]:
    if case.own_motion:
        return []
    bars = FilingBar.objects.select_related("resolution").filter(
        organisation=case.organisation,
        subject__in=list(case.procedure.subjects(answers)),
        last_day__gte=clock.today(),
    )
    figure = _("%(resolution)s bars a new filing up to and including %(day)s")
    return [
        Finding(
            "barred",
            _("No earlier decision bars this filing"),
            False,
            bar.source,
            figure=figure % {"resolution": bar.resolution, "day": localize(bar.last_day)},
        )
        for bar in bars.exclude(resolution__case=case).order_by("-last_day")[:1]
    ]


def _attachment(case: Case, key: str) -> Attachment:
    for entry in _fill(case, case.draft).entries:
        if isinstance(entry.item, Attachment) and entry.key == key:
            return entry.item
    raise Refusal("not_asked", _("The form asks for no such attachment."), field="key")


def _put(case: Case, key: str, document: Document) -> Document:
    _drop(case, key)
    case.draft_documents[key] = document.pk
    case.save()
    return document


def _drop(case: Case, key: str) -> None:
    case.documents.filter(pk=case.draft_documents.pop(key, None), filed_at=None).delete()
