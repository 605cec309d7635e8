from exchange.posttrade.models.cancellation import Cancellation, Dispute, DisputeEntry, Party
from exchange.posttrade.models.notes import ClearingFile, ContractNote, Objection

__all__ = [
    "Cancellation",
    "ClearingFile",
    "ContractNote",
    "Dispute",
    "DisputeEntry",
    "Objection",
    "Party",
]
