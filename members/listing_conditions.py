"""What members add to the conditions of an instrument's first trading day."""

from collections.abc import Iterator
from typing import Final

from django.utils.translation import gettext as _

from exchange.board.procedure import Condition
from exchange.trading.models import Instrument
from members.models import Agreement, MakerRole

_NEED_A_MARKET_MAKER: Final = {"etf": "Detailed Rules I § 34a", "etc_etn": "Detailed Rules I § 37c"}


def conditions(*, issuer: object, market: str, kind: str, isin: str) -> Iterator[Condition]:
    """A further series of what already trades needs nothing new."""
    if kind not in _NEED_A_MARKET_MAKER:
        return
    listed = Instrument.objects.listed().filter(market=market, isin=isin)
    agreed = Agreement.objects.current().filter(
        market=market, isin=isin, role=MakerRole.MARKET_MAKER, suspended=False
    )
    yield Condition(
        "market_maker",
        _("A member has an agreement with the exchange to make a market in them"),
        _NEED_A_MARKET_MAKER[kind],
        holds=lambda: agreed.exists() or listed.exists(),
    )
