"""The kinds of answer that the members' forms take."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange.board.fields import TableField
from exchange.board.questions import Fact
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.web.forms import DateField


class Ground(NamedTuple):
    title: StrOrPromise
    source: str


def text(most: int = 200, *, required: bool = True, initial: object = None) -> forms.Field:
    return forms.CharField(max_length=most, required=required, initial=initial)


def long_text(*, required: bool = True) -> forms.Field:
    return forms.CharField(widget=forms.Textarea({"rows": 3}), required=required)


def link(*, required: bool = True) -> forms.Field:
    return forms.URLField(
        max_length=500, assume_scheme="https", widget=forms.TextInput, required=required
    )


def day(initial: date | None = None, *, required: bool = True) -> forms.Field:
    """A date that the trading calendar covers."""
    first, last = date(times.FIRST_YEAR, 2, 1), date(times.LAST_YEAR - 1, 12, 31)
    bounds = [MinValueValidator(first), MaxValueValidator(last)]
    return DateField(validators=bounds, initial=initial, required=required)


def one_of(choices: Iterable[tuple[str, StrOrPromise]], initial: object = None) -> forms.Field:
    return forms.ChoiceField(choices=list(choices), widget=forms.RadioSelect, initial=initial)


def record(rows: QuerySet[Any]) -> forms.Field:
    """One of these records. If there is only one, it is chosen already."""
    first_two = list(rows.values_list("pk", flat=True)[:2])
    initial = first_two[0] if len(first_two) == 1 else None
    return forms.ModelChoiceField(rows, empty_label=_("Choose…"), initial=initial)


def table(*, required: bool = True, **columns: StrOrPromise) -> forms.Field:
    """A table of short texts, of which only the first column must be filled in."""
    fields = {
        key: forms.CharField(label=label, max_length=300, required=not number)
        for number, (key, label) in enumerate(columns.items())
    }
    return TableField(fields, required=required)


def ground(grounds: Mapping[str, Ground]) -> Fact:
    choices = [(key, f"{each.title} ({each.source})") for key, each in grounds.items()]
    return Fact("ground", _("Ground"), one_of(choices))


def require_from(chosen: date | None, earliest: date, rule: str | None, field: str) -> None:
    if chosen and chosen < earliest:
        message = _("The earliest day that can be named is %s.") % localize(earliest)
        raise Refusal("too_early", message, rule, field=field)
