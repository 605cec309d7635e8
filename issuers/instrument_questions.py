"""The questions that an issuer's notices about one of its instruments share."""

from collections.abc import Collection, Iterable
from datetime import date
from typing import Any, Final

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import rulebook
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.answers import Answers
from exchange.board.models import Case
from exchange.board.procedure import Decider, Procedure
from exchange.board.questions import Fact
from exchange.board.vocabulary import Outcome
from exchange.rulebook import times
from exchange.trading.models import Instrument
from exchange.web.forms import DateField, IntegerField

EARLIEST: Final = date(times.FIRST_YEAR, 2, 1)
LATEST: Final = date(times.LAST_YEAR - 1, 12, 31)
MAX_COUNT: Final = 10**12


class InstrumentNotice(Procedure):
    """An issuer files it and an officer confirms it. Staff file for an issuer with no account."""

    filed_by = ISSUER_ROLES
    concerns = ISSUER_ROLES
    own_motion = True
    subject_optional = True
    decided_by = Decider.OFFICER

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        return outcome == Outcome.REFUSED


class _InstrumentField(forms.ModelChoiceField[Instrument]):
    def label_from_instance(self, instrument: Instrument) -> str:
        return f"{instrument.symbol} ({instrument.isin}, {instrument.market_title})"


def classes_of(kinds: Collection[str]) -> list[str]:
    return [each.key for each in rulebook.load().classes.values() if each.kind in kinds]


def instrument(answers: Answers, kinds: Collection[str]) -> Fact:
    classes = classes_of(kinds)
    own = Instrument.objects.listed().filter(issuer=answers.organisation, class_key__in=classes)
    field = _InstrumentField(own, to_field_name="symbol", empty_label=_("Choose…"))
    return Fact("instrument", _("Instrument"), field)


def choice(choices: Iterable[tuple[str, StrOrPromise]]) -> forms.Field:
    return forms.ChoiceField(choices=[("", _("Choose…")), *choices])


def day(**options: Any) -> forms.Field:
    """A date that the trading calendar covers."""
    return DateField(validators=[MinValueValidator(EARLIEST), MaxValueValidator(LATEST)], **options)


def count(**options: Any) -> forms.Field:
    return IntegerField(min_value=1, max_value=MAX_COUNT, **options)
