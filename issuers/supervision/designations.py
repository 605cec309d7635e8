"""The Board's motions that give and lift special designations (Detailed Rules VII § 1)."""

from collections.abc import Iterator
from typing import Any, Final

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board import notices
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect, Procedure
from exchange.board.questions import Fact, Finding, Item
from exchange.board.vocabulary import Outcome
from exchange.trading import marks
from exchange.trading.models import Instrument, Mark
from issuers.supervision import legend
from issuers.supervision.orders import long_text

_BY_THE_BOARD: Final = "designation:"


class _Marking(Procedure):
    source = "Detailed Rules VII § 1, ATS Trading Rules § 148"
    own_motion = True
    concerns = ISSUER_ROLES
    subject_optional = True

    def describe(self, answers: Answers) -> str:
        return f"{self.title}: {answers.organisation}" if answers.organisation else str(self.title)

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        return False

    def announce(self, resolution: Resolution, instrument: Instrument, title: str) -> None:
        notices.publish(
            title,
            resolution.text,
            source=self.source,
            subject=instrument.symbol,
            resolution=resolution,
        )


class Designate(_Marking):
    key = "issuers.designation"
    title = gettext_lazy("Special designation")
    summary = gettext_lazy("Warn the market beside the quotes, as of bankruptcy or a breach.")

    def questions(self, answers: Answers) -> Iterator[Item]:
        listed = Instrument.objects.listed().filter(issuer=answers.organisation)
        yield Fact("instruments", _("Instruments"), _several(listed, answers))
        choices = [(code, f"{code} · {sign.meaning}") for code, sign in legend.DESIGNATIONS.items()]
        yield Fact("code", _("Designation"), forms.ChoiceField(choices=choices), self.source)
        if answers["code"] == legend.OTHER:
            yield Fact("meaning", _("What the market is told"), forms.CharField(max_length=200))
        basis = _("Public information on which it rests")
        yield Fact("basis", basis, long_text(), "Detailed Rules VII § 2, ATS Trading Rules § 149")

    def findings(self, answers: Answers) -> Iterator[Finding]:
        designation = legend.DESIGNATIONS.get(answers["code"])
        for instrument in answers.get("instruments", ()):
            if designation and not legend.shown_on(instrument, designation):
                title = _("BondSpot, where %s trades, has a symbol for it") % instrument
                yield Finding("no_symbol", title, False, "BondSpot Rules Annex 2 § 35")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        for instrument, sign in self._signs(case.answers):
            about = {"symbol": instrument, "code": sign.code, "meaning": sign.meaning}
            yield _("%(symbol)s is quoted with the designation “%(code)s”: %(meaning)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("mark", _("The designation is shown"), self._mark)

    def _signs(self, answers: Answers) -> Iterator[tuple[Instrument, legend.Sign]]:
        designation = legend.DESIGNATIONS[answers["code"]]
        if answers["meaning"]:
            designation = legend.Sign(designation.code, answers["meaning"], designation.source)
        for instrument in answers["instruments"]:
            if sign := legend.shown_on(instrument, designation):
                yield instrument, sign

    def _mark(self, resolution: Resolution) -> None:
        for instrument, sign in self._signs(resolution.case.answers):
            for twin in in_force().filter(instrument=instrument, explanation=str(sign.meaning)):
                marks.end(instrument, twin.key)
            key, today = f"{_BY_THE_BOARD}{resolution.pk}", clock.today()
            marks.put(instrument, key, sign.code, sign.meaning, first_day=today, source=sign.source)
            self.announce(resolution, instrument, f"{instrument}: {sign.meaning}")


class LiftDesignation(_Marking):
    key = "issuers.designation_lifted"
    title = gettext_lazy("Lifting of a designation")
    summary = gettext_lazy("Remove a special designation whose cause has passed.")

    def questions(self, answers: Answers) -> Iterator[Item]:
        placed = in_force().filter(instrument__issuer=answers.organisation)
        # A mark that is lifted on its first day is deleted, so the answer holds its description.
        choices = [(f"{each.instrument} {each.key}", _named(each)) for each in placed]
        field = forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple)
        yield Fact("marks", _("Designations to lift"), field)
        yield Fact("basis", _("Why they no longer apply"), long_text())

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        for mark in self._chosen(case):
            yield _("This designation is lifted: %s.") % _named(mark)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("lift", _("The designation is no longer shown"), self._lift)

    def _chosen(self, case: Case) -> list[Mark]:
        return [m for m in in_force() if f"{m.instrument} {m.key}" in case.answers["marks"]]

    def _lift(self, resolution: Resolution) -> None:
        for mark in self._chosen(resolution.case):
            marks.end(mark.instrument, mark.key)
            about = {"symbol": mark.instrument, "code": mark.code}
            title = _("%(symbol)s: designation “%(code)s” lifted") % about
            self.announce(resolution, mark.instrument, title)


def in_force() -> QuerySet[Mark]:
    """The Board's designations that are shown today."""
    placed = Mark.objects.on(clock.today()).filter(key__startswith=_BY_THE_BOARD)
    return placed.select_related("instrument")


def _named(mark: Mark) -> str:
    return f"{mark.instrument}, “{mark.code}”: {mark.explanation}"


def _several(instruments: QuerySet[Instrument], answers: Answers) -> forms.Field:
    """An issuer's own start out ticked. Those without an issuer can run to hundreds."""
    options: dict[str, Any] = {}
    if answers.organisation:
        options = {"widget": forms.CheckboxSelectMultiple, "initial": list(instruments)}
    return forms.ModelMultipleChoiceField(instruments, **options)
