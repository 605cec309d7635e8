"""What the procedures about a member have in common."""

from collections.abc import Iterator
from typing import Final

from django.utils.translation import gettext as _

from exchange.accounts.roles import Role
from exchange.board.answers import Answers
from exchange.board.models import Case
from exchange.board.procedure import Appeal, Procedure
from exchange.board.questions import Finding
from exchange.board.time_limits import business_days, days
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from exchange.trading.models import Participant
from members.membership import roll

SPEAKERS: Final = (Role.SUPERVISING_BROKER,)
"""Who files for a member firm, and is heard for it."""
TIME_TO_SPEAK_DAYS: Final = 5
"""Business days. The rulebooks give the right to be heard and no time, so this is assumed."""


def appeal(ask: str, decide: str, *, calendar_days: int = 0) -> Appeal:
    """A member's appeal, on which the Supervisory Board is always heard."""
    limit = days(calendar_days, ask) if calendar_days else business_days(10, ask)
    return Appeal(limit, business_days(30, decide), opinion_even_if_allowed=True)


def participant_of(case: Case) -> Participant:
    return Participant.objects.select_related("organisation").get(organisation=case.organisation_id)


class Rechecked(Procedure):
    """A case whose requirements must still be met when it is granted."""

    def check_terms(self, case: Case, terms: Answers) -> None:
        if case.resolution and case.resolution.outcome == Outcome.GRANTED:
            return
        for finding in self.findings(case.answers):
            if finding.met is False and not finding.waivable:
                message = _("This is no longer so: %s.") % finding.title
                raise Refusal("overtaken", message, finding.source or None)


class MemberCase(Rechecked):
    """A case that only a firm with a membership can be party to."""

    def findings(self, answers: Answers) -> Iterator[Finding]:
        participant = roll.current(answers.organisation)
        if participant is None:
            yield Finding("member", _("The firm is a member"), False, "Detailed Rules II § 1(1)")
        else:
            yield from self.requirements(participant, answers)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield from ()

    def describe(self, answers: Answers) -> str:
        return f"{self.title}: {answers.organisation}"


class Filing(MemberCase):
    filed_by = SPEAKERS
    decide_within = days(14, "BondSpot Rules § 23a(1)")


class Motion(MemberCase):
    own_motion = True
    concerns = SPEAKERS
