"""Whether a member's permissions allow an order from this origin in this instrument."""

from collections.abc import Collection, Iterable, Iterator
from typing import Final, NamedTuple, TypeVar

from exchange.engine.events import Rejected, RemoveReason
from exchange.engine.messages import refusal
from exchange.engine.terms import Listing, Origin
from exchange.rulebook.rules import Rules
from exchange.trading.gate import permissions
from exchange.trading.gate.permissions import Permission

REGULATION_S_CLASSES: Final = "main.regulation_s"
"""How the keys of these classes begin (Detailed Rules IV § 71(5), § 72(1a))."""
CERTIFIED_MARKET: Final = "bondspot"
_MARKET_MAKING: Final = ("market_maker", "issuer_market_maker")
_REMOVALS: Final[dict[permissions.BarCause, RemoveReason]] = {
    "suspended": "not_permitted",
    "withdrawn": "not_permitted",
    "exchange_stop": "member_stopped",
    "kill_switch": "kill_switch",
}
_P = TypeVar("_P")


class Sender(NamedTuple):
    member: str
    origin: Origin
    sponsored: bool


class Objection(NamedTuple):
    rejected: Rejected
    removal: RemoveReason | None
    """What becomes of an order that already rests. With None it stays, and cannot be modified."""


def objections(
    known: Collection[Permission], now_ms: int, sender: Sender, listing: Listing, rules: Rules
) -> Iterator[Objection]:
    """All that speaks against an order now, weightiest first."""
    origin, held = sender.origin, [each for each in known if each.holds_at(now_ms)]
    for bar in _only(permissions.Bar, held):
        if bar.hits(rules, origin):
            whose = "client" if bar.client else "broker" if bar.trader else "member"
            rejected = refusal(f"{bar.cause}_{whose}", bar.rule).rejected
            reason = "stopped" if bar.cause in ("exchange_stop", "kill_switch") else bar.cause
            removal = _REMOVALS[bar.cause] if bar.voids else None
            yield Objection(Rejected(reason, rejected.notes, bar.rule), removal)
    yield from _to_scope(held, origin, listing, rules)
    if origin.electronic_access:
        yield from _to_client(held, sender, listing, rules)
    if origin.account in _MARKET_MAKING and not _is_appointed(known, now_ms, sender, listing):
        yield _ending("not_market_maker", "Detailed Rules II § 14", listing)
    if rules.key.startswith(REGULATION_S_CLASSES) and not _only(permissions.RegulationS, held):
        yield _freezing("regulation_s", "Detailed Rules II § 1b1", listing)


def _to_scope(
    held: list[Permission], origin: Origin, listing: Listing, rules: Rules
) -> Iterator[Objection]:
    """A member without an admission by resolution has neither a scope nor certified brokers."""
    admissions = _only(permissions.Admission, held)
    if not admissions:
        return
    scopes = max(admissions, key=lambda each: each.from_ms).scopes
    if not scopes:
        yield _ending("not_started", "Detailed Rules II § 1(3)", listing)
    elif not any(scope.covers(rules, origin.account) for scope in scopes):
        other: permissions.Capacity = (
            "client" if permissions.CAPACITIES[origin.account] == "own" else "own"
        )
        only_other = any(scope.covers(rules, other) for scope in scopes)
        key = f"only_{other}_account" if only_other else "outside_scope"
        yield _ending(key, "Detailed Rules II § 1(1)-(2)", listing, reason="outside_scope")
    entitled = (each.trader for each in _only(permissions.Entitlement, held))
    if rules.market == CERTIFIED_MARKET and origin.trader not in entitled:
        yield _freezing("broker_not_entitled", "BondSpot Rules Annex 2 § 42", listing)


def _to_client(
    held: list[Permission], sender: Sender, listing: Listing, rules: Rules
) -> Iterator[Objection]:
    rule = "Detailed Rules II § 1e" if sender.sponsored else "Detailed Rules II § 1d"
    for access in _only(permissions.ClientAccess, held):
        if (access.client, access.sponsored) == (sender.origin.client, sender.sponsored):
            break
    else:
        key = "no_sponsored_access" if sender.sponsored else "no_direct_access"
        yield _ending(key, rule, listing)
        return
    if sender.origin.account != "client":
        yield _ending("client_account_only", "ATS Trading Rules § 20(1)", listing)
    if not access.scope.covers(rules, sender.origin.account):
        yield _ending("outside_client_scope", rule, listing)
    if rules.key.startswith(REGULATION_S_CLASSES) and not access.regulation_s:
        annex = "Detailed Rules Annex 6b" if sender.sponsored else "Detailed Rules Annex 6a"
        yield _freezing("client_regulation_s", annex, listing)


def _is_appointed(
    known: Collection[Permission], now_ms: int, sender: Sender, listing: Listing
) -> bool:
    """Agreements decide, past and future ones too. Without any, the listing may name the member."""
    own = [each for each in _only(permissions.Appointment, known) if each.symbol == listing.symbol]
    if not own:
        return sender.member in listing.market_makers
    return any(each.account == sender.origin.account and each.holds_at(now_ms) for each in own)


def _ending(key: str, rule: str, listing: Listing, reason: str = "") -> Objection:
    notes = refusal(key, symbol=listing.symbol).rejected.notes
    return Objection(Rejected(reason or key, notes, rule), "not_permitted")


def _freezing(key: str, rule: str, listing: Listing) -> Objection:
    return _ending(key, rule, listing)._replace(removal=None)


def _only(kind: type[_P], held: Iterable[Permission]) -> list[_P]:
    return [each for each in held if isinstance(each, kind)]
