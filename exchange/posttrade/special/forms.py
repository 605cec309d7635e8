from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.engine.wire.fields import MAX_SHORT_CODE
from exchange.posttrade.models.special import BlockMinimum, Indication, SpecialKind, SpecialSide
from exchange.posttrade.special import checks
from exchange.posttrade.special.fields import (
    AmountField,
    MemberField,
    SymbolField,
    day_field,
    quantity_field,
    time_field,
)
from exchange.rulebook import money
from exchange.trading.account_types import ACCOUNTS
from exchange.trading.importing.forms import ENCODINGS
from exchange.web.forms import IntegerField

_BLANK = ("", _("Choose"))
_DEBT = _("For debt, in percent of par.")


def _side() -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Side"), choices=[_BLANK, *SpecialSide.choices])


def _short_code(label: Any) -> IntegerField:
    return IntegerField(label=label, min_value=0, max_value=MAX_SHORT_CODE, required=False)


def _reasons(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(
        label=label, max_length=2000, widget=forms.Textarea({"rows": 3}), **options
    )


class AccountForm(forms.Form):
    """For whom an order is (Detailed Rules IV § 13). It stands beside the form of its terms."""

    account = forms.ChoiceField(label=_("Account"), choices=list(ACCOUNTS.items()))
    client_code = _short_code(_("Client code"))
    decision_code = _short_code(_("Decision maker code"))
    execution_code = _short_code(_("Executor code"))
    broker_code = _short_code(_("Passing member code"))
    electronic_access = forms.BooleanField(
        label=_("From a client with direct access"), required=False
    )

    def codes(self) -> list[forms.BoundField]:
        return [each for each in self if each.name != "account"]


class IndicationForm(forms.Form):
    instrument = SymbolField()
    side = _side()
    qty = quantity_field(required=False)
    price = AmountField(label=_("Price"), required=False, help_text=_DEBT)
    settles_on = day_field(label=_("Settlement date"), required=False)
    until = time_field(label=_("Until"), required=False, help_text=_("Otherwise it lasts all day."))
    anonymous = forms.BooleanField(label=_("Hide our name"), required=False)


class BuyInForm(IndicationForm):
    qty = quantity_field(help_text=_("No more than the settlement needs."))
    price = AmountField(label=_("Price"), help_text=_DEBT)
    ground = forms.ChoiceField(label=_("Ground"), choices=[_BLANK, *Indication.Ground.choices])

    field_order = ["instrument", "ground"]


class TermsForm(forms.Form):
    qty = quantity_field()
    price = AmountField(label=_("Price"), help_text=_DEBT)
    settles_on = day_field(label=_("Settlement date"), initial=checks.usual_settlement)


class BlockForm(TermsForm):
    instrument = SymbolField()
    side = _side()
    to = MemberField(
        label=_("Addressed to"), help_text=_("Choose your own firm to enter both sides.")
    )

    field_order = ["instrument", "side", "to"]


class CorrectionForm(TermsForm):
    reasons = _reasons(_("Why it needs correcting"))
    client_reasons = _reasons(
        _("Your sponsored client's explanation"),
        required=False,
        help_text=_("Needed if such a client made the trade."),
    )


class RulingForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500)


class OfferForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"), choices=SpecialKind.choices[2:])
    instrument = SymbolField()
    qty = quantity_field()
    price = AmountField(label=_("Price"))
    in_exchange = forms.CharField(
        label=_("Securities given in exchange"),
        max_length=300,
        required=False,
        help_text=_("For an exchange offer: their name, ISIN and value."),
    )
    day = day_field(label=_("Day"), help_text=_("At least two trading days from today."))
    opens = time_field(label=_("Orders from"), initial="09:00")
    closes = time_field(label=_("Orders until"), initial="17:00")
    settles_on = day_field(label=_("Settlement date"))


class ScheduleForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_(
            "Excel or CSV with the columns Member (its code, LEI or name), Orders and Volume."
        ),
    )
    encoding = forms.TypedChoiceField(
        label=_("Text encoding"),
        choices=[("", _("As the file shows")), *ENCODINGS],
        required=False,
        empty_value=None,
    )


class TenderForm(forms.Form):
    qty = quantity_field()


class MinimumForm(forms.Form):
    instrument = SymbolField()
    first_day = day_field(label=_("From"), help_text=_("The next session at the earliest."))
    liquidity = forms.ChoiceField(
        label=_("Liquid market"),
        choices=[("", _("None, or it is a share or an ETF")), *BlockMinimum.Liquidity.choices],
        required=False,
    )
    value = AmountField(
        money.MAX_VALUE,
        label=_("Minimum"),
        required=False,
        help_text=_("In its currency. Leave it empty for the rulebook's figure."),
    )
