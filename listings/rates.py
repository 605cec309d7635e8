"""The NBP average rates at which applications count foreign amounts (Detailed Rules I § 1(2))."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Final, NamedTuple

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.rulebook import business_calendar
from listings.models import RATE_PLACES, ExchangeRate

HOME: Final = "PLN"
UNITS: Final = {
    **dict.fromkeys(("EUR", "USD", "GBP", "CHF", "AUD", "BRL", "CAD", "CNY", "CZK", "DKK"), 1),
    **dict.fromkeys(("HKD", "ILS", "MXN", "MYR", "NOK", "NZD", "PHP", "RON", "SEK", "SGD"), 1),
    **dict.fromkeys(("THB", "TRY", "UAH", "ZAR"), 1),
    **dict.fromkeys(("CLP", "HUF", "INR", "ISK", "JPY", "KRW"), 100),
    "IDR": 10_000,
}
"""The currencies of NBP's table A, and for how many units it quotes each."""
CURRENCIES: Final = (HOME, *UNITS)
KEEPERS: Final = (Role.LISTING_OFFICER, Role.ADMINISTRATOR)
FIRST_DAY: Final = date(2002, 1, 1)
MAX_RATE: Final = Decimal(20)
"""Far above any real rate, and far below one that has lost its decimal mark."""


@dataclass(frozen=True)
class Quote:
    """Złoty for one unit of a currency. One that NBP cannot have published is refused."""

    day: date
    currency: str
    rate: Decimal

    def __post_init__(self) -> None:
        if self.currency not in UNITS:
            message = _("NBP's table A has no currency “%s”.") % self.currency[:20]
            raise Refusal("unknown_currency", message, field="currency")
        if not FIRST_DAY <= self.day <= clock.today():
            message = _("A rate is dated from %s to today.") % localize(FIRST_DAY)
            raise Refusal("invalid_day", message, field="day")
        if not business_calendar().is_open(self.day):
            message = _("%s is not a business day, so NBP published no rates.") % localize(self.day)
            raise Refusal("invalid_day", message, field="day")
        if not 0 < self.rate <= MAX_RATE or self.rate.scaleb(RATE_PLACES) % 1:
            message = _(
                "The rate for one unit is above 0 and up to %(most)s złoty, with at most "
                "%(places)d decimal places."
            ) % {"most": MAX_RATE, "places": RATE_PLACES}
            raise Refusal("invalid_rate", message, field="rate")


class Tally(NamedTuple):
    added: int
    corrected: int
    unchanged: int

    def __str__(self) -> str:
        message = _("Rates: %(added)d added, %(corrected)d corrected, %(unchanged)d unchanged.")
        return message % self._asdict()


def table_day(filed_on: date) -> date:
    """The day of the table in force on the eve of a filing. NBP publishes on business days."""
    return business_calendar().add(filed_on, -1)


def on(day: date) -> dict[str, Decimal]:
    """The rates entered for a day. An older rate never stands in for a missing one."""
    return {HOME: Decimal(1)} | {
        row.currency: row.rate for row in ExchangeRate.objects.filter(day=day)
    }


@transaction.atomic
def record(quotes: Sequence[Quote], by: User | None) -> Tally:
    """Add or correct rates. Applications already filed keep the rates that they used."""
    given = {(each.day, each.currency): int(each.rate.scaleb(RATE_PLACES)) for each in quotes}
    days = [day for day, _currency in given]
    known = {
        (row.day, row.currency): row
        for row in ExchangeRate.objects.filter(day__range=(min(days), max(days)))
    }
    changed = [
        ExchangeRate(day=day, currency=currency, scaled_rate=scaled)
        for (day, currency), scaled in given.items()
        if (day, currency) not in known or known[day, currency].scaled_rate != scaled
    ]
    ExchangeRate.objects.bulk_create(
        changed,
        update_conflicts=True,
        unique_fields=["day", "currency"],
        update_fields=["scaled_rate"],
    )
    replaced = {
        str(row): str(old.rate) for row in changed if (old := known.get((row.day, row.currency)))
    }
    tally = Tally(len(changed) - len(replaced), len(replaced), len(given) - len(changed))
    if changed:
        audit.record(by, "rates.recorded", str(tally), span=[min(days), max(days)], was=replaced)
    return tally
