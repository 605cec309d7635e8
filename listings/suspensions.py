"""Suspension and resumption of trading (BondSpot Rules § 13, § 14(4) and § 14b)."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Fact, Finding, Item
from exchange.board.time_limits import business_days
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from exchange.trading import rules
from exchange.trading.models import Instrument
from listings import fields, holds
from listings.measures import Ground, Measure, instrument_of, named, start_in_words, start_term

URGENT: Final = business_days(1)
"""Assumed: the rules set no time, and such a request belongs at the head of the queue."""
REDEMPTION_NOTICE_DAYS: Final = 5
REDEMPTION_LEAD_DAYS: Final = 2


class _Suspension(Measure):
    action = gettext_lazy("Suspension of %s")
    source = "BondSpot Rules § 13"

    def particulars(self, answers: Answers) -> Iterator[Item]:
        hint = _("Leave it empty for as soon as possible.")
        yield Fact(
            "start",
            _("First day of the suspension"),
            fields.optional(fields.calendar_day()),
            help=hint,
        )
        yield _until_term(None)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        if answers["until"] and answers["until"] < answers.get("start", clock.today()):
            yield Finding("period", _("The suspension ends after it begins"), False)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield start_term(case.answers["start"])
        yield _until_term(case.answers["until"])

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        if terms["until"] and terms["until"] < terms.get("start", clock.today()):
            raise Refusal("invalid", _("The suspension would end before it begins."), field="until")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        until = terms["until"]
        yield _("Trading in %(instrument)s is suspended %(start)s, %(end)s.") % {
            "instrument": named(case),
            "start": start_in_words(terms),
            "end": _("to the end of %s") % localize(until)
            if until
            else _("until the Board resumes it"),
        }
        yield self.basis(case)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        start, until = resolution.terms["start"], resolution.terms["until"]
        yield Effect("suspend", _("Suspension"), partial(holds.suspend, until=until), on=start)
        if until:
            yield Effect("end", _("End of the suspension"), holds.release, on=until + timedelta(1))


class SuspensionRequest(_Suspension):
    key = "listings.suspension_request"
    title = gettext_lazy("Request to suspend trading")
    summary = gettext_lazy("Stop trading in one of your instruments for a time, or for longer.")
    filed_by = ISSUER_ROLES
    decide_within = URGENT

    def particulars(self, answers: Answers) -> Iterator[Item]:
        instrument = answers["instrument"]
        if instrument and instrument.trading_class.kind == "debt":
            title = _("Is it for an early redemption, or a cut in the nominal value?")
            yield Fact("redemption", title, fields.yes_no(), _redemption_rule(instrument))
        if not answers["redemption"]:
            yield from super().particulars(answers)
            return
        rule = _redemption_rule(instrument)
        yield Fact("record_day", _("Record date"), fields.calendar_day(), rule)
        yield Fact("start", _("First day of the suspension"), fields.calendar_day(), rule)
        yield _until_term(None)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        yield from super().findings(answers)
        start, record_day = answers["start"], answers["record_day"]
        if not (start and record_day):
            return
        calendar, rule = rules.calendar(), _redemption_rule(answers["instrument"])
        earliest = calendar.add(answers.filed_on or clock.today(), REDEMPTION_NOTICE_DAYS)
        latest = calendar.add(record_day, -REDEMPTION_LEAD_DAYS)
        finding = partial(
            Finding, source=rule, figure=_("from %s") % localize(start), waivable=True
        )
        title = _("It is asked for %d trading days ahead") % REDEMPTION_NOTICE_DAYS
        yield finding(
            "notice", title, start >= earliest, required=_("%s or later") % localize(earliest)
        )
        title = _("It starts %d trading days before the record date") % REDEMPTION_LEAD_DAYS
        yield finding(
            "lead", title, start <= latest, required=_("%s or earlier") % localize(latest)
        )


class SuspensionMotion(_Suspension):
    key = "listings.suspension_motion"
    title = gettext_lazy("Suspend trading in an instrument")
    summary = gettext_lazy("Stop trading for a time, or extend a suspension.")
    own_motion = True
    concerns = ISSUER_ROLES
    grounds = {
        "safety": Ground(
            gettext_lazy("Safe trading or the participants' interests call for it"),
            "BondSpot Rules § 13(1)(2)",
        ),
        "breach": Ground(
            gettext_lazy("The issuer is breaking the market's rules"), "BondSpot Rules § 13(1)(3)"
        ),
        "abuse_elsewhere": Ground(
            gettext_lazy("Another venue has suspended it over suspected market abuse"),
            "BondSpot Rules § 13(3)",
        ),
        "law": Ground(
            gettext_lazy("The law or an authority requires it"), "BondSpot Rules § 13(4)"
        ),
        "exclusion": Ground(
            gettext_lazy("Exclusion is being considered"), "BondSpot Rules § 14(4)"
        ),
    }


class Resumption(Measure):
    key = "listings.resumption"
    title = gettext_lazy("Resume trading")
    summary = gettext_lazy("End a suspension that has no end date, or end one early.")
    action = gettext_lazy("Resumption of %s")
    source = "BondSpot Rules § 13(6)"
    filed_by = ISSUER_ROLES
    decide_within = URGENT
    own_motion = True
    concerns = ISSUER_ROLES

    def findings(self, answers: Answers) -> Iterator[Finding]:
        instrument = answers["instrument"]
        obstacle = holds.obstacle_to_resuming(instrument) if instrument else ""
        met = not obstacle if instrument else None
        yield Finding("resumable", _("Trading can be resumed"), met, self.source, figure=obstacle)

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        return outcome == Outcome.REFUSED

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield start_term(None)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        if obstacle := holds.obstacle_to_resuming(instrument_of(case)):
            raise Refusal("resumable", obstacle, self.source)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"instrument": named(case), "start": start_in_words(terms)}
        yield _("Trading in %(instrument)s resumes %(start)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("resume", _("Resumption"), holds.resume, on=resolution.terms["start"])


def _until_term(initial: date | None) -> Fact:
    field = fields.prefilled(fields.optional(fields.calendar_day()), initial)
    hint = _("Leave it empty for a suspension that lasts until the Board ends it.")
    return Fact(
        "until", _("Last day of the suspension"), field, "BondSpot Rules § 13(2)", help=hint
    )


def _redemption_rule(instrument: Instrument) -> str:
    return "Detailed Rules I § 24a" if instrument.market == "main" else "BondSpot Rules § 14b"
