"""A form for each shape of rule parameter.

An editor asks for a new value, starting from the present one, and reads the answers back. Both
ways, values are plain data as in the rulebook's files. Only the rulebook judges them.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, Protocol, get_args, get_origin, get_type_hints

import msgspec
from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from exchange.board.answers import Answers
from exchange.board.fields import TableField, YesNoField
from exchange.board.questions import Fact
from exchange.rulebook import descriptions, vocabulary
from exchange.rulebook.rules import ByPar, Permit, PriceBounds, Rules, Slot, Step, Volume, Width
from exchange.web.forms import DecimalField, IntegerField

_TYPES = get_type_hints(Rules)


class Editor(Protocol):
    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]: ...

    def read(self, answers: Answers) -> Any:
        """The new value, or None until it has been given."""


def editor_for(parameter: str) -> Editor:
    kind = _TYPES[parameter]
    editors: dict[Any, Editor] = {
        bool: Single(YesNoField()),
        int: Single(IntegerField(min_value=0)),
        Decimal: Single(_figure()),
        ByPar: FigureByPar(),
        PriceBounds: Bounds(),
        Volume: VolumeBound(),
        dict[str, Decimal]: ByCurrency(),
        tuple[Step, ...]: _steps(_("From")),
        tuple[Width, ...]: _widths(),
        tuple[Slot, ...]: _slots(),
        tuple[Permit, ...]: _permits(),
    }
    if kind in editors:
        return editors[kind]
    if get_origin(kind) is Literal:
        return Single(forms.ChoiceField(choices=_choices(kind), widget=forms.RadioSelect))
    return Several(_choices(get_args(kind)[0]))


@dataclass
class Single:
    field: forms.Field

    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        self.field.initial = present
        yield Fact("value", _("New value"), self.field)

    def read(self, answers: Answers) -> Any:
        return _plain(answers["value"])


@dataclass
class Several:
    choices: list[tuple[str, str]]

    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        field = forms.MultipleChoiceField(
            choices=self.choices,
            widget=forms.CheckboxSelectMultiple,
            required=False,
            initial=present,
        )
        yield Fact("value", _("New value"), field)

    def read(self, answers: Answers) -> Any:
        return answers.get("value", [])


@dataclass
class Rows:
    columns: Mapping[str, forms.Field]
    help: str = ""

    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        rows = [{key: self._typed(key, row.get(key)) for key in self.columns} for row in present]
        hint = f"{self.help} {_('To remove a row, empty it.')}".strip()
        field = TableField(self.columns, initial=rows, required=False)
        yield Fact("rows", _("New table"), field, help=hint)

    def read(self, answers: Answers) -> Any:
        rows = _plain(answers.get("rows", []))
        return [{key: cell for key, cell in row.items() if cell not in (None, "")} for row in rows]

    def _typed(self, key: str, cell: Any) -> Any:
        column = self.columns[key]
        return column.in_words(cell) if isinstance(column, WordsField) else cell


class ByCurrency:
    def __init__(self) -> None:
        columns = {"currency": CurrencyField(label=_("Currency")), "amount": _figure(_("Amount"))}
        self.rows = Rows(columns, _("Write “other” for every currency that is not named."))

    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        rows = [{"currency": currency, "amount": amount} for currency, amount in present.items()]
        return self.rows.ask(rows, answers)

    def read(self, answers: Answers) -> Any:
        return {row["currency"]: row["amount"] for row in self.rows.read(answers)}


class Bounds:
    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        same = isinstance(present, str)
        yield Fact("as_collars", _("The bounds are the static collars"), YesNoField(initial=same))
        if answers["as_collars"] is False:
            yield from _widths().ask([] if same else present, answers)

    def read(self, answers: Answers) -> Any:
        return "static_collars" if answers["as_collars"] else _widths().read(answers)


class FigureByPar:
    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        single = isinstance(present, str)
        stepped = YesNoField(initial=bool(present) and not single)
        yield Fact("by_par", _("The figure depends on par value"), stepped)
        if answers["by_par"]:
            yield from _steps(_("From par value")).ask([] if single else present, answers)
        else:
            field = _figure(required=False, initial=present if single else None)
            yield Fact("value", _("New figure"), field, help=_("Leave it empty for none."))

    def read(self, answers: Answers) -> Any:
        return _steps("").read(answers) if answers["by_par"] else _plain(answers.get("value", []))


class VolumeBound:
    def ask(self, present: Any, answers: Answers) -> Iterator[Fact]:
        share = _figure(required=False, initial=present["percent_of_issue"])
        hint = _("The bound is the larger of this and the figure below.")
        yield Fact("percent", _("Percentage of the issue"), share, help=hint)
        yield from FigureByPar().ask(present["fixed"], answers)

    def read(self, answers: Answers) -> Any:
        return {
            "percent_of_issue": _plain(answers["percent"]),
            "fixed": FigureByPar().read(answers),
        }


class CurrencyField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = str(value or "").strip()
        if text.lower() == "other":
            return "other"
        if not re.fullmatch("[A-Za-z]{3}", text):
            raise ValidationError(_("Write three letters, such as PLN."))
        return text.upper()


class WordsField(forms.Field):
    """Some words of a closed list, with commas between them, in a table's narrow cell."""

    widget = forms.Textarea({"rows": 3, "cols": 20, "class": "wide-input"})

    def __init__(self, words: Any, **options: Any) -> None:
        super().__init__(**options)
        self.words = {_label(word).lower(): word for word in get_args(words)}

    def to_python(self, value: Any) -> list[str]:
        typed = [" ".join(each.lower().split()) for each in re.split("[,;\n]", value or "")]
        if not set(filter(None, typed)) <= self.words.keys():
            raise ValidationError(_("Choose from: %s.") % ", ".join(self.words))
        return [word for label, word in self.words.items() if label in typed]

    def in_words(self, value: list[str]) -> str:
        return ", ".join(map(_label, value))


def _figure(label: str = "", **options: Any) -> forms.Field:
    return DecimalField(label=label, min_value=0, max_digits=18, decimal_places=4, **options)


def _steps(start: str) -> Rows:
    return Rows({"from": _figure(start), "value": _figure(_("Figure"))})


def _widths() -> Rows:
    columns = {
        "from": _figure(_("From reference price")),
        "percent": _figure(_("± percent"), required=False),
        "points": _figure(_("or ± in price"), required=False),
    }
    return Rows(columns)


def _slots() -> Rows:
    phases, auctions = _choices(vocabulary.Phase), _choices(vocabulary.Auction)
    columns = {
        "at": forms.TimeField(label=_("From")),
        "phase": forms.ChoiceField(label=_("Phase"), choices=[("", ""), *phases]),
        "auction": forms.ChoiceField(
            label=_("Starts with"), choices=[("", ""), *auctions], required=False
        ),
    }
    return Rows(columns)


def _permits() -> Rows:
    columns = {
        "types": WordsField(vocabulary.OrderType, label=_("Order types")),
        "validities": WordsField(vocabulary.Validity, label=_("Validities")),
        "conditions": WordsField(vocabulary.Condition, label=_("Conditions"), required=False),
    }
    return Rows(columns, _("Put commas between the entries of a cell."))


def _choices(words: Any) -> list[tuple[str, str]]:
    return [(word, capfirst(_label(word))) for word in get_args(words)]


def _label(word: str) -> str:
    return descriptions.label(word, _)


def _plain(value: object) -> Any:
    return msgspec.json.decode(msgspec.json.encode(value))


def present_value(rules: Rules, parameter: str) -> Any:
    return _plain(getattr(rules, parameter))
