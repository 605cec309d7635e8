"""The kinds of answer that listing forms take, with their bounds."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any, Final, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise
from stdnum import isin as isins

from exchange.board.fields import YesNoField
from exchange.rulebook import money, times
from exchange.trading.instruments import SYMBOL
from exchange.web.forms import DateField, DecimalField, IntegerField

_Field = TypeVar("_Field", bound=forms.Field)

MAX_COUNT: Final = 10**12
MAX_AMOUNT: Final = Decimal(10**14)
MAX_SHORT_NAME: Final = 24
"""Leaves room in a symbol for the mark of a restricted US share."""


class IsinField(forms.CharField):
    def to_python(self, value: Any) -> str:
        code: str = isins.compact(super().to_python(value) or "")
        if code and not (re.fullmatch("[A-Z0-9]{12}", code) and isins.is_valid(code)):
            message = _("This is not an ISIN: it has 12 characters, and the last checks the rest.")
            raise ValidationError(message, "invalid")
        return code


class SymbolField(forms.CharField):
    def to_python(self, value: Any) -> str:
        name = (super().to_python(value) or "").upper()
        if name and not SYMBOL.fullmatch(name):
            message = _("Use the letters A to Z and digits, with dots or dashes between them.")
            raise ValidationError(message, "invalid")
        return name


def optional(field: _Field) -> _Field:
    field.required = False
    return field


def prefilled(field: _Field, initial: object) -> _Field:
    field.initial = initial
    return field


def text() -> forms.Field:
    return forms.CharField(max_length=200)


def long_text() -> forms.Field:
    return forms.CharField(widget=forms.Textarea({"rows": 3}))


def link() -> forms.Field:
    return forms.URLField(max_length=500, assume_scheme="https", widget=forms.TextInput)


def yes_no() -> forms.Field:
    return YesNoField()


def choice(choices: Iterable[tuple[str, StrOrPromise]]) -> forms.Field:
    return forms.ChoiceField(choices=[("", gettext_lazy("Choose…")), *choices])


def count() -> forms.Field:
    return IntegerField(min_value=1, max_value=MAX_COUNT)


def tally() -> forms.Field:
    """A count that may be nought."""
    return IntegerField(min_value=0, max_value=MAX_COUNT)


def price() -> forms.Field:
    return DecimalField(
        min_value=money.to_decimal(1), max_value=money.to_decimal(money.MAX_PRICE), decimal_places=4
    )


def amount() -> forms.Field:
    return DecimalField(min_value=0, max_value=MAX_AMOUNT, decimal_places=2)


def balance() -> forms.Field:
    """An amount that may be negative."""
    return DecimalField(min_value=-MAX_AMOUNT, max_value=MAX_AMOUNT, decimal_places=2)


def day() -> forms.Field:
    return DateField()


def calendar_day() -> forms.Field:
    """A date that the trading calendar covers."""
    first, last = date(times.FIRST_YEAR, 1, 1), date(times.LAST_YEAR - 1, 12, 31)
    return DateField(validators=[MinValueValidator(first), MaxValueValidator(last)])


def isin() -> forms.Field:
    return IsinField()


def symbol() -> forms.Field:
    return SymbolField(max_length=MAX_SHORT_NAME)
