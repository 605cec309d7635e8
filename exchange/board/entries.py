"""One answer in its three forms: as it was typed, as a value, and in words."""

from collections.abc import Iterable
from datetime import date, time
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.choices import flatten_choices
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange.board.fields import TableField, YesNoField

MAX_TEXT_CHARS = 20_000
MAX_ROWS = 200
MAX_DIGITS = 18
YEARS = range(1900, 2200)

Typed = str | bool | list[str] | list[dict[str, str]]
_TICKED = {"on": True, "true": True, "yes": True, "": False, "false": False, "no": False}


def as_typed(field: forms.Field, given: object) -> Typed:
    """What a draft keeps of a page's, the API's or a program's answer, whether valid or not.

    Raises ValidationError only if it has the wrong shape or is too large to keep.
    """
    if isinstance(field, TableField):
        return _rows(field, _listed(given))
    if isinstance(field, forms.MultipleChoiceField | forms.ModelMultipleChoiceField):
        return [_text(field, each) for each in _listed(given)]
    if isinstance(given, list) and len(given) <= 1:
        given = given[0] if given else None
    text = _text(field, given)
    if not isinstance(field, forms.BooleanField):
        return text
    if text.lower() not in _TICKED:
        raise ValidationError(_("Give true or false."))
    return _TICKED[text.lower()]


def is_blank(typed: Typed) -> bool:
    return not (typed.strip() if isinstance(typed, str) else typed)


def as_value(field: forms.Field, typed: Typed) -> Any:
    value = field.clean(typed)
    _check_range(value)
    return value


def in_words(field: forms.Field | None, value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return _("Yes") if value else _("No")
        case Model():
            chooser = isinstance(field, forms.ModelChoiceField)
            return str(field.label_from_instance(value) if chooser else value)  # type: ignore[union-attr]
        case _ if isinstance(field, forms.MultipleChoiceField | forms.ModelMultipleChoiceField):
            return ", ".join(_label(field, each) for each in value)
        case _ if isinstance(field, forms.ChoiceField):
            return _label(field, value)
        case _ if hasattr(field, "in_words"):
            return str(field.in_words(value))  # type: ignore[union-attr]
        case list():
            return ", ".join(in_words(None, each) for each in value)
        case Decimal():
            return f"{value:,f}"
        case int():
            return f"{value:,}" if abs(value) >= 10_000 else str(value)
        case date():
            return str(localize(value))
    return str(value)


def choices_of(field: forms.Field) -> dict[str, str]:
    """A field's labels by value, if it offers a choice."""
    offered: Iterable[tuple[Any, Any]] = flatten_choices(getattr(field, "choices", ()))
    return {str(value): str(label) for value, label in offered if value != ""}


def _label(field: forms.Field, value: Any) -> str:
    if isinstance(value, Model):
        return in_words(field, value)
    return choices_of(field).get(str(value), str(value))


def _text(field: forms.Field, given: object) -> str:
    match given:
        case None:
            return ""
        case bool() if isinstance(field, YesNoField | forms.BooleanField):
            return "yes" if given else "no"
        case Model():
            return str(field.prepare_value(given))
        case bool():
            raise ValidationError(_("This is not a question of true or false."))
        case str() | int() | float() | Decimal() | date() | time():
            return plain_text(str(given))
    raise ValidationError(_("Give a single value."))


def plain_text(text: str) -> str:
    """Text that any database can keep, with its line ends made alike."""
    if len(text) > MAX_TEXT_CHARS:
        message = _("This is longer than the limit of %(limit)d characters.")
        raise ValidationError(message % {"limit": MAX_TEXT_CHARS})
    if "\0" in text:
        raise ValidationError(_("Text cannot contain a NUL character."))
    return text.replace("\r\n", "\n")


def _listed(given: object) -> list[Any]:
    if given is None or given == "":
        return []
    if not isinstance(given, list | tuple):
        raise ValidationError(_("Give a list."))
    if len(given) > MAX_ROWS:
        raise ValidationError(_("The limit is %(limit)d entries.") % {"limit": MAX_ROWS})
    return list(given)


def _rows(table: TableField, given: list[Any]) -> list[dict[str, str]]:
    if not all(isinstance(row, dict) and row.keys() <= table.columns.keys() for row in given):
        message = _("Give each row as an object with these columns: %(columns)s.")
        raise ValidationError(message % {"columns": ", ".join(table.columns)})
    rows = [
        {key: _text(column, row.get(key)) for key, column in table.columns.items()} for row in given
    ]
    return [row for row in rows if not all(map(is_blank, row.values()))]


def _check_range(value: object) -> None:
    """Keep out what a field without bounds lets through and arithmetic would then choke on."""
    match value:
        case list() | dict():
            for each in value.values() if isinstance(value, dict) else value:
                _check_range(each)
        case int() | Decimal() if abs(Decimal(value).adjusted()) >= MAX_DIGITS:
            raise ValidationError(_("This number has too many digits."))
        case date() if value.year not in YEARS:
            raise ValidationError(_("Check the year."))
