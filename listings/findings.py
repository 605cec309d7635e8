"""How an application, finished or not, stands against what the rules require of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange.accounts.models import Organisation
from exchange.board.questions import Finding
from exchange.refusal import Refusal
from exchange.trading import rules
from listings import eligibility, rates, thresholds, trading_days
from listings.scope import BONDSPOT, Answers, Kind, Scope, check_applicant


def findings(scope: Scope, issuer: Organisation, answers: Answers) -> Iterator[Finding]:
    check = partial(_finding, answers)
    applicant = check(
        "applicant", _("The market takes this application"), lambda: check_applicant(scope, issuer)
    )
    if not applicant.met:
        yield applicant
        return
    source = identity_source(scope)
    verified = issuer.verified and bool(issuer.lei)
    yield Finding(
        "identity", _("The exchange has verified the issuer and its LEI"), verified, source
    )
    yield from _thresholds(scope, answers)
    if answers.get("total_shares"):
        agree = partial(eligibility.check_share_counts, scope, answers)
        yield check("share_counts", _("The numbers of shares agree"), agree)
    named_by = "isin" if scope.kind == Kind.STRUCTURED else "series"
    if scope.admits:
        fresh = partial(eligibility.check_not_admitted, scope, issuer, answers)
        yield check("not_admitted_yet", _("The series is not admitted yet"), fresh, [named_by])
    elif eligibility.needs_admission(scope, answers):
        admitted = partial(eligibility.check_admitted, scope, issuer, answers)
        yield check("admitted", _("The series is admitted"), admitted, [named_by, "quantity"])
    if scope.introduces:
        yield from _introduction(scope, issuer, answers)


def identity_source(scope: Scope) -> str:
    if scope.market == BONDSPOT:
        return "BondSpot Rules § 9a"
    if scope.kind == Kind.STRUCTURED:
        return "Detailed Rules I " + ("§ 8(1)(a)" if scope.admits else "§ 38(4)(a)-(b)")
    return "Detailed Rules I " + ("§ 1(1)(a), § 1(1)(m)" if scope.admits else "§ 11(1)(a)")


def rate_source(scope: Scope) -> str:
    return "Detailed Rules I " + ("§ 1(2)" if scope.admits else "§ 11(2)")


def rate_key(currency: str) -> str:
    return f"rate_{currency.lower()}"


def foreign_currencies(scope: Scope, answers: Answers) -> list[str]:
    """Those whose rates count: the application's own, and any that a threshold is set in."""
    wanted = {answers.get("currency", rates.HOME), *thresholds.currencies(scope, answers)}
    return sorted(wanted - {rates.HOME}) if scope.market != BONDSPOT else []


def rates_used(scope: Scope, answers: Answers) -> thresholds.Rates:
    found = {code: answers.get(rate_key(code)) for code in foreign_currencies(scope, answers)}
    return {rates.HOME: Decimal(1)} | {code: rate for code, rate in found.items() if rate}


def _thresholds(scope: Scope, answers: Answers) -> Iterator[Finding]:
    known = rates_used(scope, answers)
    standing = thresholds.assess(scope, answers, known)
    missing = [code for code in foreign_currencies(scope, answers) if code not in known]
    # A threshold's currency matters only if the figures in złoty leave the threshold open.
    if missing and (answers.get("currency") in missing or _rate_decides(scope, answers, standing)):
        figure = _("The exchange has yet to enter the %(codes)s rate of %(day)s")
        about = {"codes": ", ".join(missing), "day": localize(answers["rate_day"])}
        title = _("The NBP rate is known")
        yield Finding("no_rate", title, False, rate_source(scope), figure=figure % about)
    yield from standing
    if any(each.met is False for each in standing) and not answers.get("waiver_request"):
        figure = _("A threshold is not met. Give grounds for a waiver to file all the same")
        title = _("A waiver is asked for")
        yield Finding("no_waiver", title, False, "Detailed Rules Annex 3, I", figure=figure)


def _rate_decides(scope: Scope, answers: Answers, standing: Sequence[Finding]) -> bool:
    """Whether a threshold that is open would be settled by any rate at all."""
    any_rates = dict.fromkeys(rates.CURRENCIES, Decimal(1))
    settled = thresholds.assess(scope, answers, any_rates)
    return any(a.met is None and b.met is not None for a, b in zip(standing, settled, strict=True))


def _introduction(scope: Scope, issuer: Organisation, answers: Answers) -> Iterator[Finding]:
    check, calendar = partial(_finding, answers), rules.calendar()
    further = answers.get("further_series")
    title = _("The ISIN is the issuer's on this market") if further else _("The ISIN is new here")
    yield check("isin", title, partial(eligibility.check_isin, scope, issuer, answers), ["isin"])
    if not further:
        free = partial(eligibility.check_symbol, answers["symbol"])
        yield check("symbol", _("The short name is free"), free, ["symbol"])
    first, last, maturity = (answers.get(key) for key in ("first_day", "last_day", "maturity"))
    span = partial(trading_days.check_span, answers["first_day"], last, maturity, calendar)
    yield check("days", _("The proposed days can be traded"), span, ["first_day"])
    if scope.kind == Kind.PRE_EMPTIVE_RIGHTS:
        title, source = _("The rights trade within their period"), "Detailed Rules I § 18-19"
        window = trading_days.rights_window(answers, calendar)
        if not window or not first:
            yield Finding("rights_period", title, None, source)
            return
        within = partial(trading_days.check_rights_span, first, window[1], window)
        period = _("from %(first)s to %(last)s") % {
            "first": localize(window[0]),
            "last": localize(window[1]),
        }
        # The Board may set other dates in a special case (§ 20).
        found = check("rights_period", title, within)
        yield replace(found, source=found.source or source, required=period, waivable=True)


def _finding(
    answers: Answers, key: str, title: str, check: Callable[[], None], needs: Sequence[str] = ()
) -> Finding:
    if any(answers.get(each) is None for each in needs):
        return Finding(key, title, None)
    try:
        check()
    except Refusal as refusal:
        return Finding(key, title, False, refusal.rule or "", figure=refusal.message)
    return Finding(key, title, True)
