"""Market makers' agreements, relief from them, and how they were kept."""

from decimal import ROUND_DOWN, Decimal
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock, rulebook
from exchange.accounts.models import User
from exchange.board.models import Resolution
from exchange.trading.models import Instrument, Participant
from members.market_making.obligations import Obligation


class MakerRole(models.TextChoices):
    """The values are the account types that each may use."""

    MARKET_MAKER = "market_maker", _("Market maker")
    ISSUERS = "issuer_market_maker", _("Issuer's market maker")


class AgreementQuerySet(models.QuerySet["Agreement"]):
    def current(self) -> Self:
        """Those that have not ended, though they may not have begun."""
        return self.exclude(ends_at__lte=clock.now())


class Agreement(models.Model):
    """It names an ISIN, since an ETF needs its market maker before it is listed."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="agreements")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    role = models.CharField(max_length=30, choices=MakerRole)
    market = models.CharField(max_length=32)
    isin = models.CharField(max_length=12, db_index=True)
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="agreements")
    terms = models.JSONField(help_text="An `Obligation`.")
    liquid = models.BooleanField(default=False, help_text="On the list of Detailed Rules IV § 36b.")
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(null=True)
    suspended = models.BooleanField(default=False)
    announced_end = models.BooleanField(default=False)

    objects = AgreementQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.participant}: {self.subject}, {self.market_title}"

    def get_absolute_url(self) -> str:
        return reverse("members:agreement", args=[self.pk])

    @property
    def subject(self) -> str:
        return self.instrument.symbol if self.instrument else self.isin

    @property
    def market_title(self) -> str:
        return gettext(rulebook.load().markets[self.market].title)

    @property
    def obligation(self) -> Obligation:
        return Obligation.load(self.terms)

    @property
    def has_ended(self) -> bool:
        return self.ends_at is not None and self.ends_at <= clock.now()

    @property
    def is_active(self) -> bool:
        return self.starts_at <= clock.now() and not self.has_ended and not self.suspended


class ReliefKind(models.TextChoices):
    STRESS = "stress", _("Stressed market conditions")
    EXCEPTIONAL = "exceptional", _("Exceptional circumstances")
    EXEMPTION = "exemption", _("Exemption")
    SUSPENSION = "suspension", _("Suspension of the agreement")


class Relief(models.Model):
    """A time of eased obligations (stress) or of none.

    It is for one agreement, or one instrument or, with neither, the whole exchange.
    """

    kind = models.CharField(max_length=20, choices=ReliefKind)
    agreement = models.ForeignKey(Agreement, models.PROTECT, null=True, related_name="reliefs")
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(null=True)
    reason = models.TextField()
    source = models.CharField(max_length=80)
    declared_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-starts_at", "-pk"]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def has_ended(self) -> bool:
        return self.ends_at is not None and self.ends_at <= clock.now()


class Presence(models.Model):
    """One agreement's day. Each time after `due_ms` is a part of it."""

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="days")
    day = models.DateField()
    required_percent = models.PositiveSmallIntegerField()
    exempt_ms = models.BigIntegerField(default=0)
    due_ms = models.BigIntegerField(default=0, help_text="Session time with an obligation.")
    stressed_ms = models.BigIntegerField(default=0)
    quoted_ms = models.BigIntegerField(default=0, help_text="With a bid and an offer.")
    sized_ms = models.BigIntegerField(default=0)
    tight_ms = models.BigIntegerField(default=0)
    present_ms = models.BigIntegerField(default=0, help_text="With both the size and the spread.")
    auctions = models.PositiveSmallIntegerField(default=0)
    auctions_attended = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ["-day", "-pk"]
        constraints = [models.UniqueConstraint(fields=["agreement", "day"], name="one_row_a_day")]

    def __str__(self) -> str:
        return f"{self.agreement} on {self.day}"

    @property
    def met(self) -> bool:
        enough = self.present_ms * 100 >= self.required_percent * self.due_ms
        return enough and self.auctions_attended == self.auctions

    @property
    def percent(self) -> dict[str, Decimal | None]:
        """Of the time due, rounded down so that a near miss never looks like enough."""
        parts = {
            "quoted": self.quoted_ms,
            "sized": self.sized_ms,
            "tight": self.tight_ms,
            "present": self.present_ms,
        }
        return {
            name: (Decimal(100 * part) / self.due_ms).quantize(Decimal("0.1"), ROUND_DOWN)
            if self.due_ms
            else None
            for name, part in parts.items()
        }

    @property
    def minutes(self) -> dict[str, int]:
        times = {"due": self.due_ms, "stressed": self.stressed_ms, "exempt": self.exempt_ms}
        return {name: round(ms / 60_000) for name, ms in times.items()}
