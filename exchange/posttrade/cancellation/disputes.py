"""Disputes between the parties to a BondSpot trade: the case, and the mediation beside it."""

from collections.abc import Iterator
from datetime import time, timedelta
from typing import Any, Final

from django import forms
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.board import services as cases
from exchange.board.answers import Answers
from exchange.board.fields import YesNoField
from exchange.board.models import Case
from exchange.board.procedure import Procedure
from exchange.board.questions import Fact, Finding, Item
from exchange.board.services.transitions import written
from exchange.posttrade.cancellation import access, announcements, deadlines
from exchange.posttrade.cancellation.deadlines import Deadline
from exchange.posttrade.models import ContractNote, Dispute
from exchange.refusal import Refusal
from exchange.sweeping import by_itself
from exchange.trading.models import Participant
from exchange.web.forms import IntegerField

RULE: Final = "BondSpot Rules Annex 2 § 65"
READERS: Final = (Role.SUPERVISING_BROKER, *access.STAFF)
MAX_ENTRIES: Final = 200
_LAST_HOUR: Final = time(18)
_A_DAY: Final = timedelta(hours=24)
_TIME_TO_SPEAK: Final = timedelta(hours=4)
_Stage: Final = Dispute.Stage
_MEDIATING: Final = (_Stage.MEDIATION_ASKED, _Stage.MEDIATION)


class DisputeCase(Procedure):
    key = "posttrade.dispute"
    title = gettext_lazy("Dispute about a BondSpot trade")
    summary = gettext_lazy("Have the Board decide it, or ask for mediation, by 18:00 that day.")
    source = RULE
    filed_by = (Role.SUPERVISING_BROKER,)
    handled_by = (Role.CHAIR, Role.LISTING_OFFICER)
    panel = "posttrade/cancellation/dispute_panel.html"

    def questions(self, answers: Answers) -> Iterator[Item]:
        number = IntegerField(min_value=1, max_value=2**62)
        yield Fact("note", _("Number of your contract note"), number)
        hint = _("The other party reads this, and learns your firm's name.")
        yield Fact("claim", _("Your claim"), forms.CharField(widget=forms.Textarea), help=hint)
        yield Fact("mediation", _("We ask for mediation first"), YesNoField(), f"{RULE}(2)")

    def findings(self, answers: Answers) -> Iterator[Finding]:
        note, title = (
            _note(answers),
            _("The note is yours, of a BondSpot trade with another member"),
        )
        yield Finding("note", title, note is not None if answers["note"] else None, f"{RULE}(1)")
        in_time = None
        if note:
            filed_at = Dispute.objects.filter(note=note).values_list("filed_at", flat=True).first()
            is_supplement = filed_at and answers.filed_on
            in_time = bool(is_supplement) or clock.now() <= deadlines.at(note.day, _LAST_HOUR)
        yield Finding("in_time", _("Filed by 18:00 on the day of the trade"), in_time, f"{RULE}(1)")

    def describe(self, answers: Answers) -> str:
        note = _note(answers)
        return _("Dispute about trade %s") % note.trade_number if note else str(self.title)

    def on_submitted(self, case: Case) -> None:
        note, dispute = _note(case.answers), Dispute.objects.filter(case=case).first()
        assert note is not None
        if dispute is None:
            dispute = Dispute.objects.create(
                case=case,
                note=note,
                applicant=Participant.objects.get(code=note.member),
                respondent=Participant.objects.get(code=_other_member(note)),
                stage=_Stage.MEDIATION_ASKED if case.answers["mediation"] else _Stage.BOARD,
            )
        elif dispute.note != note:
            raise Refusal("invalid", _("A dispute stays about the same trade."), field="note")
        _enter(dispute, note.member, _("Claim"), case.answers["claim"])

    def panel_context(self, case: Case) -> dict[str, Any]:
        return {"dispute": Dispute.objects.filter(case=case).first()}

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        hint = _("Both parties receive it. There is no appeal.")
        yield Fact("ruling", _("Ruling"), forms.CharField(widget=forms.Textarea), help=hint)

    def check_outcome(self, case: Case, outcome: object) -> None:
        dispute = Dispute.objects.get(case=case)
        if dispute.stage in _MEDIATING and not to_mediate(dispute).has_passed:
            raise Refusal("in_mediation", _("The parties may still settle."), f"{RULE}(5)")
        heard = dispute.entries.filter(member=dispute.respondent.code).exclude(text="").exists()
        if not heard and not (deadline := to_speak(dispute)).has_passed:
            message = _("The other party has until %s to speak.") % announcements.hour(deadline.at)
            raise Refusal("not_heard", message, deadline.rule)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield terms["ruling"]

    def is_public(self, case: Case, outcome: object) -> bool:
        return False


def disputes_for(user: User) -> QuerySet[Dispute]:
    rows = Dispute.objects.select_related(
        "case", "note", "applicant__organisation", "respondent__organisation"
    )
    if user.is_exchange_staff:
        return rows
    firm = user.organisation_id
    return rows.filter(Q(applicant__organisation=firm) | Q(respondent__organisation=firm))


def to_speak(dispute: Dispute) -> Deadline:
    return Deadline(_("The other party speaks"), dispute.filed_at + _TIME_TO_SPEAK, f"{RULE}(7)")


def to_mediate(dispute: Dispute) -> Deadline:
    until = dispute.mediation_until or dispute.filed_at + _A_DAY
    return Deadline(_("The parties settle"), until, f"{RULE}(4)")


def running(dispute: Dispute) -> list[Deadline]:
    if dispute.stage in _MEDIATING:
        return [to_mediate(dispute)]
    ruling = Deadline(_("The Board decides"), dispute.filed_at + _A_DAY, f"{RULE}(1)")
    return [to_speak(dispute), ruling] if dispute.is_open else []


def steps(user: User, dispute: Dispute) -> list[str]:
    """The chair is the mediator."""
    if not dispute.is_open or not dispute.case.is_pending:
        return []
    mediating = dispute.stage in _MEDIATING and not to_mediate(dispute).has_passed
    agreed = mediating and dispute.stage == _Stage.MEDIATION
    if user.is_exchange_staff:
        return ["propose"] if agreed and user.has_role(Role.CHAIR) else []
    code = access.member_code(user)
    offered = {
        "agree": mediating and not agreed and code == dispute.respondent.code,
        "accept": agreed and dispute.proposal and code not in dispute.accepted_by,
        "speak": True,
        "decline": mediating,
    }
    return [name for name, is_open in offered.items() if is_open]


@transaction.atomic
def speak(dispute: Dispute, by: User, text: str) -> None:
    code = _guard(dispute, by, "speak")
    if dispute.entries.filter(member=code).count() >= MAX_ENTRIES:
        raise Refusal("too_many", _("A party can make at most %s statements.") % MAX_ENTRIES)
    _enter(dispute, code, _("Statement"), written(text, "text", _("Write your statement.")), by)


@transaction.atomic
def agree(dispute: Dispute, by: User) -> None:
    code = _guard(dispute, by, "agree")
    dispute.stage = _Stage.MEDIATION
    _enter(dispute, code, _("Agreed to mediation"), by=by)


@transaction.atomic
def decline(dispute: Dispute, by: User) -> None:
    code = _guard(dispute, by, "decline")
    dispute.stage = _Stage.BOARD
    _enter(dispute, code, _("Declined to settle"), by=by)


@transaction.atomic
def propose(dispute: Dispute, by: User, text: str, hours: int) -> None:
    _guard(dispute, by, "propose")
    dispute.proposal, dispute.accepted_by = written(text, "text", _("Write the proposal.")), []
    dispute.mediation_until = min(clock.now() + timedelta(hours=hours), dispute.filed_at + _A_DAY)
    _enter(dispute, "", _("The mediator's proposal"), dispute.proposal, by)


@transaction.atomic
def accept(dispute: Dispute, by: User) -> None:
    """Once both accept, the claim is withdrawn in the name of its firm's supervising broker."""
    code = _guard(dispute, by, "accept")
    dispute.accepted_by = [*dispute.accepted_by, code]
    _enter(dispute, code, _("Accepted the proposal"), by=by)
    if len(dispute.accepted_by) == 2:
        speakers = announcements.people_of([dispute.applicant.code], [Role.SUPERVISING_BROKER])
        if not speakers:
            message = _("The other party has no supervising broker now to withdraw its claim.")
            raise Refusal("conflict", message, status=409)
        dispute.stage = _Stage.SETTLED
        _enter(dispute, "", _("Settled by mediation"), dispute.proposal)
        cases.withdraw(dispute.case, speakers[0], _("Settled by mediation."))


def sweep() -> None:
    """End a mediation whose time is up, and tell both parties how a case has ended."""
    for dispute in Dispute.objects.exclude(stage__in=[_Stage.SETTLED, _Stage.CLOSED]):
        with by_itself(dispute):
            _follow_case(Dispute.objects.select_for_update().get(pk=dispute.pk))


def _follow_case(dispute: Dispute) -> None:
    if dispute.is_open and not dispute.case.is_pending:
        resolution, dispute.stage = dispute.case.resolution, _Stage.CLOSED
        if resolution:
            text = "\n\n".join(filter(None, (resolution.text, resolution.reasons)))
            _enter(dispute, "", _("The Board has decided: %s") % resolution, text)
        else:
            _enter(dispute, "", _("The claim was withdrawn"))
    elif dispute.stage in _MEDIATING and to_mediate(dispute).has_passed:
        dispute.stage = _Stage.BOARD
        _enter(dispute, "", _("The time to settle is over"))


def _guard(dispute: Dispute, by: User, step: str) -> str:
    dispute.refresh_from_db(from_queryset=Dispute.objects.select_for_update())
    visible = by.has_role(*READERS) and disputes_for(by).filter(pk=dispute.pk).exists()
    if not visible or step not in steps(by, dispute):
        message = _("This step is not open to you now. The dispute may have moved on.")
        raise Refusal("step_not_open", message, status=409)
    return access.member_code(by)


def _enter(dispute: Dispute, code: str, title: str, text: str = "", by: User | None = None) -> None:
    dispute.save()
    dispute.entries.create(member=code, title=title, text=text)
    heading = f"{dispute}: {title}"
    audit.record(by, "dispute.entered", f"{heading}.", subject=dispute)
    others = {dispute.applicant.code, dispute.respondent.code} - {code}
    people = [*announcements.people_of(others, [Role.SUPERVISING_BROKER])]
    people += User.objects.with_role(Role.CHAIR) if code else ()
    notices.notify(people, heading, text, link=dispute.get_absolute_url())


def _note(answers: Answers) -> ContractNote | None:
    member = getattr(answers.organisation, "participant", None)
    if member is None or not answers["note"]:
        return None
    own = ContractNote.objects.filter(member=member.code, instrument__market="bondspot")
    note = own.filter(number=answers["note"]).first()
    return note if note and _other_member(note) != note.member else None


def _other_member(note: ContractNote) -> str:
    sides = ContractNote.objects.filter(trade_number=note.trade_number)
    return sides.exclude(side=note.side).get().member
