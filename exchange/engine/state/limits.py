"""The sizes that an instrument's orders may have, worked out once from its class and listing."""

from decimal import Decimal
from typing import Final

from exchange.engine.terms import Listing
from exchange.rulebook import money
from exchange.rulebook.rules import ByPar, Rules, Volume
from exchange.rulebook.ticks import step_at, ticks_for

_HUNDRED: Final = 100 * money.SCALE


class Limits:
    """Values are scaled amounts of money. A bound that the class lacks is the engine's own."""

    def __init__(self, rules: Rules, listing: Listing) -> None:
        self.par = listing.par if rules.kind == "debt" else None
        self.ticks = ticks_for(rules, self.par, listing.tick)
        self.unit = listing.trading_unit or rules.trading_unit

        self.most_qty = self._volume(rules.refuse_volume_above, listing.issued)
        self.most_value = self._figure(rules.refuse_value_above) or money.MAX_VALUE
        self.usual_qty = min(
            self.most_qty, self._volume(rules.confirm_volume_above, listing.issued)
        )
        self.usual_value = min(
            self.most_value, self._figure(rules.confirm_value_above) or money.MAX_VALUE
        )
        """Up to `usual_qty` and `usual_value`, an order needs no confirmation."""
        self.usual_product = self.usual_value * _HUNDRED // (self.par or _HUNDRED)
        """A price times a quantity up to this is worth no more than `usual_value`."""

        nominal = _minimum(rules.min_nominal, listing.currency)
        self.least_qty = max(1, -(-nominal // self.par)) if self.par else 1
        self.least_display = rules.min_display_units * self.unit
        self.least_iceberg_value = _minimum(rules.min_iceberg_value, listing.currency)
        self.least_cross_value = listing.min_cross_value or _minimum(
            rules.min_cross_value, listing.currency
        )
        self.drops_remainders = self.least_qty > 1 or listing.obligatory_unit is not None

    def value(self, price: int, qty: int) -> int:
        """Debt is quoted in percent of par (Detailed Rules IV § 14(5))."""
        if self.par is None:
            return price * qty
        return (price * qty * self.par + _HUNDRED // 2) // _HUNDRED

    def _figure(self, figure: ByPar) -> int | None:
        if isinstance(figure, Decimal):
            return money.parse(figure)
        return step_at(figure, self.par or 0)

    def _volume(self, volume: Volume, issued: int) -> int:
        fixed = self._figure(volume.fixed)
        if fixed is None and volume.percent_of_issue is None:
            return money.MAX_QTY
        share = issued * money.parse(volume.percent_of_issue or 0) // _HUNDRED
        return min(money.MAX_QTY, max(share, (fixed or 0) // money.SCALE))


def _minimum(by_currency: dict[str, Decimal], currency: str) -> int:
    return money.parse(by_currency.get(currency, by_currency.get("other", 0)))
