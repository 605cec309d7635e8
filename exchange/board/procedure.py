"""The contract between the case mechanism and the apps that use it. docs/cases.md has an example.

An app lists instances of its `Procedure` subclasses as `PROCEDURES` in its `procedures` module.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.roles import Role
from exchange.board.questions import Finding, Item
from exchange.board.time_limits import TimeLimit, business_days
from exchange.board.vocabulary import Outcome

if TYPE_CHECKING:
    from exchange.board.answers import Answers
    from exchange.board.models import Case, Resolution

TIME_TO_APPEAL = business_days(10, "BondSpot Rules § 7(5)")
TIME_TO_RECONSIDER = business_days(30, "BondSpot Rules § 7(5)")


class Decider(Enum):
    BOARD = auto()
    """The Board votes on an officer's draft, and the resolution is numbered."""
    OFFICER = auto()
    """An officer's draft is the decision. It has no number and is not in the register."""
    NOBODY = auto()
    """A notification: it takes effect because it was submitted."""


@dataclass(frozen=True)
class Appeal:
    """The right to have a decision reconsidered."""

    ask_within: TimeLimit = TIME_TO_APPEAL
    decide_within: TimeLimit = TIME_TO_RECONSIDER
    opinion_even_if_allowed: bool = False
    """Whether the Supervisory Board is heard even when the request succeeds in full (§ 23b(3))."""


@dataclass(frozen=True)
class Condition:
    """Something that must be so before an effect is applied.

    With `holds`, the exchange checks it by itself. Without, the organisation sends evidence and an
    officer confirms it.
    """

    key: str
    title: StrOrPromise
    source: str = ""
    _: KW_ONLY
    holds: Callable[[], bool] | None = None

    @property
    def is_confirmed_by_hand(self) -> bool:
        return self.holds is None


@dataclass(frozen=True)
class Effect:
    """A change that a resolution makes, exactly once, after the effects listed before it.

    `apply` runs in the transaction that records it as done. If it raises, nothing of it is kept,
    staff see the error, and it is tried again. It may run after its day, if the exchange was down
    or a condition was met late.
    """

    key: str
    title: StrOrPromise
    apply: Callable[[Resolution], object]
    _: KW_ONLY
    on: date | None = None
    """The day at whose start it is due. Without one, it is due as soon as nothing stays it."""
    once_final: TimeLimit | bool = False
    """Stay it until the decision is past reconsideration, or until this long after that."""
    conditions: Sequence[Condition] = ()


@dataclass(frozen=True)
class Bar:
    """For how long after a resolution the organisation may not file about a subject."""

    subject: str
    period: TimeLimit


class Procedure:
    """One kind of case. Subclasses set the attributes and override the methods that they need.

    Methods may raise `Refusal` only where they say so.
    """

    key: str
    """Stored with every case, such as `listings.application`."""
    title: StrOrPromise
    summary: StrOrPromise = ""
    source: str
    """The legal basis that its resolutions cite."""

    filed_by: Sequence[str] = ()
    """The roles that file for their organisation."""
    own_motion = False
    """Whether staff can open it on the Board's own motion."""
    concerns: Sequence[str] = ()
    """If a motion is about an organisation: the roles there that are heard and may appeal."""
    subject_optional = False
    """Whether such a motion can also be about no organisation."""
    handled_by: Sequence[str] = (Role.LISTING_OFFICER,)
    decided_by = Decider.BOARD
    start_page = ""
    """The name of the route that opens a case, if the procedure has a page of its own for that."""
    panel = ""
    """A template that the case page includes, with `panel_context` as `panel`."""

    decide_within: TimeLimit | None = None
    """From submission. It starts again when a supplement or an answer arrives (§ 7(1))."""
    appeal: Appeal | None = None
    bar: TimeLimit | None = None
    """How long a refusal bars another filing about the same `subjects`."""
    reported_under = ""
    """The rule under which the regulator hears of a grant, and of its reconsideration."""

    # The filing

    def questions(self, answers: Answers) -> Iterable[Item]:
        """The form. As a generator, it sees the answer to each question once it has yielded it."""
        raise NotImplementedError

    def findings(self, answers: Answers) -> Iterable[Finding]:
        """How a filing, which may be unfinished, stands against the requirements."""
        return ()

    def describe(self, answers: Answers) -> StrOrPromise:
        """What lists call the case. The answers may be unfinished."""
        return self.title

    def subjects(self, answers: Answers) -> Iterable[str]:
        """What the case is about, such as an ISIN, for a `Bar` of any procedure to match."""
        return ()

    def on_submitted(self, case: Case) -> None:
        """Called with each new version. A `Refusal` undoes the submission."""

    def panel_context(self, case: Case) -> dict[str, Any]:
        return {}

    # The decision

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        """Whether the outcome goes against the organisation, so that it needs reasons."""
        if outcome == Outcome.GRANTED:
            return case.own_motion and case.organisation_id is not None
        return outcome != Outcome.REPEALED

    def hearing(self, case: Case, outcome: Outcome) -> TimeLimit | None:
        """How long the organisation must be given to speak before this outcome, if it must."""
        return None

    def check_outcome(self, case: Case, outcome: Outcome) -> None:
        """Raise `Refusal` if the case cannot be decided this way yet, or any more."""

    def terms(self, case: Case, terms: Answers) -> Iterable[Item]:
        """What the drafter fills in to grant the case, asked like `questions` but without files."""
        return ()

    def check_terms(self, case: Case, terms: Answers) -> None:
        """Raise `Refusal` if the case cannot be granted on these terms today.

        It is called on drafting and again with each vote in favour, as days may have passed.
        """

    def effective_on(self, case: Case, terms: Answers) -> date | None:
        """The day on which the resolution comes into force, if not the day on which it passes."""
        return None

    def resolution_title(self, case: Case, terms: Answers) -> StrOrPromise:
        return case.title

    def wording(self, case: Case, terms: Answers) -> Iterable[StrOrPromise]:
        """The operative paragraphs of a resolution that grants the case."""
        yield _("The following is approved: %(title)s.") % {"title": case.title}

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        """Whether the register shows the title and wording. It never shows anything else."""
        return outcome == Outcome.GRANTED and not self.is_adverse(case, outcome)

    # What follows

    def appeal_against(self, resolution: Resolution) -> Appeal | None:
        """Asked of a first decision only: one made on reconsideration is final."""
        return self.appeal if self.is_adverse(resolution.case, resolution.result) else None

    def bars(self, resolution: Resolution) -> Iterable[Bar]:
        """Asked again when the resolution is upheld, from which day the bars then run (§ 7(8))."""
        if self.bar and resolution.result == Outcome.REFUSED:
            for subject in self.subjects(resolution.case.answers):
                yield Bar(subject, self.bar)

    def effects(self, resolution: Resolution) -> Iterable[Effect]:
        """What a resolution that grants the case does, in order.

        It is asked again whenever one is due, so it must keep giving the same keys.
        """
        return ()

    def undo(self, resolution: Resolution) -> None:
        """Reverse the effects applied so far, as reconsideration repealed or replaced them."""
