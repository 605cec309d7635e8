"""The facts, declarations and attachments that an application needs, each with its paragraph."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from django.forms import ChoiceField

from exchange.board.questions import Attachment, Declaration, Fact, Heading, Question
from listings.requirements import admission, attachments, declarations, facts, introduction
from listings.requirements.paragraphs import Asked, Requirement, merge
from listings.scope import BONDSPOT, Answers, Scope
from listings.thresholds import thresholds_for

_DIVISION: Final = "Detailed Rules I"
_IN_ORDER: Final = [
    item
    for module in (facts, declarations, attachments)
    for item in vars(module).values()
    if isinstance(item, Heading | Fact | Declaration | Attachment)
]


def required(scope: Scope, answers: Answers) -> dict[str, Requirement]:
    """What the answers so far call for, by key."""
    if scope.market == BONDSPOT:
        return merge(("BondSpot Rules", introduction.asked_on_bondspot(answers)))
    parts = []
    if scope.admits:
        parts.append((_DIVISION, admission.asked(scope, answers)))
    if scope.introduces:
        parts.append((_DIVISION, introduction.asked(scope, answers)))
    return merge(*parts, ("", _threshold_figures(scope, answers)))


def form(scope: Scope, answers: Answers) -> Iterator[Heading | Question]:
    """The questions in order. `answers` fills up as they go, and its choices steer the rest."""
    heading = None
    needed = required(scope, answers)
    for item in _IN_ORDER:
        if isinstance(item, Heading):
            heading = item
        elif item.key in needed and needed[item.key].question is item:
            if heading:
                yield heading
                heading = None
            yield replace(item, source=needed[item.key].source)
            if isinstance(item, Fact) and isinstance(item.field, ChoiceField):
                needed = required(scope, answers)


def _threshold_figures(scope: Scope, answers: Answers) -> Asked:
    """What the thresholds are measured by, and the request to waive one (Annex 3, I.1 and I.3)."""
    thresholds = thresholds_for(scope, answers)
    if not thresholds:
        return
    figures: list[Question] = (
        [facts.MONTHS_TRADED, facts.EXPECTED_PRICE, facts.FLOAT_SHARES]
        if scope.regulated
        else [facts.EQUITY, facts.TOTAL_SHARES, facts.UNRELATED_FLOAT_SHARES, facts.FLOAT_HOLDERS]
    )
    yield thresholds[0].source, [*figures, facts.WAIVER_REQUEST]
