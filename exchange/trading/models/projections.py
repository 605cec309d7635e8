"""Tables that the projector derives from the journal. Prices and amounts are scaled integers."""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.engine.events import SPECIAL_KINDS
from exchange.rulebook import times
from exchange.trading.models.instruments import Instrument


def _by_symbol(related_name: str) -> "models.ForeignKey[Instrument, Instrument]":
    """Events name instruments by symbol, so the projector needs no look-up."""
    return models.ForeignKey(
        Instrument,
        models.PROTECT,
        to_field="symbol",
        db_column="symbol",
        db_index=False,
        related_name=related_name,
    )


class Cursor(models.Model):
    """The last batch of a shard's journal that these tables include."""

    shard = models.PositiveSmallIntegerField(primary_key=True)
    sequence = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"Shard {self.shard} at {self.sequence}"


class Order(models.Model):
    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        HELD = "held", _("Held")
        FILLED = "filled", _("Filled")
        CANCELLED = "cancelled", _("Cancelled")
        EXPIRED = "expired", _("Expired")

    number = models.BigIntegerField(primary_key=True)
    instrument = _by_symbol("orders")
    member = models.CharField(max_length=64)
    order_id = models.CharField(max_length=80)
    accepted_ms = models.BigIntegerField()
    updated_ms = models.BigIntegerField()
    status = models.CharField(max_length=16, choices=Status, default=Status.OPEN)
    filled = models.BigIntegerField(default=0)
    filled_value = models.BigIntegerField(default=0)
    annulled = models.BigIntegerField(default=0, help_text="Its volume in cancelled trades.")
    activated_ms = models.BigIntegerField(null=True, help_text="When its stop was reached.")
    limit = models.BigIntegerField(null=True)
    removal = models.CharField(max_length=32, blank=True)
    held = models.JSONField(null=True)

    # The fields of `engine.terms.Terms`.
    side = models.CharField(max_length=4)
    qty = models.BigIntegerField()
    price = models.BigIntegerField(null=True)
    type = models.CharField(max_length=16)
    validity = models.CharField(max_length=8)
    stop = models.BigIntegerField(null=True)
    until_date = models.DateField(null=True)
    until_ms = models.BigIntegerField(null=True)
    min_qty = models.BigIntegerField(null=True)
    display = models.BigIntegerField(null=True)
    all_or_none = models.BooleanField()

    # The fields of `engine.terms.Origin`.
    account = models.CharField(max_length=32)
    client_code = models.BigIntegerField(null=True)
    decision_code = models.BigIntegerField(null=True)
    execution_code = models.BigIntegerField(null=True)
    broker_code = models.BigIntegerField(null=True)
    electronic_access = models.BooleanField()
    trader = models.CharField(max_length=64)
    client = models.CharField(max_length=64)
    connection = models.CharField(max_length=32, default="")

    class Meta:
        ordering = ["-number"]
        indexes = [
            models.Index(fields=["member", "number"]),
            models.Index(fields=["member", "order_id"]),
            models.Index(fields=["member", "status", "number"]),
        ]

    def __str__(self) -> str:
        return f"{self.member} {self.order_id}"

    @property
    def open_qty(self) -> int:
        live = self.status in (self.Status.OPEN, self.Status.HELD)
        return self.qty - self.filled - self.annulled if live else 0


class TradeQuerySet(models.QuerySet["Trade"]):
    def standing(self) -> "TradeQuerySet":
        """Those that have not been cancelled: the only ones that count or settle."""
        return self.filter(cancelled_ms=None)

    def on(self, day: date) -> "TradeQuerySet":
        start_ms, end_ms = times.bounds(day)
        return self.filter(at_ms__gte=start_ms, at_ms__lt=end_ms)

    def special(self) -> "TradeQuerySet":
        return self.filter(settles_on__isnull=False)

    def in_book(self) -> "TradeQuerySet":
        """Without the special trades, which make no prices, statistics or candles."""
        return self.exclude(kind__in=SPECIAL_KINDS)


class Trade(models.Model):
    number = models.BigIntegerField(primary_key=True)
    instrument = _by_symbol("trades")
    at_ms = models.BigIntegerField()
    price = models.BigIntegerField()
    qty = models.BigIntegerField()
    value = models.BigIntegerField()
    kind = models.CharField(max_length=16)
    aggressor = models.CharField(max_length=4, blank=True)
    buy_number = models.BigIntegerField()
    buy_member = models.CharField(max_length=64)
    buy_id = models.CharField(max_length=80)
    sell_number = models.BigIntegerField()
    sell_member = models.CharField(max_length=64)
    sell_id = models.CharField(max_length=80)
    settles_on = models.DateField(null=True, help_text="As agreed for a special trade.")
    cancelled_ms = models.BigIntegerField(null=True)

    objects = TradeQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        indexes = [
            models.Index(fields=["instrument", "number"]),
            models.Index(fields=["at_ms"]),
            models.Index(fields=["buy_member", "number"]),
            models.Index(fields=["sell_member", "number"]),
            models.Index(
                fields=["number"],
                condition=models.Q(settles_on__isnull=False),
                name="special_trades",
            ),
        ]

    def __str__(self) -> str:
        return f"Trade {self.number}"

    @property
    def is_special(self) -> bool:
        return self.kind in SPECIAL_KINDS


class Candle(models.Model):
    class Interval(models.TextChoices):
        MINUTE = "1m", _("1 minute")
        DAY = "1d", _("1 day")

    instrument = _by_symbol("candles")
    interval = models.CharField(max_length=2, choices=Interval)
    start_ms = models.BigIntegerField()
    imported = models.BooleanField(
        default=False, help_text="History from outside the journal, which a rebuild keeps."
    )
    open = models.BigIntegerField()
    high = models.BigIntegerField()
    low = models.BigIntegerField()
    close = models.BigIntegerField()
    volume = models.BigIntegerField()
    turnover = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["instrument", "interval", "start_ms", "imported"],
                name="one_candle_a_period",
            )
        ]

    def __str__(self) -> str:
        return f"{self.instrument_id} {self.interval} at {self.start_ms}"
