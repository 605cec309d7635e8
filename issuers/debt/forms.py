from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.trading.importing import forms as importing
from exchange.web.forms import DecimalField, IntegerField
from issuers import instrument_questions as ask
from issuers.debt.drafting import FACTOR_STEP, MAX_RECORD_DAYS, DayCount, Frequency
from issuers.debt.files import MAX_FACTOR, MAX_PAR, MAX_RATE

AMOUNT: dict[str, Any] = {"min_value": Decimal("0.01"), "max_value": MAX_PAR, "decimal_places": 4}
FACTOR: dict[str, Any] = {"min_value": FACTOR_STEP, "max_value": MAX_FACTOR, "decimal_places": 5}
RATE: dict[str, Any] = {"min_value": Decimal(0), "max_value": MAX_RATE, "decimal_places": 4}


class UploadForm(importing.UploadForm):
    default_class = None  # type: ignore[assignment]


class TermsForm(forms.Form):
    """Its fields are those of `drafting.Terms`."""

    accrues_from = ask.day(label=_("Interest accrues from"), help_text=_("Usually the issue day."))
    maturity = ask.day(label=_("Maturity"), help_text=_("Periods are counted back from it."))
    months = forms.TypedChoiceField(label=_("Interest is paid"), choices=Frequency, coerce=int)
    day_count = forms.ChoiceField(label=_("Day count"), choices=DayCount)
    par = DecimalField(label=_("Par value of one bond"), **AMOUNT)
    rate = DecimalField(label=_("Rate, in percent a year"), **RATE)
    floating = forms.BooleanField(
        label=_("The rate floats"),
        required=False,
        help_text=_("The table then covers one period, at the rate above."),
    )
    record_days = IntegerField(
        label=_("Business days from the record day to the payment"),
        required=False,
        min_value=1,
        max_value=MAX_RECORD_DAYS,
        help_text=_("Trades that settle after the record day carry no interest."),
    )
    since = ask.day(label=_("Table from"), required=False)
    until = ask.day(
        label=_("Table until"),
        required=False,
        help_text=_("Leave it empty for as long as the rate holds."),
    )
    first_factor = DecimalField(
        label=_("Factor on the table's first day"), required=False, **FACTOR
    )
    last_factor = DecimalField(label=_("Factor on the table's last day"), required=False, **FACTOR)
    instalment = DecimalField(label=_("Instalment on one bond"), required=False, **AMOUNT)
    instalment_on = ask.day(label=_("Instalment paid on"), required=False)


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, max_length=200)
