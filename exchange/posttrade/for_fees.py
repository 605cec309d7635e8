"""What billing needs to know about cancellations, found by this module's name."""

from collections.abc import Iterator

from exchange import clock
from exchange.posttrade.fees.facts import Occasion
from exchange.posttrade.fees.kinds import Fee
from exchange.posttrade.models import Cancellation
from exchange.trading.models import Participant


def occasions() -> Iterator[Occasion]:
    """The applicant pays for its application, and again if its trades are cancelled."""
    firms = dict(Participant.objects.values_list("code", "organisation"))
    for case in Cancellation.objects.select_related("note__instrument").order_by("pk"):
        firm, market = firms[case.note.member], case.note.instrument.market
        moments = {Fee.CANCELLATION_REQUEST: case.applied_at}
        if case.state == Cancellation.State.CANCELLED and case.decided_at:
            moments[Fee.CANCELLATION] = case.decided_at
        for fee, moment in moments.items():
            day = moment.astimezone(clock.WARSAW).date()
            yield Occasion(firm, market, fee, day, str(case.pk), str(case))
