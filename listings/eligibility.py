"""What must be so of an application, on the day it is filed and on the day it is granted.

Each check raises `Refusal`.
"""

from typing import Final

from django.db.models import F, Q, QuerySet, Sum
from django.utils.translation import gettext as _

from exchange.accounts.models import Organisation
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading.models import Instrument
from exchange.web import figures
from listings.models import Admission, Introduction
from listings.scope import EQUITY, Answers, Kind, Scope

ADMISSION_FIRST: Final = {
    Kind.SHARES: "Detailed Rules I § 14(2)",
    Kind.RIGHTS_TO_SHARES: "Detailed Rules I § 16(2)",
    Kind.CORPORATE_DEBT: "Detailed Rules I § 22(3)",
    Kind.CERTIFICATES: "Detailed Rules I § 30(2)",
    Kind.ETF: "Detailed Rules I § 34(2)",
    Kind.ETC_ETN: "Detailed Rules I § 37b(2)",
    Kind.STRUCTURED: "Detailed Rules I § 38(2)",
}
"""Pre-emptive rights (§ 18(2)) and Treasury bonds (§ 27) are introduced without one."""


def needs_admission(scope: Scope, answers: Answers) -> bool:
    """More shares of a type already listed are admitted without a resolution (§ 14a(1))."""
    more_shares = scope.kind == Kind.SHARES and answers.get("further_series")
    return scope.regulated and scope.kind in ADMISSION_FIRST and not more_shares


def unused_admissions(issuer: Organisation) -> QuerySet[Admission]:
    """Those under which some instruments have yet to be introduced."""
    admissions = Admission.objects.filter(issuer=issuer).alias(
        introduced=Sum("introductions__quantity", default=0)
    )
    return admissions.filter(quantity__gt=F("introduced")).order_by("-pk")


def find_admission(scope: Scope, issuer: Organisation, answers: Answers) -> Admission | None:
    """An admission may come before the ISIN does, so the series identifies it too."""
    same = Q(series__iexact=answers.get("series") or "", isin="") | Q(isin=answers.get("isin"))
    return unused_admissions(issuer).filter(same, kind=scope.kind).first()


def check_admitted(scope: Scope, issuer: Organisation, answers: Answers) -> None:
    rule = ADMISSION_FIRST[scope.kind]
    admission = find_admission(scope, issuer, answers)
    if admission is None:
        message = _("No admission of this series awaits introduction. Apply for both at once.")
        raise Refusal("not_admitted", message, rule)
    left = admission.quantity - sum(each.quantity for each in admission.introductions.all())
    about = {"resolution": admission.resolution, "left": f"{left:,}"}
    if answers["quantity"] > left:
        message = _("%(resolution)s leaves only %(left)s to introduce.")
        raise Refusal("not_admitted", message % about, rule)
    if answers["quantity"] < left and scope.kind not in EQUITY:
        message = _("%(resolution)s admitted %(left)s, and they are introduced together.")
        raise Refusal("part_of_issue", message % about, rule)


def check_not_admitted(scope: Scope, issuer: Organisation, answers: Answers) -> None:
    if admission := find_admission(scope, issuer, answers):
        message = _("%s has admitted this series. Apply for its introduction alone.")
        raise Refusal("already_admitted", message % admission.resolution)


def host(scope: Scope, issuer: Organisation, isin: str) -> Instrument:
    """The instrument that a further series joins."""
    listed = Instrument.objects.listed().filter(isin=isin, market=scope.market, issuer=issuer)
    instrument = listed.first()
    if instrument is None or instrument.trading_class.kind != scope.class_kind:
        message = _("The issuer has no such instruments under %s on this market.") % isin
        raise Refusal("not_listed", message)
    return instrument


def check_isin(scope: Scope, issuer: Organisation, answers: Answers) -> None:
    isin = answers["isin"]
    if answers.get("further_series"):
        _check_same_bonds(host(scope, issuer, isin), answers)
        return
    here = {"isin": isin, "market": scope.market}
    if Instrument.objects.listed().filter(**here).exists() or _waiting().filter(**here).exists():
        message = _("%s has already been introduced to this market.") % isin
        raise Refusal("duplicate_isin", message)
    if Instrument.objects.listed().filter(isin=isin, issuer__isnull=False).exclude(issuer=issuer):
        raise Refusal("foreign_isin", _("%s is another issuer's.") % isin)


def check_symbol(symbol: str) -> None:
    if Instrument.objects.filter(symbol=symbol).exists() or _waiting().filter(symbol=symbol):
        message = _("%s is taken. Each market's instruments need a name of their own.") % symbol
        raise Refusal("duplicate_symbol", message, field="symbol")


def check_share_counts(scope: Scope, answers: Answers) -> None:
    parts = ["float_shares", "admitted_shares"] + ["quantity"] * (scope.kind == Kind.SHARES)
    if any(answers.get(key, 0) > answers["total_shares"] for key in parts):
        message = _("A number of shares given here is larger than all the shares in issue.")
        raise Refusal("inconsistent", message)


def _check_same_bonds(instrument: Instrument, answers: Answers) -> None:
    par, currency = answers.get("par"), answers.get("currency")
    if not (instrument.par and par and currency):
        return
    if (money.parse(par), currency) != (instrument.par, instrument.currency):
        message = _("Those in trading have a nominal value of %s, and so must these.")
        raise Refusal("other_terms", message % figures.price(instrument.par, instrument.currency))


def _waiting() -> QuerySet[Introduction]:
    return Introduction.objects.waiting().filter(further_series=False)
