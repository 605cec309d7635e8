"""The register of BondSpot terminals (BondSpot Rules Annex 2 § 54 and § 55)."""

from datetime import date

from django.db import transaction
from django.db.models import Max, QuerySet

from exchange import clock
from exchange.trading import outbox
from exchange.trading.models import Participant
from members.membership.scope import MemberScope
from members.models import Terminal


def kept(member: Participant | None) -> QuerySet[Terminal]:
    """Those that the member has not given up."""
    return Terminal.objects.filter(participant=member, last_day=None)


@transaction.atomic
def provide(member: Participant, location: str = "", first_day: date | None = None) -> Terminal:
    outbox.locked()
    last = member.terminals.aggregate(last=Max("number", default=0))["last"]
    return member.terminals.create(number=last + 1, location=location, first_day=first_day)


def provide_first(member: Participant, scope: MemberScope) -> None:
    """Admission to BondSpot comes with one terminal, which is used from the start date."""
    if "bondspot" not in scope.markets:
        take_back(member, clock.today())
    elif not kept(member).exists():
        provide(member)


def start_first(member: Participant, scope: MemberScope, first_day: date) -> None:
    if "bondspot" in scope.markets:
        kept(member).filter(first_day=None).update(first_day=first_day)


def take_back(member: Participant, last_day: date) -> None:
    kept(member).update(last_day=last_day)
