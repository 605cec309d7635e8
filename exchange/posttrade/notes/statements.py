"""A member's notes, and their sums: a day's statement and the obligations by settlement date."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Min, Q, Sum

from exchange.accounts.models import User
from exchange.posttrade.models import ContractNote
from exchange.posttrade.models.notes import ContractNoteQuerySet
from exchange.refusal import Forbidden
from exchange.trading import participants


@dataclass(frozen=True)
class Position:
    """One member's standing trades in one ISIN and currency that settle on one day."""

    settles_on: date
    member: str
    isin: str
    currency: str
    symbol: str
    notes: int
    bought: int
    sold: int
    paid: int
    received: int

    @property
    def securities(self) -> int:
        """To receive, or below zero to deliver."""
        return self.bought - self.sold

    @property
    def cash(self) -> int:
        """To receive, or below zero to pay."""
        return self.received - self.paid


@dataclass(frozen=True)
class SettlementDay:
    settles_on: date
    positions: list[Position]

    @property
    def cash(self) -> list[tuple[str, int]]:
        """The net amount in each currency."""
        totals: dict[str, int] = defaultdict(int)
        for position in self.positions:
            totals[position.currency] += position.cash
        return sorted(totals.items())


def notes_for(user: User) -> ContractNoteQuerySet:
    """The firm's notes, or for a sponsored client's people those of its own orders."""
    try:
        who = participants.standing(user)
    except Forbidden:  # the firm has yet to be admitted
        return ContractNote.objects.none()
    notes = ContractNote.objects.filter(member=who.member).select_related("objection")
    return notes.filter(client=who.client) if who.client else notes


def positions(notes: ContractNoteQuerySet) -> list[Position]:
    """An ISIN that trades on two markets is one position, shown under its first symbol."""
    buys, sells, keys = Q(side="buy"), Q(side="sell"), ("settles_on", "member", "isin", "currency")
    sums = (
        notes.standing()
        .values(*keys)
        .annotate(
            symbol=Min("instrument_id"),
            notes=Count("number"),
            bought=Sum("qty", filter=buys, default=0),
            sold=Sum("qty", filter=sells, default=0),
            paid=Sum("amount", filter=buys, default=0),
            received=Sum("amount", filter=sells, default=0),
        )
    )
    return [Position(**row) for row in sums.order_by(*keys)]


def by_settlement_day(rows: Iterable[Position]) -> list[SettlementDay]:
    days: dict[date, list[Position]] = defaultdict(list)
    for position in rows:
        days[position.settles_on].append(position)
    return [SettlementDay(*each) for each in days.items()]
