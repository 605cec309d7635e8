"""Form fields that take figures and dates as people type them, and refusals shown on a form."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.refusal import Refusal
from exchange.tables.dates import parse_date
from exchange.tables.numerals import parse_number, readings
from exchange.tables.words import clean

FIRST_YEAR, LAST_YEAR = 1800, 2199


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Show a refusal on the form, beside its field if it names one, and carry on below."""
    try:
        yield
    except Refusal as refusal:
        form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))


class DecimalField(forms.DecimalField):
    """Takes "12.50", "12,50" and "1 234,50". It asks what "12,500" means instead of guessing."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "figure-input"})

    def to_python(self, value: Any) -> Decimal | None:  # type: ignore[override]
        text = _typed(value)
        if not text:
            return None
        found = readings(text)
        if "," in text and len(set(found.values())) > 1:
            message = _("This could be %(low)s or %(high)s. Type the one that you mean.")
            raise ValidationError(
                message, "ambiguous", {"low": found["comma"], "high": found["point"]}
            )
        return _without_idle_zeros(_number(text, whole=False), self.decimal_places)


class IntegerField(forms.IntegerField):
    """Takes "1000", "1 000" and "1,000"."""

    widget = forms.TextInput(attrs={"inputmode": "numeric", "class": "figure-input"})

    def to_python(self, value: Any) -> int | None:
        text = _typed(value)
        return int(_number(text, whole=True)) if text else None


class DateField(forms.DateField):
    """Takes "2026-12-31", "31.12.2026", "31 Dec 2026", "31 grudnia 2026 r." and the like."""

    widget = forms.DateInput(
        {"placeholder": gettext_lazy("YYYY-MM-DD"), "class": "figure-input"}, format="%Y-%m-%d"
    )

    def to_python(self, value: Any) -> date | None:
        if isinstance(value, date):
            return super().to_python(value)
        text = _typed(value)
        if not text:
            return None
        try:
            day = parse_date(text, None)
        except ValueError as error:
            raise _unreadable(error) from None
        # A file may hold a spreadsheet's count of days. Typed by hand, five digits are a slip.
        if not FIRST_YEAR <= day.year <= LAST_YEAR or (text.isdigit() and len(text) != 8):
            raise ValidationError(_("Write the date like 2026-12-31."), "invalid")
        return day


def _unreadable(error: ValueError) -> ValidationError:
    # The cause quotes what was typed, so it must never be taken for a format string.
    return ValidationError("%(cause)s", "invalid", {"cause": str(error)})


def _typed(value: Any) -> str:
    return "" if value is None else clean(str(value))


def _number(text: str, *, whole: bool) -> Decimal:
    try:
        return parse_number(text, None if whole else "point", whole=whole)
    except ValueError as error:
        raise _unreadable(error) from None


def _without_idle_zeros(figure: Decimal, places: int | None) -> Decimal:
    """Let "12.5000" into a field of two places."""
    if places is None:
        return figure
    whole, _point, fraction = f"{figure:f}".partition(".")
    return Decimal(f"{whole}.{fraction[:places]}{fraction[places:].rstrip('0')}")
