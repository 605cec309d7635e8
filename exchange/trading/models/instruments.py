from typing import TYPE_CHECKING, Self

from django.db import models
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock, rulebook
from exchange.engine.terms import Listing
from exchange.rulebook.loader import DEFAULT_BAND

if TYPE_CHECKING:
    from exchange.trading.models.annotations import Mark


class InstrumentQuerySet(models.QuerySet["Instrument"]):
    def listed(self) -> Self:
        return self.filter(excluded_on=None)


class Instrument(models.Model):
    """One ISIN on one market. Change it through `trading.instruments`, which tells the engine."""

    symbol = models.CharField(_("symbol"), max_length=32, unique=True)
    isin = models.CharField(_("ISIN"), max_length=12, db_index=True)
    name = models.CharField(_("name"), max_length=200)
    issuer = models.ForeignKey(
        "accounts.Organisation", models.PROTECT, null=True, blank=True, related_name="instruments"
    )
    market = models.CharField(_("market"), max_length=32)
    class_key = models.CharField(_("class"), max_length=64, help_text=_("The class in force."))
    currency = models.CharField(_("currency"), max_length=3, default="PLN")
    reference = models.BigIntegerField(help_text=_("As of the latest trading day."))
    issued = models.BigIntegerField(_("issue size"), default=100_000_000)
    recounts = models.PositiveIntegerField(default=0, help_text="Splits and the like in `issued`.")
    par = models.BigIntegerField(_("par value"), null=True, blank=True)
    first_day = models.DateField(_("first trading day"), null=True, blank=True)
    last_day = models.DateField(_("last trading day"), null=True, blank=True)
    trading_unit = models.PositiveIntegerField(null=True, blank=True)
    obligatory_unit = models.BigIntegerField(null=True, blank=True)
    market_makers = models.JSONField(default=list, blank=True)
    suspended_by_board = models.BooleanField(default=False)
    excluded_on = models.DateField(null=True, blank=True)
    timeline_digest = models.CharField(max_length=64, editable=False)

    objects = InstrumentQuerySet.as_manager()

    class Meta:
        ordering = ["symbol"]
        constraints = [
            models.UniqueConstraint(
                fields=["isin", "market"],
                condition=models.Q(excluded_on=None),
                name="an_isin_is_listed_once_on_a_market",
            )
        ]

    def __str__(self) -> str:
        return self.symbol

    @property
    def trading_class(self) -> rulebook.TradingClass:
        return rulebook.load().classes[self.class_key]

    @property
    def class_title(self) -> str:
        return gettext(self.trading_class.title)

    @property
    def market_title(self) -> str:
        return gettext(rulebook.load().markets[self.market].title)

    @cached_property
    def shown_marks(self) -> list["Mark"]:
        """Today's marks. For a list of instruments, `marks.attach` fetches them together."""
        return list(self.marks.on(clock.today()))

    def listing(self) -> Listing:
        """The facts that the engine needs."""
        return Listing(
            symbol=self.symbol,
            issued=self.issued,
            currency=self.currency,
            par=self.par,
            first_day=self.first_day,
            last_day=self.last_day,
            trading_unit=self.trading_unit,
            obligatory_unit=self.obligatory_unit,
            market_makers=tuple(self.market_makers),
            recounts=self.recounts,
        )

    def history(self) -> list[rulebook.Assignment]:
        """Its class and liquidity band over time, earliest first."""
        class_key, band, history = "", DEFAULT_BAND, []
        for change in self.class_changes.all():
            class_key, band = change.class_key or class_key, change.band or band
            history.append(rulebook.Assignment(change.start, class_key, band))
        return history


class ClassChange(models.Model):
    """A class, a liquidity band or both, from a date. What it leaves out stays as it was."""

    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="class_changes")
    start = models.DateField()
    class_key = models.CharField(max_length=64, blank=True)
    band = models.PositiveSmallIntegerField(null=True, blank=True)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["start", "id"]

    def __str__(self) -> str:
        return f"{self.instrument} from {self.start}"
