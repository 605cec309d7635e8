"""NBP's rates as the fees use them (BondSpot Rules Annex 4 § 4(5-5b), § 5(9), § 6(5-6))."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Final, NamedTuple

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.posttrade.fees import facts
from exchange.rulebook import business_calendar
from exchange.web import figures

HOME: Final = "PLN"
EURO_MARGIN_PERCENT: Final = 2
LONGEST_GAP: Final = timedelta(days=7)
"""An older rate means that the tables were not entered, not that NBP published none."""


class Rate(NamedTuple):
    currency: str
    day: date
    zloty: Decimal

    def __str__(self) -> str:
        if self.currency == HOME:
            return ""
        return _("%(currency)s at NBP's %(rate)s of %(day)s") % {
            "currency": self.currency,
            "rate": figures.quantity(self.zloty),
            "day": localize(self.day),
        }


class Rates:
    """The rates of one billing run, and those that it had to do without."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, date], Rate | None] = {}

    def up_to(self, currency: str, day: date) -> Rate | None:
        """The rate of the last business day up to this one, or None while it is awaited."""
        if currency == HOME:
            return Rate(HOME, day, Decimal(1))
        wanted = currency, business_calendar().add(day + timedelta(days=1), -1)
        if wanted not in self._found:
            self._found[wanted] = _look_up(*wanted)
        return self._found[wanted]

    def on_the_eve(self, currency: str) -> Rate | None:
        return self.up_to(currency, clock.today() - timedelta(days=1))

    @property
    def missing(self) -> list[str]:
        sentence = _("Invoices are waiting for NBP's %(currency)s rate of %(day)s.")
        return [
            sentence % {"currency": currency, "day": localize(day)}
            for (currency, day), rate in self._found.items()
            if rate is None
        ]


def in_euro(zloty: Decimal, rate: Rate) -> Decimal:
    return zloty / (rate.zloty * (100 - EURO_MARGIN_PERCENT) / 100)


def _look_up(currency: str, day: date) -> Rate | None:
    """An earlier rate stands in only once a later one shows that the day had none."""
    found = facts.average_rate(currency, day)
    if found is None or day - found[0] > LONGEST_GAP:
        return None
    if found[0] < day and facts.average_rate(currency, clock.today()) == found:
        return None
    return Rate(currency, *found)
