"""Which bonds take interest tables, and who may publish them."""

from typing import Final

from django.db.models import QuerySet
from django.http import Http404

from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.trading.models import Instrument
from issuers import listing_facts

PUBLISHERS: Final = (*ISSUER_ROLES, Role.LISTING_OFFICER)
_PARAGRAPHS: Final = {"main": "Detailed Rules I § 24", "bondspot": "BondSpot Rules § 17"}


def rule(market: str, point: int, *, treasury: bool = False) -> str:
    """The rulebooks number the points of their paragraph on interest tables alike."""
    paragraph = _PARAGRAPHS.get(market, "ATS Trading Rules § 75")
    if treasury and market == "main":
        paragraph = "Detailed Rules I § 29"
    return f"{paragraph}({point})"


def listed() -> QuerySet[Instrument]:
    return Instrument.objects.listed().exclude(par=None)


def own(user: User) -> list[Instrument]:
    """An issuer's bonds, or for an officer all that have an issuer. Awaited ones come first."""
    rows = listed().exclude(issuer=None).select_related("issuer", "table_duty")
    awaited = listing_facts.awaited_bonds()
    if not user.has_role(Role.LISTING_OFFICER):
        rows = rows.filter(issuer=user.organisation)
        awaited = [each for each in awaited if each.issuer_id == user.organisation_id]
    return [*awaited, *rows]


def find(isin: str) -> Instrument:
    """A listing of this ISIN, by preference a current one with an issuer. Raises Http404."""
    known = list(Instrument.objects.exclude(par=None).filter(isin=isin).order_by("pk"))
    if all(each.excluded_on or not each.issuer_id for each in known):
        known += [each for each in listing_facts.awaited_bonds() if each.isin == isin]
    if not known:
        raise Http404
    return min(known, key=lambda each: (bool(each.excluded_on), not each.issuer_id))


def may_publish(user: User, bond: Instrument) -> bool:
    """An officer publishes for an issuer's agent, or for an issuer with no account."""
    is_own = user.has_role(*ISSUER_ROLES) and bond.issuer_id == user.organisation_id
    return not bond.excluded_on and (is_own or user.has_role(Role.LISTING_OFFICER))


def to_publish_for(user: User, isin: str) -> Instrument:
    bond = find(isin)
    if not may_publish(user, bond):
        raise Http404
    return bond
