"""Form fields that the special trades' forms share."""

from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from exchange.rulebook import money, times
from exchange.trading.models import Instrument, Participant
from exchange.web.forms import DateField, DecimalField, IntegerField

FIRST_DAY, LAST_DAY = date(times.FIRST_YEAR, 1, 1), date(times.LAST_YEAR, 10, 31)


class AmountField(DecimalField):
    """Cleans to a scaled integer."""

    def __init__(self, most: int = money.MAX_PRICE, **options: Any) -> None:
        bounds = {"min_value": Decimal("0.01"), "max_value": most // money.SCALE}
        super().__init__(decimal_places=4, **bounds, **options)  # type: ignore[arg-type]

    def clean(self, value: Any) -> int | None:
        figure = super().clean(value)
        return None if figure is None else money.parse(figure)


class SymbolField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """Typed, with the suggestions of `special/form.html`."""

    widget = forms.TextInput({"list": "symbols", "autocomplete": "off", "class": "figure-input"})
    default_error_messages = {"invalid_choice": _("No listed instrument has this symbol.")}

    def __init__(self) -> None:
        super().__init__(Instrument.objects.listed(), to_field_name="symbol", label=_("Symbol"))

    def to_python(self, value: Any) -> Any:
        return super().to_python(value.strip().upper() if isinstance(value, str) else value)


class MemberField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, **options: Any) -> None:
        members = Participant.objects.filter(active=True).select_related("organisation")
        super().__init__(members, to_field_name="code", empty_label=_("Choose"), **options)

    def label_from_instance(self, member: Participant) -> str:
        return f"{member.organisation.name} ({member.code})"


def quantity_field(**options: Any) -> IntegerField:
    return IntegerField(label=_("Quantity"), min_value=1, max_value=money.MAX_QTY, **options)


def day_field(**options: Any) -> DateField:
    within = [MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY)]
    return DateField(validators=within, **options)


def time_field(**options: Any) -> forms.TimeField:
    widget = forms.TimeInput({"placeholder": _("HH:MM"), "class": "figure-input"}, "%H:%M")
    return forms.TimeField(widget=widget, input_formats=["%H:%M", "%H.%M", "%H:%M:%S"], **options)
