"""What must be so before introduced instruments start to trade.

Another app adds to them with `conditions(*, issuer, market, kind, isin)` in a module named
`listing_conditions`. One that it yields replaces the condition here with the same key, so an app
that keeps market makers or interest tables can check by itself what an officer otherwise confirms.
"""

from collections.abc import Iterator
from typing import Final

from django.utils.translation import gettext as _

from exchange.board.models import Case
from exchange.board.procedure import Condition
from exchange.discovery import discover
from listings import debut
from listings.scope import BONDSPOT, DEBT, Kind, Scope, issuer_of

_MARKET_MAKER_RULES: Final = {
    Kind.ETF: "Detailed Rules I § 34a",
    Kind.ETC_ETN: "Detailed Rules I § 37c",
    Kind.STRUCTURED: "Detailed Rules V § 1(2)",
}


def of(case: Case) -> list[Condition]:
    filed = case.answers
    scope = Scope.of(filed)
    about = {
        "issuer": issuer_of(case),
        "market": scope.market,
        "kind": scope.kind.value,
        "isin": filed["isin"],
    }
    found = list(_own(scope, case))
    for module in discover("listing_conditions"):
        found.extend(module.conditions(**about))
    return list({each.key: each for each in found}.values())


def _own(scope: Scope, case: Case) -> Iterator[Condition]:
    is_right_to_share = scope.kind == Kind.RIGHTS_TO_SHARES
    source = "Detailed Rules I § 15(2)" if is_right_to_share else "BondSpot Rules § 10(2)"
    yield Condition("depository", _("The depository has registered the instruments"), source)
    if is_right_to_share:
        yield Condition("allotment", _("The issuer has given notice of the allotment"), source)
    if case.answers["further_series"]:
        return
    if scope.kind in _MARKET_MAKER_RULES:
        title = _("A market maker has undertaken to quote them")
        yield Condition("market_maker", title, _MARKET_MAKER_RULES[scope.kind])
    if scope.kind in DEBT:
        title = _("The exchange has the interest table")
        yield Condition("interest_table", title, _interest_table_rule(scope))
    if scope.kind == Kind.STRUCTURED:
        yield Condition(
            "trading_class",
            _("The exchange has a trading class for structured products"),
            "Detailed Rules V § 1(1)",
            holds=lambda: bool(debut.classes(scope)),
        )


def _interest_table_rule(scope: Scope) -> str:
    if scope.market == BONDSPOT:
        return "BondSpot Rules § 17"
    if not scope.regulated:
        return "ATS Trading Rules § 75"
    return "Detailed Rules I " + ("§ 29(2)" if scope.kind == Kind.TREASURY_DEBT else "§ 24(2)")
