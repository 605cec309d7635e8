"""How a fee becomes a charge, and how a charge is corrected without being changed."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, Final

from django.utils.translation import gettext as _

from exchange import clock
from exchange.posttrade.fees.currencies import Rates
from exchange.posttrade.fees.kinds import Cycle
from exchange.posttrade.fees.periods import Period
from exchange.posttrade.fees.schedule import Schedule, Tariff, percentage
from exchange.posttrade.models import BillingState, Charge, FeeWaiver
from exchange.rulebook import money

_CENT: Final = Decimal("0.01")


def rounded(amount: Decimal) -> int:
    """To the nearest hundredth, a half away from zero, and scaled."""
    return int(amount.quantize(_CENT, ROUND_HALF_UP) * money.SCALE)


def sentences(*parts: object) -> str:
    return " ".join(f"{text.rstrip('.')}." for text in map(str, parts) if text)


class Ledger:
    """What one transaction needs to make charges. Nobody else bills until it ends."""

    def __init__(self, rates: Rates | None = None) -> None:
        self.state = BillingState.locked()
        self.today = clock.today()
        self.schedule = Schedule()
        self.rates = rates or Rates()
        self._waivers = list(
            FeeWaiver.objects.select_related("resolution").order_by("-scaled_percent", "pk")
        )

    def charge(
        self,
        organisation_id: int,
        tariff: Tariff,
        fee: Decimal,
        *,
        arose_on: date,
        subject: object,
        working: str,
        **more: Any,
    ) -> Charge:
        """An unsaved charge, less any waiver. `subject` completes its line of the invoice."""
        charge = Charge(
            organisation_id=organisation_id,
            market=tariff.market,
            fee=tariff.fee,
            arose_on=arose_on,
            invoice_from=self.today,
            gross=rounded(fee),
            text=f"{tariff.market_title}: {tariff.fee.label}, {subject}",
            working=working,
            source=tariff.source,
            **more,
        )
        self._waive(charge)
        charge.amount = charge.net
        return charge

    def correction(
        self, earlier: Charge, why: str, *, gross: int, months: list[int] | None = None
    ) -> Charge:
        """An unsaved charge for the difference. It waits for an invoice until the month ends."""
        same = ("organisation_id", "key", "market", "fee", "arose_on", "trade_number", "basis")
        charge = Charge(
            **{name: getattr(earlier, name) for name in (*same, "text", "source", "detail")},
            corrects=earlier,
            invoice_from=Period.of(self.today, Cycle.MONTHLY).following.first_day,
            months=earlier.months if months is None else months,
            gross=gross,
            heading=_("Corrections"),
            working=sentences(why),
        )
        self._waive(charge)
        charge.amount = charge.net - earlier.net
        return charge

    def _waive(self, charge: Charge) -> None:
        """Waivers do not add up: the largest applies."""
        charge.net = charge.gross
        waiver = next((each for each in self._waivers if each.covers(charge)), None)
        if waiver and charge.gross:
            charge.net = rounded(money.to_decimal(charge.gross) * (100 - waiver.percent) / 100)
            about = {"share": percentage(waiver.percent), "resolution": waiver.resolution}
            charge.working = sentences(
                charge.working, _("%(share)s waived by %(resolution)s") % about
            )
