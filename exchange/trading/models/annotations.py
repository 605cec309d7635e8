"""What is published beside an instrument's prices: marks, interest and adjustments."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Self

from django.conf import settings
from django.db import models

from exchange import clock
from exchange.append_only import AppendOnly
from exchange.trading.models.instruments import Instrument


class MarkQuerySet(models.QuerySet["Mark"]):
    def on(self, day: date) -> Self:
        return self.filter(first_day__lte=day).exclude(last_day__lt=day)


class Mark(models.Model):
    """A short code shown wherever an instrument is quoted. Change it through `trading.marks`."""

    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="marks")
    key = models.CharField(max_length=64, help_text="What placed it, such as `action:7`.")
    code = models.CharField(max_length=8)
    explanation = models.TextField()
    source = models.CharField(max_length=200, blank=True)
    first_day = models.DateField()
    last_day = models.DateField(null=True, blank=True)

    objects = MarkQuerySet.as_manager()

    class Meta:
        ordering = ["first_day", "id"]
        constraints = [models.UniqueConstraint(fields=["instrument", "key"], name="one_mark_a_key")]

    def __str__(self) -> str:
        return self.code


class Accrual(NamedTuple):
    """One bond on one settlement day. Amounts are scaled integers."""

    day: date
    accrued: int
    par: int
    """Before indexation."""
    factor: Decimal = Decimal(1)


class InterestTable(AppendOnly):
    """A bond's published figures for one interest period, or a part of one.

    A correction is a new table. On the days that two share, the later one holds.
    """

    isin = models.CharField(max_length=12)
    first_day = models.DateField()
    last_day = models.DateField()
    record_day = models.DateField(null=True, blank=True)
    rate = models.BigIntegerField(null=True, blank=True, help_text="Percent a year, scaled.")
    figures = models.JSONField(help_text="Accrued interest, par and factor by day, or null.")
    drafted = models.BooleanField(default=False)
    published_at = models.DateTimeField(default=clock.now)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["first_day", "id"]
        indexes = [models.Index(fields=["isin", "last_day"], name="interest_by_isin")]

    def __str__(self) -> str:
        return f"{self.isin} from {self.first_day} to {self.last_day}"

    @property
    def is_indexed(self) -> bool:
        return any(each.factor != 1 for each in self.accruals())

    def on(self, day: date) -> Accrual | None:
        """None outside the table, and on a day without settlement that it leaves out."""
        inside = self.first_day <= day <= self.last_day
        row = self.figures[(day - self.first_day).days] if inside else None
        return Accrual(day, row[0], row[1], Decimal(row[2])) if row else None

    def accruals(self) -> list[Accrual]:
        days = (self.first_day + timedelta(days=count) for count in range(len(self.figures)))
        return [accrual for day in days if (accrual := self.on(day))]


class PriceAdjustment(models.Model):
    """A corporate action as the engine applied it. The projector writes these."""

    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="adjustments")
    key = models.CharField(max_length=64)
    last_day = models.DateField(help_text="The last day of the old prices.")
    close = models.BigIntegerField()
    reference = models.BigIntegerField(null=True, help_text="Null if trading was suspended.")
    issued = models.BigIntegerField()
    applied_ms = models.BigIntegerField()

    class Meta:
        ordering = ["last_day", "id"]
        constraints = [
            models.UniqueConstraint(fields=["instrument", "key"], name="one_adjustment_a_key")
        ]

    def __str__(self) -> str:
        return f"{self.instrument} after {self.last_day}"

    @property
    def ratio(self) -> Fraction:
        """What prices up to `last_day` are multiplied by, to compare them with later ones."""
        return Fraction(self.reference or self.close, self.close)
