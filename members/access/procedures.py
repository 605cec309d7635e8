from members.access.algorithms import AlgorithmNotice
from members.access.direct_access import DirectAccess
from members.access.regulation_s import (
    RegulationSDeclaration,
    RegulationSMotion,
    RegulationSWithdrawal,
)
from members.access.reviews import YearlyReview
from members.access.sponsored_access import SponsoredAccess

PROCEDURES = [
    DirectAccess(),
    SponsoredAccess(),
    YearlyReview(),
    AlgorithmNotice(),
    RegulationSDeclaration(),
    RegulationSWithdrawal(),
    RegulationSMotion(),
]
