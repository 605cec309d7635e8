"""Prices and times as the chair types them."""

import re
from datetime import datetime, time
from typing import Any, Final

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from exchange import clock
from exchange.rulebook import money, times
from exchange.web.forms import DateField, DecimalField

_MOMENT: Final = re.compile(r"(?:(.+?)[\sT,]+)?(\d{1,2})[:.](\d{2})(?:[:.](\d{2}))?", re.ASCII)


class PriceField(DecimalField):
    """Cleans to a scaled integer."""

    def __init__(self, **options: Any) -> None:
        least, most = money.to_decimal(money.MIN_PRICE), money.to_decimal(money.MAX_PRICE)
        super().__init__(min_value=least, max_value=most, decimal_places=4, **options)

    def clean(self, value: Any) -> int | None:
        figure = super().clean(value)
        return None if figure is None else money.parse(figure)


class MomentField(forms.CharField):
    """Takes "14:30" or "14.30" for today in Warsaw, or a date and then the time."""

    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"class": "figure-input", "placeholder": "14:30"})
        super().__init__(max_length=60, widget=widget, **options)

    def clean(self, value: Any) -> datetime | None:
        text = super().clean(value)
        if not text:
            return None
        unclear = ValidationError(_("Write the time like 14:30, or like 2026-12-31 14:30."))
        match = _MOMENT.fullmatch(text)
        if match is None:
            raise unclear
        day = DateField().clean(match[1]) if match[1] else clock.today()
        try:
            of_day = time(int(match[2]), int(match[3]), int(match[4] or 0))
        except ValueError:
            raise unclear from None
        if not times.FIRST_YEAR <= day.year <= times.LAST_YEAR:
            raise unclear
        return datetime.combine(day, of_day, clock.WARSAW)
