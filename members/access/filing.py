"""What the filings about access have in common."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board.answers import Answers
from exchange.board.models import Case
from exchange.board.procedure import Decider
from exchange.board.questions import Fact
from exchange.board.vocabulary import Outcome
from members import cases


class Notice(cases.MemberCase):
    """It takes effect because it was filed, and stays between the member and the exchange."""

    filed_by = cases.SPEAKERS
    decided_by = Decider.NOBODY

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False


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
