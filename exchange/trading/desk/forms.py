"""The desk's forms, apart from those for one instrument."""

from typing import Any, get_args

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from exchange import rulebook
from exchange.rulebook.vocabulary import Phase
from exchange.trading.desk import wording
from exchange.trading.desk.fields import MomentField
from exchange.trading.desk.rulings import MAX_TEXT


class RulingForm(forms.Form):
    """Its own fields come after those of each kind of ruling."""

    reason = forms.CharField(
        label=_("Reason"),
        max_length=MAX_TEXT,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Kept in the journal with your name. It is not published."),
    )
    statement = forms.CharField(
        label=_("Public statement"),
        required=False,
        max_length=MAX_TEXT,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Added to the public notice, which always gives the decision and its rule."),
    )

    def __init__(self, data: Any = None) -> None:
        super().__init__(data)
        self.order_fields([name for name in self.fields if name not in RulingForm.base_fields])


class TimetableForm(RulingForm):
    until = MomentField(
        label=_("The present phase lasts until"),
        help_text=_("A later phase that this overtakes keeps its length."),
    )


def _markets() -> list[tuple[str, Any]]:
    return [("", _("All")), *((key, wording.market_title(key)) for key in rulebook.load().markets)]


def _phases() -> list[tuple[str, Any]]:
    return [("", _("All")), *((each, capfirst(wording.label(each))) for each in get_args(Phase))]


class WatchFilter(forms.Form):
    search = forms.CharField(label=_("Symbol or name"), required=False, max_length=200)
    market = forms.ChoiceField(label=_("Market"), required=False, choices=_markets)
    phase = forms.ChoiceField(label=_("Phase"), required=False, choices=_phases)
