"""The states, outcomes and other fixed words of a case."""

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _


class State(TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    INFORMATION_REQUESTED = "information_requested", _("Information requested")
    COMPLETE = "complete", _("Complete")
    DECIDED = "decided", _("Decided")
    OPEN_TO_RECONSIDERATION = "open_to_reconsideration", _("Open to reconsideration")
    FINAL = "final", _("Final")
    WITHDRAWN = "withdrawn", _("Withdrawn")


PENDING = (State.SUBMITTED, State.INFORMATION_REQUESTED, State.COMPLETE)
"""The states in which a case waits for a decision."""


class Outcome(TextChoices):
    GRANTED = "granted", _("Granted")
    REFUSED = "refused", _("Refused")
    UPHELD = "upheld", _("Earlier decision upheld")
    REPEALED = "repealed", _("Earlier decision repealed")


class Choice(TextChoices):
    FOR = "for", _("For")
    AGAINST = "against", _("Against")
    ABSTAIN = "abstain", _("Abstained")
    STEP_ASIDE = "step_aside", _("Stepped aside")


class ProposalState(TextChoices):
    OPEN = "open", _("On the agenda")
    PASSED = "passed", _("Passed")
    FAILED = "failed", _("Not passed")
    TAKEN_OFF = "taken_off", _("Taken off the agenda")


class DeadlineKind(TextChoices):
    DECISION = "decision", _("Decision")
    ANSWER = "answer", _("Answer")
    APPEAL = "appeal", _("Request for reconsideration")
    EFFECT = "effect", _("Effect")


class DeadlineState(TextChoices):
    WAITING = "waiting", _("Waiting")
    DONE = "done", _("Done")
    CANCELLED = "cancelled", _("Cancelled")


class Step(TextChoices):
    """What a timeline records."""

    OPENED = "opened", _("Draft opened")
    SUBMITTED = "submitted", _("Submitted")
    SUPPLEMENTED = "supplemented", _("Supplement submitted")
    INFORMATION_REQUESTED = "information_requested", _("Information requested")
    HEARING_OPENED = "hearing_opened", _("Invited to comment before a decision")
    ANSWERED = "answered", _("Answer sent")
    UNANSWERED = "unanswered", _("The time to answer ran out")
    COMPLETED = "completed", _("Found complete")
    DEADLINE_AGREED = "deadline_agreed", _("Another deadline agreed")
    OVERDUE = "overdue", _("The time to decide ran out")
    PROPOSED = "proposed", _("Draft resolution put on the agenda")
    TAKEN_OFF = "taken_off", _("Draft resolution taken off the agenda")
    VOTED = "voted", _("Vote cast")
    NOT_PASSED = "not_passed", _("Draft resolution not passed")
    DECIDED = "decided", _("Decided")
    APPEALED = "appealed", _("Reconsideration requested")
    APPEAL_WITHDRAWN = "appeal_withdrawn", _("Request for reconsideration withdrawn")
    APPEAL_LAPSED = "appeal_lapsed", _("The time to ask for reconsideration ran out")
    OPINION = "opinion", _("Supervisory Board's opinion received")
    EVIDENCE = "evidence", _("Evidence sent")
    CONDITION_MET = "condition_met", _("Condition met")
    EFFECT_APPLIED = "effect_applied", _("Took effect")
    EFFECT_FAILED = "effect_failed", _("Could not take effect")
    FINE_OVERDUE = "fine_overdue", _("The time to pay the fine ran out")
    PROOF_REJECTED = "proof_rejected", _("Proof of payment not accepted")
    FINE_PAID = "fine_paid", _("Payment of the fine confirmed")
    EFFECT_ABANDONED = "effect_abandoned", _("Given up as impossible to carry out")
    WITHDRAWN = "withdrawn", _("Withdrawn")
