"""The class, symbol and reference price that the rules suggest for an instrument's first day."""

from decimal import Decimal
from typing import Final

from exchange import rulebook
from exchange.accounts.models import Organisation
from exchange.trading.models import Instrument
from listings.requirements.us_issuers import is_restricted
from listings.scope import DEBT, EQUITY, Answers, Kind, Scope

_US_MARKS: Final = {"regulation_s": "-REGS", "rule_144a": "-S144"}
_USUAL_CLASS: Final = {Kind.PRE_EMPTIVE_RIGHTS: "rights"}
_DEBUT_CLASS: Final = {Kind.SHARES: "debut", Kind.RIGHTS_TO_SHARES: "rights_to_shares_debut"}


def classes(scope: Scope) -> list[rulebook.TradingClass]:
    """Those in which such instruments can trade. Structured products have none."""
    return [
        each
        for each in rulebook.load().classes.values()
        if (each.market, each.kind) == (scope.market, scope.class_kind)
    ]


def suggested_class(scope: Scope, issuer: Organisation, answers: Answers) -> str:
    """A debut is the issuer's, not the instrument's (Detailed Rules IV § 71(4)).

    Rights trade in the system of the shares that they go with (IV § 2(2)-(3)).
    """
    earlier = Instrument.objects.filter(issuer=issuer, market=scope.market)
    equity = [each for each in earlier if each.trading_class.kind in EQUITY]
    shares = [e for e in equity if e.trading_class.kind == "shares" and not e.excluded_on]
    usual = _USUAL_CLASS.get(scope.kind, scope.class_kind)
    if is_restricted(answers):
        name = "regulation_s" if equity else "regulation_s_debut"
    else:
        name = usual if equity else _DEBUT_CLASS.get(scope.kind, usual)
    is_right = scope.kind in (Kind.RIGHTS_TO_SHARES, Kind.PRE_EMPTIVE_RIGHTS)
    system = shares[0].trading_class.system if is_right and shares else "continuous"
    known = {each.key for each in classes(scope)}
    keys = (f"{scope.market}.{each}" for each in (f"{name}.{system}", name, usual))
    return next((key for key in keys if key in known), "")


def suggested_symbol(answers: Answers) -> str:
    """Restricted US shares carry a mark after a dash (Detailed Rules IV § 72a(3))."""
    mark = _US_MARKS.get(answers.get("us_restriction", ""), "")
    return f"{answers['symbol'].removesuffix(mark)}{mark}"


def suggested_reference(scope: Scope, answers: Answers) -> Decimal | None:
    """In the application's currency, or for debt in percent of the nominal value."""
    if scope.kind == Kind.PRE_EMPTIVE_RIGHTS:
        return _value_of_a_right(answers)
    if scope.kind in DEBT:
        return Decimal(100 * answers["issue_price"] / answers["par"])
    keys = ("first_reference", "expected_price", "issue_price")
    return next((answers[key] for key in keys if answers.get(key)), None)


def _value_of_a_right(answers: Answers) -> Decimal:
    """Detailed Rules IV § 75(1)-(2). Each existing share gives one right (I § 21)."""
    gain: Decimal = answers["share_close"] - answers["new_share_price"]
    rights_per_share = Decimal(answers["quantity"]) / Decimal(answers["new_shares"])
    return max(gain, Decimal(0)) / (rights_per_share + (1 if answers["close_with_right"] else 0))
