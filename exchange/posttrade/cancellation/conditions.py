"""When trades may be cancelled: the price range, the trades affected, and the count of consent.

The regulated market follows the ATS Trading Rules with its own ranges (Detailed Rules IV § 103).
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Final, NamedTuple

from django.db.models import Q, QuerySet

from exchange.engine.terms import Bounds
from exchange.posttrade.models import Party
from exchange.rulebook import money, times
from exchange.rulebook.rules import Rules
from exchange.trading.models import Order, Trade

_COLLAR_MULTIPLE: Final = Decimal("1.5")
_SINGLE_PRICE_PERCENT: Final = Decimal(8)
_ATS_PERCENT: Final = Decimal(10)
_VOLUME_PERCENT: Final = 90


class Range(NamedTuple):
    bounds: Bounds
    rule: str


class Tally(NamedTuple):
    """ATS Trading Rules § 84(1)(3) and (2). The volume counts both sides of each trade."""

    members: int
    consenting: int
    volume: int
    consenting_volume: int
    vetoes_awaited: int
    """The members without whose consent nothing is cancelled, and who have not given it."""

    @property
    def has_majority(self) -> bool:
        return 2 * self.consenting > self.members

    @property
    def has_volume(self) -> bool:
        return 100 * self.consenting_volume >= _VOLUME_PERCENT * self.volume

    @property
    def percent(self) -> Decimal:
        """Rounded down, so that it never shows 90 too early."""
        return Decimal(1_000 * self.consenting_volume // (self.volume or 1)) / 10

    @property
    def is_met(self) -> bool:
        return self.has_majority and self.has_volume and not self.vetoes_awaited


def tally(parties: Iterable[Party]) -> Tally:
    everybody = list(parties)
    consenting = [party for party in everybody if party.consents]
    return Tally(
        len(everybody),
        len(consenting),
        sum(party.volume for party in everybody),
        sum(party.volume for party in consenting),
        sum(party.has_veto and not party.consents for party in everybody),
    )


def no_cancellation_range(rules: Rules, price: int) -> Range:
    """The prices around `price` at which a trade stands whatever its order was meant to be."""
    percent, points, rule = _ATS_PERCENT, Decimal(0), "ATS Trading Rules § 90"
    if rules.market == "main" and rules.system != "continuous":
        percent, rule = _SINGLE_PRICE_PERCENT, "Detailed Rules IV § 103(2)"
    elif rules.market == "main" and rules.dynamic_collars:
        reached = [row for row in rules.dynamic_collars if money.parse(row.start) <= price]
        row = reached[-1] if reached else rules.dynamic_collars[0]
        percent, points = (_COLLAR_MULTIPLE * (each or 0) for each in (row.percent, row.points))
        rule = "Detailed Rules IV § 103(1)"
    width = int(price * percent / 100 + points * money.SCALE)
    return Range((max(price - width, money.MIN_PRICE), price + width), rule)


def trades_of(order: Order) -> QuerySet[Trade]:
    own = Q(buy_number=order.number) | Q(sell_number=order.number)
    later = Trade.objects.filter(instrument_id=order.instrument_id, at_ms__gte=order.accepted_ms)
    return later.standing().filter(own).order_by("number")


def trades_since(order: Order, first: Trade) -> QuerySet[Trade]:
    """The book's trades since the order entered it, on the day of its first (ATS § 83(1))."""
    entered_ms = order.activated_ms or order.accepted_ms
    since = Q(at_ms__gt=entered_ms) | Q(number__gte=first.number)
    return _book(first).filter(since).order_by("number")


def price_before(trade: Trade) -> int:
    """The day's last price before a trade, or the day's reference price."""
    earlier = _book(trade).filter(number__lt=trade.number).order_by("-number")
    return earlier.values_list("price", flat=True).first() or trade.instrument.reference


def prices_caused(order: Order, own: Sequence[Trade]) -> list[int]:
    """Those of an order's trades, and of the stop orders that they set off (ATS § 84(1)(2))."""
    stops = Order.objects.filter(
        instrument_id=order.instrument_id,
        activated_ms__in={trade.at_ms for trade in own},
    ).values("number")
    of_stops = _book(own[0]).filter(Q(buy_number__in=stops) | Q(sell_number__in=stops))
    return [trade.price for trade in own] + list(of_stops.values_list("price", flat=True))


def parties_to(trades: Iterable[Trade], with_veto: Iterable[Trade] = ()) -> list[Party]:
    """Everybody in an auction has a veto (ATS § 84(2)), as do the parties to `with_veto`."""
    volumes: Counter[str] = Counter()
    vetoes = {member for each in with_veto for member in (each.buy_member, each.sell_member)}
    for trade in trades:
        for member in (trade.buy_member, trade.sell_member):
            volumes[member] += trade.qty
            if trade.kind == "auction":
                vetoes.add(member)
    return [
        Party(member=code, volume=qty, has_veto=code in vetoes) for code, qty in volumes.items()
    ]


def _book(trade: Trade) -> QuerySet[Trade]:
    day = Trade.objects.standing().in_book().on(times.day_of(trade.at_ms))
    return day.filter(instrument_id=trade.instrument_id)
