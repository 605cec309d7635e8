from members.models.access import Algorithm, ClientFile, ClientReview, LegalText, RegulationSRight
from members.models.brokers import BrokerBar, Certificate, Qualification, SupervisorEntry, Terminal
from members.models.codes import CodeGap, CodeType, LongCode
from members.models.market_making import Agreement, MakerRole, Presence, Relief, ReliefKind
from members.models.membership import Category, Ending, Membership, MemberSuspension, ScopePeriod
from members.models.progress import Progress

__all__ = [
    "Agreement",
    "Algorithm",
    "BrokerBar",
    "Category",
    "Certificate",
    "ClientFile",
    "ClientReview",
    "CodeGap",
    "CodeType",
    "Ending",
    "LegalText",
    "LongCode",
    "MakerRole",
    "MemberSuspension",
    "Membership",
    "Presence",
    "Progress",
    "Qualification",
    "RegulationSRight",
    "Relief",
    "ReliefKind",
    "ScopePeriod",
    "SupervisorEntry",
    "Terminal",
]
