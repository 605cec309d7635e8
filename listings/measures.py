"""What suspensions, resumptions and exclusions share: each is about one listed instrument."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import NamedTuple

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case
from exchange.board.procedure import Procedure
from exchange.board.questions import Attachment, Fact, Item
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from exchange.trading.models import Instrument
from listings import fields


class Ground(NamedTuple):
    text: StrOrPromise
    source: str


class InstrumentField(forms.ModelChoiceField[Instrument]):
    def label_from_instance(self, instrument: Instrument) -> str:
        return f"{instrument.symbol} ({instrument.isin}, {instrument.market_title})"


class Measure(Procedure):
    action: StrOrPromise
    """What a case is called, with `%s` for the symbol."""
    grounds: Mapping[str, Ground] = {}
    """Those on which the Board can act by itself."""
    subject_optional = True

    def questions(self, answers: Answers) -> Iterator[Item]:
        listed = Instrument.objects.listed().filter(issuer=answers.organisation)
        chooser = InstrumentField(listed, to_field_name="symbol", empty_label=_("Choose…"))
        # Undoing a resolution must find the instrument and the ground on which it was made.
        filed = answers.filed_on is not None
        yield Fact("instrument", _("Instrument"), chooser, fixed=filed)
        if self.grounds:
            choices = [(key, f"{text} ({source})") for key, (text, source) in self.grounds.items()]
            yield Fact("ground", _("Ground"), fields.choice(choices), fixed=filed)
        yield from self.particulars(answers)
        yield Fact("reasons", _("Circumstances"), fields.long_text())
        yield Attachment("evidence", _("Supporting document"), required=False)

    def particulars(self, answers: Answers) -> Iterable[Item]:
        return ()

    def describe(self, answers: Answers) -> str:
        return self.action % answers["instrument"] if answers["instrument"] else str(self.title)

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        """Even one that goes against the issuer is public (BondSpot Rules § 15(2))."""
        return outcome == Outcome.GRANTED

    def check_terms(self, case: Case, terms: Answers) -> None:
        instrument = instrument_of(case)
        if instrument.excluded_on:
            raise Refusal("excluded", _("%s is no longer listed.") % instrument)

    def effective_on(self, case: Case, terms: Answers) -> date | None:
        start: date | None = terms["start"]
        return start

    def basis(self, case: Case) -> str:
        """The sentence of a resolution that says why it was made."""
        if not case.own_motion:
            return _("This is at the issuer's request.")
        return _("Ground: %(text)s (%(source)s).") % self.grounds[case.answers["ground"]]._asdict()


def instrument_of(case: Case) -> Instrument:
    return Instrument.objects.get(pk=case.answers["instrument"].pk)


def named(case: Case) -> str:
    instrument = instrument_of(case)
    return f"{instrument.symbol} (ISIN {instrument.isin}, {instrument.market_title})"


def start_term(asked_for: date | None) -> Fact:
    day = asked_for if asked_for and asked_for > clock.today() else None
    field = fields.prefilled(fields.optional(fields.calendar_day()), day)
    hint = _("Leave it empty for the moment at which the resolution passes.")
    return Fact("start", _("From the start of"), field, help=hint)


def start_in_words(terms: Answers) -> str:
    return _("from %s") % localize(terms["start"]) if terms["start"] else _("with immediate effect")
