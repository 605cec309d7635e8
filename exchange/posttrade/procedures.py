from django.utils.translation import gettext_lazy as _

from exchange.board.procedure import Procedure
from exchange.posttrade.cancellation import by_the_board, disputes
from exchange.posttrade.fees import amending, waivers
from exchange.posttrade.special.consent import ConsentApplication
from exchange.posttrade.surveillance.limits import RatioLimitMotion

PROCEDURES: list[Procedure] = [
    ConsentApplication(),
    by_the_board.CancellationWithoutConsent(),
    by_the_board.Invalidation(),
    disputes.DisputeCase(),
    amending.ScheduleMotion(),
    waivers.Waiver(),
    RatioLimitMotion(),
]
TOPICS = {"exchange.posttrade.fees": _("Fees"), "exchange.posttrade": _("Trades")}
