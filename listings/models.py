from decimal import Decimal
from typing import Final, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Organisation
from exchange.board.models import Resolution
from exchange.board.vocabulary import DeadlineState
from exchange.trading.models import Instrument
from listings.scope import Kind, market_title

RATE_PLACES: Final = 8
"""NBP gives four decimal places, for as many as 10,000 units."""
START: Final = "start"
"""The key of the effect that puts introduced instruments on the market."""


class ExchangeRate(models.Model):
    """The National Bank of Poland's average rate of a currency on a day."""

    day = models.DateField()
    currency = models.CharField(max_length=3)
    scaled_rate = models.BigIntegerField()

    class Meta:
        ordering = ["-day", "currency"]
        constraints = [
            models.UniqueConstraint(fields=["day", "currency"], name="one_rate_a_day"),
            models.CheckConstraint(condition=models.Q(scaled_rate__gt=0), name="rate_is_positive"),
        ]

    def __str__(self) -> str:
        return f"{self.currency} on {self.day}"

    @property
    def rate(self) -> Decimal:
        """Złoty for one unit, with at least four decimal places."""
        exact = Decimal(self.scaled_rate).scaleb(-RATE_PLACES)
        short = exact.quantize(Decimal("0.0001"))
        return short if short == exact else exact.normalize()


class Issue(models.Model):
    """Instruments that a resolution names."""

    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    issuer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    market = models.CharField(max_length=32)
    kind = models.CharField(max_length=32, choices=Kind)
    series = models.CharField(max_length=200, blank=True)
    isin = models.CharField(_("ISIN"), max_length=12, blank=True)
    quantity = models.BigIntegerField()

    class Meta:
        abstract = True
        ordering = ["-pk"]

    @property
    def market_title(self) -> str:
        return market_title(self.market)


class Admission(Issue):
    """Instruments admitted to the regulated market, which may then be introduced."""

    def __str__(self) -> str:
        named = _("series %s") % self.series if self.series else self.isin
        return f"{self.get_kind_display()}, {named}"


class IntroductionQuerySet(models.QuerySet["Introduction"]):
    def waiting(self) -> Self:
        """Those yet to start trading, unless the exchange has given them up."""
        return self.filter(
            instrument=None,
            resolution__effects__key=START,
            resolution__effects__state=DeadlineState.WAITING,
        )


class Introduction(Issue):
    """Instruments introduced to a market. It holds their symbol until they have an instrument."""

    admission = models.ForeignKey(
        Admission, models.PROTECT, null=True, blank=True, related_name="introductions"
    )
    symbol = models.CharField(max_length=32)
    further_series = models.BooleanField(default=False)
    first_day = models.DateField()
    last_day = models.DateField(null=True, blank=True)
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, null=True, blank=True, related_name="+"
    )
    """Set once the conditions of the first day are met."""

    objects = IntroductionQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.symbol} from {self.first_day}"


class Suspension(models.Model):
    """One resolution's hold on an instrument, which trades again when no hold is left."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="+")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    since = models.DateField()
    until = models.DateField(null=True, blank=True)
    pending_exclusion = models.BooleanField(default=False)
    ended_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.instrument} since {self.since}"
