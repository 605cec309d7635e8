"""The terms on which the Board introduces instruments."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.board.models import Case
from exchange.board.questions import Fact
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.rulebook.ticks import Ticks, ticks_for
from exchange.trading import instruments, rules
from listings import debut, eligibility, fields, findings, rates, trading_days
from listings.scope import BONDSPOT, DEBT, Answers, Kind, Scope, issuer_of


def ask(case: Case, terms: Answers) -> Iterator[Fact]:
    """Each is prefilled with what the application and the rules suggest."""
    scope, filed = Scope.of(case.answers), _on_file(case)
    if not scope.introduces:
        return
    first, last = _suggested_days(filed)
    yield Fact("first_day", _("First trading day"), fields.prefilled(fields.calendar_day(), first))
    if filed.get("further_series"):
        return
    if scope.kind != Kind.SHARES:
        last_day = fields.prefilled(fields.calendar_day(), last)
        last_day.required = last is not None and scope.kind != Kind.STRUCTURED
        yield Fact("last_day", _("Last trading day"), last_day)
    symbol = fields.SymbolField(initial=debut.suggested_symbol(filed))
    yield Fact("symbol", _("Short name"), symbol)
    if classes := debut.classes(scope):
        chooser = fields.choice((each.key, _(each.title)) for each in classes)
        chooser.initial = debut.suggested_class(scope, issuer_of(case), filed)
        yield Fact("class_key", _("Class"), chooser)
    if scope.kind not in DEBT and filed["currency"] != rates.HOME:
        chooser = fields.choice((code, code) for code in (rates.HOME, filed["currency"]))
        yield Fact("currency", _("Trading currency"), fields.prefilled(chooser, rates.HOME))
    in_percent = scope.kind in DEBT
    yield Fact(
        "reference",
        _("Reference price, in percent of nominal value") if in_percent else _("Reference price"),
        fields.prefilled(fields.price(), _suggested_reference(scope, filed, terms)),
        "Detailed Rules IV § 53(1)" if scope.regulated else "",
    )
    if scope.market == BONDSPOT:
        unit = fields.prefilled(fields.count(), 1)
        yield Fact("trading_unit", _("Trading unit"), unit, "BondSpot Rules Annex 2 § 1(3)")
        unit = fields.optional(fields.count())
        yield Fact("obligatory_unit", _("Obligatory unit"), unit, "BondSpot Rules Annex 2 § 1(3)")
    if scope.kind == Kind.PRE_EMPTIVE_RIGHTS:
        yield Fact(
            "special_dates",
            _("Why this is a special case"),
            fields.optional(fields.long_text()),
            "Detailed Rules I § 20",
            help=_("Needed only for days other than those that § 18 gives."),
        )


def check(case: Case, terms: Answers) -> None:
    scope, issuer, filed = Scope.of(case.answers), issuer_of(case), case.answers
    if scope.admits:
        eligibility.check_not_admitted(scope, issuer, filed)
    elif eligibility.needs_admission(scope, filed):
        eligibility.check_admitted(scope, issuer, filed)
    if not scope.introduces:
        return
    calendar, first, last = rules.calendar(), terms["first_day"], terms["last_day"]
    eligibility.check_isin(scope, issuer, filed)
    window = trading_days.rights_window(filed, calendar)
    if window and not terms["special_dates"]:
        trading_days.check_rights_span(first, last, window)
    trading_days.check_span(first, last, filed["maturity"], calendar)
    if filed["further_series"]:
        return
    eligibility.check_symbol(terms["symbol"])
    if terms["class_key"]:
        _check_reference(scope, filed, terms)
        # Listing it and rolling back now spares the Board a resolution that cannot take effect.
        with transaction.atomic():
            instruments.list_instrument(**listing(case, terms))
            transaction.set_rollback(True)


def listing(case: Case, terms: Answers) -> dict[str, Any]:
    """The arguments of `instruments.list_instrument`."""
    scope, issuer, filed = Scope.of(case.answers), issuer_of(case), case.answers
    return {
        "symbol": terms["symbol"],
        "isin": filed["isin"],
        "name": _name(scope, issuer.name, filed),
        "issuer": issuer,
        "class_key": terms["class_key"] or debut.suggested_class(scope, issuer, filed),
        "currency": trading_currency(filed, terms),
        "reference": money.parse(terms["reference"]),
        "issued": filed["quantity"],
        "par": _par(scope, filed),
        "first_day": terms["first_day"],
        "last_day": terms["last_day"],
        "trading_unit": terms["trading_unit"],
        "obligatory_unit": terms["obligatory_unit"],
    }


def trading_currency(filed: Answers, terms: Answers) -> str:
    return str(terms["currency"] or filed["currency"])


def _on_file(case: Case) -> dict[str, Any]:
    """The application's answers, over those of the admission that it follows."""
    scope, own = Scope.of(case.answers), case.answers
    admission = None if scope.admits else eligibility.find_admission(scope, issuer_of(case), own)
    given = {key: own[key] for key in own if own[key] is not None}
    if admission is None:
        return given
    earlier = admission.resolution.case.answers
    keys = ["us_issuer", "us_restriction"]
    keys += ["expected_price", "issue_price"] if earlier["currency"] == own["currency"] else []
    return {key: earlier[key] for key in keys if earlier[key] is not None} | given


def _suggested_days(filed: Answers) -> tuple[date, date | None]:
    calendar = rules.calendar()
    first = max(filed["first_day"], trading_days.next_session(calendar))
    if window := trading_days.rights_window(filed, calendar):
        return max(first, window[0]), window[1]
    return first, filed.get("last_day")


def _suggested_reference(scope: Scope, filed: Answers, terms: Answers) -> Decimal | None:
    price = debut.suggested_reference(scope, filed)
    if price is None:
        return None
    if terms["currency"] == rates.HOME:
        price *= filed[findings.rate_key(filed["currency"])]
    scaled = int(price * money.SCALE)
    if terms["class_key"]:
        scaled = _ticks(scope, filed, terms).nearest(scaled)
    return money.to_decimal(scaled)


def _check_reference(scope: Scope, filed: Answers, terms: Answers) -> None:
    price = money.parse(terms["reference"])
    nearest = _ticks(scope, filed, terms).nearest(price)
    if nearest != price:
        message = _("A reference price is on a tick, and at least 0.01. The nearest is %s.")
        rule = "Detailed Rules IV § 54a"
        raise Refusal("off_tick", message % money.to_text(nearest), rule, field="reference")


def _ticks(scope: Scope, filed: Answers, terms: Answers) -> Ticks:
    in_force = rules.current().rules(terms["class_key"], terms["first_day"] or filed["first_day"])
    return ticks_for(in_force, _par(scope, filed))


def _par(scope: Scope, filed: Answers) -> int | None:
    """The engine quotes whatever has a par value in percent of it."""
    return money.parse(filed["par"]) if scope.kind in DEBT else None


def _name(scope: Scope, issuer: str, filed: Answers) -> str:
    name = issuer
    if scope.kind != Kind.SHARES:
        name = f"{issuer}, {scope.noun} {filed.get('series', '')}"
    printable = "".join(each if each.isprintable() else " " for each in name)
    return " ".join(printable.split())[: instruments.MAX_NAME]
