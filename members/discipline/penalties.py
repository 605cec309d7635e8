from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.board.answers import Answers
from exchange.board.questions import Finding
from exchange.board.sanctions.procedure import PenaltyMotion
from exchange.board.time_limits import days
from exchange.trading.models import Participant
from members import cases


class MemberPenalty(PenaltyMotion):
    key = "members.penalty"
    title = gettext_lazy("Warn or fine a member")
    summary = gettext_lazy("For breaking the rules, or endangering safe trading.")
    source = "BondSpot Rules § 23k(1)"
    concerns = cases.SPEAKERS
    appeal = cases.appeal("BondSpot Rules § 23k(3)", "BondSpot Rules § 23k(4)", calendar_days=14)
    least = Decimal(2_000)
    most = Decimal(100_000)
    pay_within = days(14, "BondSpot Rules § 23k(5)")

    def findings(self, answers: Answers) -> Iterator[Finding]:
        if not Participant.objects.filter(organisation=answers.organisation).exists():
            yield Finding("member", _("The firm is or was a member"), False, self.source)
