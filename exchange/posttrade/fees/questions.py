"""The questions that the cases about fees share."""

from django import forms
from django.utils.translation import gettext as _

from exchange.board.answers import Answers
from exchange.board.questions import Fact
from exchange.posttrade.fees.kinds import SHAPES, TERMINAL_FEES
from exchange.posttrade.fees.schedule import from_rulebooks, market_titles


def market() -> Fact:
    choices = [("", ""), *market_titles().items()]
    return Fact("market", _("Market"), forms.ChoiceField(choices=choices))


def fees(answers: Answers, help: str = "") -> Fact:
    """Those that the case's organisation can owe. Only a rulebook gives a market terminals."""
    payer = answers.organisation
    in_rulebook = {each.fee for each in from_rulebooks() if each.market == answers["market"]}
    choices = [
        (fee.value, fee.label)
        for fee, shape in SHAPES.items()
        if (payer is None or payer.kind == shape.payer)
        and (fee in in_rulebook or fee not in TERMINAL_FEES)
    ]
    field = forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple)
    return Fact("fees", _("Fees"), field, help=help)
