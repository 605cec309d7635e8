"""Every step that a case can take. Each one guards, changes and audits in one transaction.

A step brings the `Case` that it is given up to date, and raises `Refusal` if it cannot be taken.
"""

from exchange.board.services.deadlines import sweep
from exchange.board.services.decisions import ask_to_reconsider, record_opinion
from exchange.board.services.drafts import attach, checklist, detach, open_case, refer, save_draft
from exchange.board.services.effects import abandon, confirm_condition, retry, send_evidence
from exchange.board.services.filing import answer, submit, withdraw
from exchange.board.services.proposals import propose
from exchange.board.services.reviews import (
    Verdict,
    agree_deadline,
    complete,
    request_information,
    review,
)
from exchange.board.services.voting import vote

__all__ = [
    "Verdict",
    "abandon",
    "agree_deadline",
    "answer",
    "ask_to_reconsider",
    "attach",
    "checklist",
    "complete",
    "confirm_condition",
    "detach",
    "open_case",
    "propose",
    "record_opinion",
    "refer",
    "request_information",
    "retry",
    "review",
    "save_draft",
    "send_evidence",
    "submit",
    "sweep",
    "vote",
    "withdraw",
]
