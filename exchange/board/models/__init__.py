from exchange.board.models.cases import Case, Deadline, Document, Event, Review, Version
from exchange.board.models.notices import Notice, PublicNotice, RegulatorNotice
from exchange.board.models.penalties import Penalty, PenaltyState
from exchange.board.models.resolutions import (
    FilingBar,
    Proposal,
    Resolution,
    ResolutionCounter,
    Vote,
)

__all__ = [
    "Case",
    "Deadline",
    "Document",
    "Event",
    "FilingBar",
    "Notice",
    "Penalty",
    "PenaltyState",
    "Proposal",
    "PublicNotice",
    "RegulatorNotice",
    "Resolution",
    "ResolutionCounter",
    "Review",
    "Version",
    "Vote",
]
