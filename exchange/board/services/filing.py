"""What a filer does once the draft is ready: submit, supplement, answer and withdraw."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board import access
from exchange.board.models import Case, Document, Version
from exchange.board.notices import as_title
from exchange.board.procedure import Decider
from exchange.board.services import decisions, drafts, effects, proposals
from exchange.board.services.transitions import (
    await_decision,
    clear_deadline,
    guard,
    record,
    take_off_agenda,
    tell_party,
    tell_staff,
    written,
)
from exchange.board.sheets import Sheet
from exchange.board.storage import Upload
from exchange.board.vocabulary import Outcome, State, Step
from exchange.refusal import Refusal


@transaction.atomic
def submit(case: Case, by: User) -> Version:
    """Freeze the working copy as a version. A later one is a supplement, and restarts the clock."""
    guard(case, by, access.is_filer, *drafts.EDITABLE)
    drafts.require_verified(case)
    if case.own_motion and case.state == State.INFORMATION_REQUESTED:
        message = _("A motion cannot change while the organisation has time to answer it.")
        raise Refusal("awaiting_answer", message)
    sheet = drafts.checklist(case)
    sheet.require_ready()
    if case.version and not has_changes(case, sheet):
        raise Refusal("unchanged", _("Nothing differs from the version already submitted."))
    version = _freeze(case, by, sheet)
    take_off_agenda(case, by, _("A supplement changed the file."))
    await_decision(case)
    step = Step.SUBMITTED if version.number == 1 else Step.SUPPLEMENTED
    event = record(case, by, step, f"{version}.")
    case.procedure.on_submitted(case)
    tell_party(event)
    tell_staff(event)
    if case.procedure.decided_by is Decider.NOBODY:
        decisions.decide(proposals.compose(case, None, Outcome.GRANTED), None)
    return version


def has_changes(case: Case, sheet: Sheet) -> bool:
    """Whether the working copy says anything that the last version did not."""
    lines = case.version.lines if case.version else []
    filed = {line["key"]: line.get("fingerprint") for line in lines}
    return any(filed.get(line["key"]) != line.get("fingerprint") for line in sheet.lines())


@transaction.atomic
def answer(case: Case, by: User, text: str, files: Sequence[Upload] = ()) -> None:
    """Answer a request, along with any changes made to the form. The clock starts again."""
    guard(case, by, access.is_party, State.INFORMATION_REQUESTED)
    text = written(text, "text", _("Write your answer."))
    event = record(case, by, Step.ANSWERED, text, files=files)
    if access.is_filer(by, case) and has_changes(case, drafts.checklist(case)):
        submit(case, by)
    else:
        await_decision(case)
        case.save()
    tell_staff(event)


def may_withdraw(user: User, case: Case) -> bool:
    return (access.is_party if case.under_reconsideration else access.is_filer)(user, case)


@transaction.atomic
def withdraw(case: Case, by: User, text: str = "") -> None:
    """End an undecided case. Under reconsideration, end that instead: the decision is final."""
    guard(case, by, may_withdraw, *drafts.EDITABLE)
    reason = written(text, "text")
    take_off_agenda(case, by, _("The matter was withdrawn."))
    clear_deadline(case)
    if case.resolution_id:
        event = record(case, by, Step.APPEAL_WITHDRAWN, reason)
        effects.make_final(case, clock.today())
        effects.apply_due(case)
    else:
        case.state = State.WITHDRAWN
        event = record(case, by, Step.WITHDRAWN, reason)
    if case.version_id:
        tell_party(event)
        tell_staff(event)


def _freeze(case: Case, by: User, sheet: Sheet) -> Version:
    documents = [entry.value.pk for entry in sheet.questions if isinstance(entry.value, Document)]
    case.documents.filter(pk__in=documents, filed_at=None).update(filed_at=clock.now())
    case.filed_on = case.filed_on or clock.today()
    case.title = as_title(case.procedure.describe(sheet.answers))
    case.version = version = Version.objects.create(
        case=case,
        number=case.versions.count() + 1,
        title=case.title,
        submitted_by=by,
        values=sheet.values(),
        lines=sheet.lines(),
        findings=sheet.finding_lines(),
    )
    return version
