"""What surveillance counts and finds in the journal."""

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.append_only import AppendOnly
from exchange.board.models import RegulatorNotice, Resolution


class WatchCursor(models.Model):
    """The last batch of a shard's journal that surveillance has read, and what it remembers."""

    shard = models.PositiveSmallIntegerField(primary_key=True)
    sequence = models.BigIntegerField(default=0)
    memory = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return f"Shard {self.shard} at {self.sequence}"


class RatioLimit(AppendOnly):
    """The highest ratios that the Board allows on a market from a day."""

    market = models.CharField(max_length=32)
    first_day = models.DateField()
    by_number = models.BigIntegerField()
    by_volume = models.BigIntegerField()
    makers_by_number = models.BigIntegerField()
    makers_by_volume = models.BigIntegerField()
    resolution = models.ForeignKey(Resolution, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["first_day", "pk"]

    def __str__(self) -> str:
        return f"{self.market} from {self.first_day}"


class OrderRatio(models.Model):
    """A member's orders and executions in one instrument on one day, with that day's limits."""

    day = models.DateField()
    member = models.CharField(max_length=64)
    symbol = models.CharField(max_length=32)
    market_making = models.BooleanField()
    orders = models.BigIntegerField(default=0)
    ordered_volume = models.BigIntegerField(default=0)
    executed = models.BigIntegerField(default=0, help_text="Orders executed in whole or in part.")
    executed_volume = models.BigIntegerField(default=0)
    number_limit = models.BigIntegerField()
    volume_limit = models.BigIntegerField()
    exceeded = models.BooleanField(default=False)

    class Meta:
        ordering = ["-day", "-exceeded", "member", "symbol", "market_making"]
        indexes = [models.Index(fields=["member", "day"])]
        constraints = [
            models.UniqueConstraint(
                fields=["day", "symbol", "member", "market_making"], name="one_ratio_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"{self.member} in {self.symbol} on {self.day}"

    @property
    def exact(self) -> tuple[Fraction, Fraction]:
        """By number and by volume. Where nothing was executed, the divisor is 1."""
        return (
            max(Fraction(self.orders, self.executed or 1) - 1, Fraction(0)),
            max(Fraction(self.ordered_volume, self.executed_volume or 1) - 1, Fraction(0)),
        )

    @property
    def by_number(self) -> Decimal:
        return _rounded(self.exact[0])

    @property
    def by_volume(self) -> Decimal:
        return _rounded(self.exact[1])


class AlertPattern(models.TextChoices):
    SELF_TRADE = "self_trade", _("Self-trade")
    MARKING_THE_CLOSE = "marking_the_close", _("Marking the close")
    LAYERING = "layering", _("Layering")
    RATIO = "ratio", _("Order-to-trade ratio")


class AlertOutcome(models.TextChoices):
    EXPLAINED = "explained", _("No breach found")
    TAKEN_UP = "taken_up", _("Taken up with the member")
    BREACH = "breach", _("Reported as a significant breach")
    SUSPECTED = "suspected", _("Reported as suspected market abuse")


class Alert(models.Model):
    """It gathers one pattern of one member in one instrument and day, until it has an outcome."""

    pattern = models.CharField(max_length=32, choices=AlertPattern)
    day = models.DateField()
    member = models.CharField(max_length=64)
    symbol = models.CharField(max_length=32)
    occurrences = models.PositiveIntegerField(default=0)
    evidence = models.JSONField(default=list, help_text="The first occurrences.")
    raised_at = models.DateTimeField(default=clock.now)
    outcome = models.CharField(max_length=16, choices=AlertOutcome, blank=True)
    reasons = models.TextField(blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)
    notice = models.ForeignKey(RegulatorNotice, models.PROTECT, null=True, related_name="alerts")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["day", "symbol", "member", "pattern"],
                condition=Q(outcome=""),
                name="one_open_alert_of_a_pattern",
            )
        ]

    def __str__(self) -> str:
        about = {"what": self.get_pattern_display(), "member": self.member, "symbol": self.symbol}
        return _("%(what)s: %(member)s in %(symbol)s") % about

    def get_absolute_url(self) -> str:
        return reverse("posttrade:alert", args=[self.pk])


def _rounded(ratio: Fraction) -> Decimal:
    return (Decimal(ratio.numerator) / ratio.denominator).quantize(Decimal("0.01"), ROUND_HALF_UP)
