from django.utils.translation import gettext_lazy as _

from exchange.board.procedure import Procedure
from members.access import procedures as access
from members.brokers import bondspot, supervisors
from members.discipline import brokers, exclusion, penalties, suspensions
from members.market_making import interruptions, undertaking
from members.membership import admission, leaving, starting

PROCEDURES: list[Procedure] = [
    admission.Application(),
    supervisors.Entry(),
    starting.Start(),
    admission.ScopeChange(),
    admission.ChangedDetails(),
    supervisors.StrikeRequest(),
    *access.PROCEDURES,
    bondspot.CertificateRequest(),
    bondspot.TerminalRequest(),
    bondspot.TerminalReturn(),
    undertaking.MarketMaking(),
    undertaking.IssuersMarketMaking(),
    interruptions.Amendment(),
    interruptions.Exemption(),
    interruptions.Withdrawal(),
    interruptions.Resumption(),
    suspensions.ClearingLoss(),
    leaving.Resignation(),
    penalties.MemberPenalty(),
    suspensions.DaySuspension(),
    suspensions.Suspension(),
    suspensions.Lifting(),
    admission.Restriction(),
    exclusion.Exclusion(),
    leaving.Lapse(),
    supervisors.StrikeMotion(),
    brokers.BrokerSuspension(),
    interruptions.Measure(),
]
TOPICS = {
    "members.membership": _("Membership"),
    "members.brokers": _("Brokers"),
    "members.access": _("Clients and access"),
    "members.market_making": _("Market making"),
    "members.discipline": _("Discipline of members"),
}
