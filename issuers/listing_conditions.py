"""The condition of a bond's first trading day that the exchange checks by itself."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from exchange.accounts.models import Organisation
from exchange.board.procedure import Condition
from exchange.trading.models import Instrument
from issuers.debt import bonds, deadlines


def conditions(*, issuer: Organisation, market: str, kind: str, isin: str) -> Iterator[Condition]:
    listed = Instrument.objects.listed().filter(isin=isin, market=market)
    if kind in ("corporate_debt", "treasury_debt") and not listed.exists():
        yield Condition(
            "interest_table",
            _("The interest table is published by 15:00 on the trading day before"),
            bonds.rule(market, 2, treasury=kind == "treasury_debt"),
            holds=lambda: deadlines.first_table_came_in_time(isin, market),
        )
