"""Exclusion from trading (BondSpot Rules § 14 and § 14a)."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Bar, Condition, Effect
from exchange.board.questions import Fact, Item
from exchange.board.time_limits import business_days, months
from exchange.board.vocabulary import Outcome
from listings import fields, holds
from listings.applications import kind_subject
from listings.measures import Ground, Measure, instrument_of, named, start_in_words, start_term

APPEAL: Final = Appeal(
    business_days(10, "BondSpot Rules § 14a(2)"), business_days(30, "BondSpot Rules § 14a(3)")
)
STAY: Final = business_days(10, "BondSpot Rules § 14a(4)")
BAR: Final = months(12, "BondSpot Rules § 14a(5)")

_MANDATORY: Final = {
    "law": Ground(gettext_lazy("The law requires it"), "BondSpot Rules § 14(2)(1)"),
    "not_transferable": Ground(
        gettext_lazy("Its transfer has become restricted"), "BondSpot Rules § 14(2)(2)"
    ),
    "not_dematerialised": Ground(
        gettext_lazy("It is no longer in book-entry form"), "BondSpot Rules § 14(2)(3)"
    ),
    "bankruptcy": Ground(
        gettext_lazy("A final ruling finds the issuer bankrupt, or too poor for the proceedings"),
        "BondSpot Rules § 14(2)(4)",
    ),
}


class _Exclusion(Measure):
    action = gettext_lazy("Exclusion of %s")
    source = "BondSpot Rules § 14 and § 14a"

    def is_stayed(self, case: Case, terms: Answers) -> bool:
        """Whether § 14a applies in full: reconsideration, a stay under suspension, and the bar."""
        raise NotImplementedError

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"instrument": named(case), "start": start_in_words(terms), "stay": STAY}
        if self.is_stayed(case, terms):
            yield _("%(instrument)s is excluded from trading.") % about
            when = _(
                "This is carried out %(stay)s after the time to ask for reconsideration ends, or "
                "after the decision is upheld. Until then trading is suspended."
            )
            yield when % about
        else:
            yield _("%(instrument)s is excluded from trading %(start)s.") % about
        if terms["conditions"]:
            yield _("The issuer must first meet these conditions: %s") % terms["conditions"]
        yield self.basis(case)

    def appeal_against(self, resolution: Resolution) -> Appeal | None:
        return APPEAL if self._stays(resolution) and resolution.case.organisation else None

    def bars(self, resolution: Resolution) -> Iterator[Bar]:
        if self._stays(resolution):
            instrument = instrument_of(resolution.case)
            yield Bar(kind_subject(instrument.market, instrument.trading_class.kind), BAR)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        if not self._stays(resolution):
            yield Effect("exclude", _("Exclusion"), holds.exclude, on=resolution.terms["start"])
            return
        suspend = partial(holds.suspend, pending_exclusion=True)
        yield Effect("suspend", _("Suspension until the exclusion"), suspend)
        title = _("The issuer has met the Board's conditions")
        required = [Condition("conditions", title, "BondSpot Rules § 14(1)(1)")]
        yield Effect(
            "exclude",
            _("Exclusion"),
            holds.exclude,
            once_final=STAY,
            conditions=required if resolution.terms["conditions"] else (),
        )

    def undo(self, resolution: Resolution) -> None:
        """A resolution that changes the terms keeps the hold, so the book never opens between."""
        later = resolution.reconsiderations.get()
        if self._stays(later):
            holds.end(resolution)
        else:
            holds.release(resolution)

    def _stays(self, resolution: Resolution) -> bool:
        granted = resolution.result == Outcome.GRANTED
        return granted and self.is_stayed(resolution.case, resolution.terms)


class ExclusionRequest(_Exclusion):
    key = "listings.exclusion_request"
    title = gettext_lazy("Request to exclude from trading")
    summary = gettext_lazy("Take one of your instruments off its market for good.")
    filed_by = ISSUER_ROLES
    decide_within = business_days(10)  # Assumed, as for an application.

    def particulars(self, answers: Answers) -> Iterator[Item]:
        hint = _("Leave it empty for as soon as possible.")
        yield Fact(
            "start",
            _("First day without trading"),
            fields.optional(fields.calendar_day()),
            help=hint,
        )

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield Fact(
            "conditions",
            _("Conditions that the issuer must meet"),
            fields.optional(fields.long_text()),
            "BondSpot Rules § 14(1)(1), § 14a(6)",
            help=_("With any, trading is suspended and the issuer can ask for reconsideration."),
        )
        if terms["conditions"]:
            title = _("Reasons for those conditions")
            yield Fact("condition_reasons", title, fields.long_text(), "BondSpot Rules § 14a(1)")
        else:
            yield start_term(case.answers["start"])

    def is_stayed(self, case: Case, terms: Answers) -> bool:
        return bool(terms["conditions"])

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield from super().wording(case, terms)
        if terms["conditions"]:
            yield _("Reasons for the conditions: %s") % terms["condition_reasons"]


class ExclusionMotion(_Exclusion):
    key = "listings.exclusion_motion"
    title = gettext_lazy("Exclude an instrument from trading")
    summary = gettext_lazy("Take an instrument off its market for good.")
    own_motion = True
    concerns = ISSUER_ROLES
    grounds = {
        "safety": Ground(
            gettext_lazy("Safe trading or the participants' interests call for it"),
            "BondSpot Rules § 14(1)(2)",
        ),
        "breach": Ground(
            gettext_lazy("The issuer keeps breaking the market's rules"),
            "BondSpot Rules § 14(1)(3)",
        ),
        "liquidation": Ground(
            gettext_lazy("The issuer has gone into liquidation"), "BondSpot Rules § 14(1)(4)"
        ),
        **_MANDATORY,
        "abuse_elsewhere": Ground(
            gettext_lazy("Another venue has excluded it over suspected market abuse"),
            "BondSpot Rules § 14(3)",
        ),
    }

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        """Reasons are owed even where the issuer has no account here (§ 14a(1))."""
        return outcome != Outcome.REPEALED

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        if not self.is_stayed(case, terms):
            yield start_term(None)

    def is_stayed(self, case: Case, terms: Answers) -> bool:
        return case.answers["ground"] not in _MANDATORY
