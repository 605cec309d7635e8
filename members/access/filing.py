"""What the filings of a member that already trades have in common."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import Role
from exchange.board.answers import Answers
from exchange.board.models import Case
from exchange.board.procedure import Procedure
from exchange.board.questions import Fact, Finding
from exchange.trading.models import Participant


class MemberFiling(Procedure):
    filed_by = (Role.SUPERVISING_BROKER,)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        member = participant_of(answers.organisation)
        if not (member and member.active):
            yield Finding("member", _("The firm is a member"), False, "Detailed Rules III § 2")
        else:
            yield from self.requirements(member, answers)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield from ()


def participant_of(firm: Organisation | None) -> Participant | None:
    return Participant.objects.filter(organisation=firm).first() if firm else None


def member_in(case: Case) -> Participant:
    return Participant.objects.get(organisation=case.organisation_id)


def filer_of(case: Case) -> User | None:
    return case.version.submitted_by if case.version else None


def supervisor(answers: Answers, source: str) -> Fact:
    people = User.objects.with_role(Role.SUPERVISING_BROKER)
    field = forms.ModelChoiceField(
        people.filter(organisation=answers.organisation),
        required=False,
        empty_label=_("All our supervising brokers"),
    )
    return Fact("supervisor", _("Supervising broker in charge"), field, source)
