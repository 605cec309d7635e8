"""The application for admission, introduction or both."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, Final

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board import services
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Bar, Effect, Procedure
from exchange.board.questions import Computed, Fact, Finding, Heading, Item
from exchange.board.time_limits import business_days, months
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from listings import effects, eligibility, fields, findings, rates, requirements, terms
from listings.models import Admission, Introduction
from listings.scope import Kind, Purpose, Scope, check_applicant, issuer_of, market_choices

KEY: Final = "listings.application"
REFUSAL_BAR: Final = months(12, "BondSpot Rules § 7(8)")


class Application(Procedure):
    key = KEY
    title = gettext_lazy("Admission or introduction to trading")
    summary = gettext_lazy("Bring shares, rights, debt, funds or structured products to a market.")
    source = "Detailed Rules, Division I; BondSpot Rules § 7 and § 10"
    filed_by = ISSUER_ROLES
    start_page = "listings:apply"
    panel = "listings/case_panel.html"
    decide_within = business_days(10, "BondSpot Rules § 7(1)")
    appeal = Appeal()

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Heading(_("The application"))
        yield from scope_questions()
        scope, issuer = Scope.if_chosen(answers), answers.organisation
        if scope is None or issuer is None:
            return
        yield Computed("issuer", _("Issuer"), issuer.name, findings.identity_source(scope))
        yield Computed("lei", _("LEI"), issuer.lei, findings.identity_source(scope))
        yield from requirements.form(scope, answers)
        yield from _conversion(scope, answers)

    def findings(self, answers: Answers) -> Iterable[Finding]:
        scope, issuer = Scope.if_chosen(answers), answers.organisation
        return findings.findings(scope, issuer, answers) if scope and issuer else ()

    def describe(self, answers: Answers) -> str:
        scope = Scope.if_chosen(answers)
        if scope is None:
            return str(self.title)
        series = _(", series %s") % answers["series"] if answers["series"] else ""
        return _("%(purpose)s of %(instruments)s%(series)s (%(market)s)") % {
            "purpose": scope.purpose.label,
            "instruments": scope.noun,
            "series": series,
            "market": scope.market_title,
        }

    def subjects(self, answers: Answers) -> Iterator[str]:
        if scope := Scope.if_chosen(answers):
            yield kind_subject(scope.market, scope.class_kind)
            yield from _same_instruments(scope, answers)

    def bars(self, resolution: Resolution) -> Iterator[Bar]:
        if resolution.result == Outcome.REFUSED:
            filed = resolution.version.answers  # A later supplement cannot rename what was refused.
            yield from (
                Bar(each, REFUSAL_BAR) for each in _same_instruments(Scope.of(filed), filed)
            )

    def panel_context(self, case: Case) -> dict[str, Any]:
        admissions = eligibility.unused_admissions(issuer_of(case))
        return {
            "is_structured": case.draft.get("kind") == Kind.STRUCTURED,
            "admission": admissions.filter(resolution__case=case).first(),
            "introduction": Introduction.objects.filter(resolution__case=case).first(),
        }

    def terms(self, case: Case, agreed: Answers) -> Iterable[Item]:
        return terms.ask(case, agreed)

    def check_terms(self, case: Case, agreed: Answers) -> None:
        terms.check(case, agreed)

    def resolution_title(self, case: Case, agreed: Answers) -> str:
        return f"{case.organisation}: {case.title}"

    def wording(self, case: Case, agreed: Answers) -> Iterable[str]:
        return effects.wording(case, agreed)

    def effects(self, resolution: Resolution) -> Iterable[Effect]:
        return effects.effects(resolution)


def scope_questions() -> list[Fact]:
    return [
        Fact("kind", _("Instruments"), fields.choice(Kind.choices), fixed=True),
        Fact("market", _("Market"), fields.choice(market_choices()), fixed=True),
        Fact("purpose", _("Applying for"), fields.choice(Purpose.choices), fixed=True),
    ]


def kind_subject(market: str, class_kind: str) -> str:
    """What an exclusion bars: all of the issuer's instruments of that kind on that market."""
    return f"{market}/{class_kind}"


@transaction.atomic
def start(by: User, scope: Scope, answers: Mapping[str, Any] = {}) -> Case:
    """Open a draft, unless the market would never take it."""
    check_applicant(scope, by.organisation)
    chosen = {"purpose": scope.purpose.value, "market": scope.market, "kind": scope.kind.value}
    return services.open_case(KEY, by, {**answers, **chosen})


@transaction.atomic
def start_introduction(by: User, admission: Admission) -> Case:
    """Open a draft with the admission's facts. Declarations are made afresh."""
    if admission.issuer_id != by.organisation_id:
        raise Refusal("not_found", _("There is no such admission."), status=404)
    version = admission.resolution.version
    stated = [line["key"] for line in version.lines if line["kind"] == "fact"]
    scope = Scope(Purpose.INTRODUCTION, admission.market, Kind(admission.kind))
    return start(by, scope, {key: version.answers[key] for key in stated})


def _conversion(scope: Scope, answers: Answers) -> Iterator[Item]:
    """The rates of the day before the first filing, which a supplement does not move."""
    currencies = findings.foreign_currencies(scope, answers)
    if not currencies:
        return
    day, source = rates.table_day(answers.filed_on or clock.today()), findings.rate_source(scope)
    known = rates.on(day)
    yield Heading(_("Exchange rates"))
    yield Computed("rate_day", _("Day of the NBP table"), day, source)
    for code in currencies:
        yield Computed(findings.rate_key(code), _("Złoty for 1 %s") % code, known.get(code), source)
    rate = known.get(answers["currency"])
    if rate and answers["currency"] != rates.HOME and answers["issue_value"] is not None:
        value = (answers["issue_value"] * rate).quantize(Decimal("0.01"), ROUND_HALF_UP)
        yield Computed("issue_value_pln", _("Value of the issue in złoty"), value, source)


def _same_instruments(scope: Scope, answers: Answers) -> Iterator[str]:
    """A further series shares its ISIN with others, so only its series identifies it."""
    if answers["isin"] and not answers["further_series"]:
        yield f"{scope.market}/isin/{answers['isin']}"
    if answers["series"]:
        series = "".join(filter(str.isalnum, answers["series"].casefold()))
        yield f"{scope.market}/{scope.kind}/series/{series[:100]}"
