"""The procedures by which the exchange supervises issuers."""

from typing import Final

from issuers.supervision.designations import Designate, LiftDesignation
from issuers.supervision.orders import Explanation, FurtherAnalysis, OrderedAnalysis, OrderToPublish
from issuers.supervision.penalties import IssuerPenalty

MEASURES: Final = (
    Explanation(),
    OrderToPublish(),
    OrderedAnalysis(),
    FurtherAnalysis(),
    IssuerPenalty(),
    Designate(),
    LiftDesignation(),
)
