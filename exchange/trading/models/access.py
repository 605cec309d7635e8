"""A member's electronic-access clients, pre-trade limits and stopped orders."""

from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.trading.models.participants import Participant


class ClientQuerySet(models.QuerySet["Client"]):
    def current(self) -> Self:
        """Those whose access has not ended, though it may not have begun."""
        return self.filter(ended_on=None)


class Client(models.Model):
    """Change it through `trading.clients`, which tells the gate (Detailed Rules II § 1c)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="clients")
    code = models.BigIntegerField(_("short code"))
    name = models.CharField(_("name"), max_length=200)
    lei = models.CharField(_("LEI"), max_length=20)
    organisation = models.ForeignKey(
        "accounts.Organisation",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="sponsorships",
        help_text="Only a sponsored client has one, since only its people sign in.",
    )
    markets = models.JSONField(default=list, blank=True, help_text="Empty for all the member's.")
    kinds = models.JSONField(default=list, blank=True, help_text="Empty for all the member's.")
    regulation_s = models.BooleanField(default=False)
    first_day = models.DateField(_("first day"))
    ended_on = models.DateField(null=True, blank=True)

    objects = ClientQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["participant", "code"],
                condition=Q(ended_on=None),
                name="one_client_a_short_code",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_sponsored(self) -> bool:
        return self.organisation_id is not None

    @property
    def has_begun(self) -> bool:
        return self.first_day <= clock.today()


class OrderLimits(models.Model):
    """Of one client or one broker. Values are scaled amounts of PLN, and null is no limit."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    client = models.OneToOneField(Client, models.PROTECT, null=True, related_name="limits")
    broker = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="limits"
    )
    order_qty = models.BigIntegerField(null=True)
    order_value = models.BigIntegerField(null=True)
    daily_value = models.BigIntegerField(null=True)
    messages_a_second = models.PositiveIntegerField(null=True)
    rates = models.JSONField(default=dict, help_text="The scaled PLN price of other currencies.")

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(client=None) ^ Q(broker=None), name="limits_of_a_client_or_a_broker"
            )
        ]

    def __str__(self) -> str:
        return f"Limits of {self.client or self.broker}"


class StopQuerySet(models.QuerySet["Stop"]):
    def in_force(self) -> Self:
        return self.filter(Q(until=None) | Q(until__gt=clock.now()), lifted_at=None)


class Stop(models.Model):
    """A kill switch on a member, one of its clients or one broker (ATS Trading Rules § 21)."""

    class Level(models.TextChoices):
        EXCHANGE = "exchange", _("The exchange")
        MEMBER = "member", _("The member")
        CLIENT = "client", _("The client")

    class Requester(models.TextChoices):
        NOBODY = "nobody", _("Nobody: the exchange's own initiative")
        SUPERVISOR = "supervisor", _("The financial supervision authority")
        DEPOSITORY = "depository", _("The National Depository")
        MEMBER = "member", _("The member")
        CLEARING_MEMBER = "clearing_member", _("The member's clearing member")
        CLIENT = "client", _("The sponsored client")

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="stops")
    client = models.ForeignKey(Client, models.PROTECT, null=True, related_name="stops")
    broker = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="stops"
    )
    level = models.CharField(max_length=16, choices=Level, help_text="Who placed it.")
    requester = models.CharField(max_length=16, choices=Requester, blank=True)
    reason = models.CharField(max_length=500, blank=True)
    cancels_orders = models.BooleanField(default=True)
    placed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    placed_at = models.DateTimeField(default=clock.now)
    until = models.DateTimeField(null=True)
    lifted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    lifted_at = models.DateTimeField(null=True)

    objects = StopQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Stop of {self.whose}"

    @property
    def whose(self) -> str:
        return str(self.client or self.broker or self.participant.organisation)

    @property
    def is_in_force(self) -> bool:
        return self.lifted_at is None and (self.until is None or self.until > clock.now())
