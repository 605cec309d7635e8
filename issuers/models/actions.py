from decimal import Decimal
from typing import Final, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.board.models import Resolution
from exchange.trading.models import ClassChange, Instrument, PriceAdjustment

FACTOR_PLACES: Final = 8


class ActionKind(models.TextChoices):
    DIVIDEND = "dividend", _("Dividend")
    ADVANCE_DIVIDEND = "advance_dividend", _("Advance dividend")
    CAPITAL_REPAYMENT = "capital_repayment", _("Repayment of capital")
    DISTRIBUTION = "distribution", _("Distribution of income")
    SHARE_DIVIDEND = "share_dividend", _("Dividend in shares")
    ADVANCE_SHARE_DIVIDEND = "advance_share_dividend", _("Advance dividend in shares")
    RIGHTS_ISSUE = "rights_issue", _("Rights issue")
    SPLIT = "split", _("Split")
    REVERSE_SPLIT = "reverse_split", _("Reverse split")
    SPIN_OFF = "spin_off", _("Spin-off")
    BONUS = "bonus", _("Bonus shares")


class ActionStep(models.TextChoices):
    """What the exchange does about an action, unless it waives it."""

    ORDERS = "orders", _("Ending the resting orders")
    REFERENCE = "reference", _("Adjusting the reference price")
    COUNT = "count", _("Changing the number of shares")
    MARK = "mark", _("Marking the price")
    RIGHTS_PRICE = "rights_price", _("Setting the first reference price of the rights")


class ActionState(models.TextChoices):
    SCHEDULED = "scheduled", _("Scheduled")
    APPLIED = "applied", _("Applied")
    WAIVED = "waived", _("Waived")
    REPLACED = "replaced", _("Replaced by a correction")
    LAPSED = "lapsed", _("Not applied")


class CorporateActionQuerySet(models.QuerySet["CorporateAction"]):
    def scheduled(self) -> Self:
        return self.filter(state=ActionState.SCHEDULED)

    def with_details(self) -> Self:
        return self.select_related("instrument", "adjustment")


class CorporateAction(models.Model):
    """A confirmed corporate action. All of it is public. `actions.carrying_out` changes it."""

    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="corporate_actions")
    kind = models.CharField(max_length=32, choices=ActionKind)
    state = models.CharField(max_length=16, choices=ActionState, default=ActionState.SCHEDULED)
    record_day = models.DateField(help_text="For a split, the day of the exchange of shares.")
    payment_day = models.DateField(null=True)
    last_day = models.DateField(help_text="The last session with the right.")
    ex_day = models.DateField(help_text="The first session without it.")
    amount = models.BigIntegerField(null=True, help_text="The payout or issue price of one share.")
    currency = models.CharField(max_length=3)
    shares = models.BigIntegerField(default=1)
    new_shares = models.BigIntegerField(default=1)
    scaled_factor = models.BigIntegerField(default=10**FACTOR_PLACES)
    waived = models.JSONField(default=list)
    waiver_reason = models.TextField(blank=True)
    # What has been done about it.
    sent_digest = models.CharField(max_length=64, blank=True)
    adjustment = models.OneToOneField(PriceAdjustment, models.PROTECT, null=True, related_name="+")
    rights = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    weekly_auctions = models.OneToOneField(
        ClassChange, models.SET_NULL, null=True, related_name="+"
    )
    new_shares_listed_on = models.DateField(null=True)

    objects = CorporateActionQuerySet.as_manager()

    class Meta:
        ordering = ["-ex_day", "-pk"]

    def __str__(self) -> str:
        return f"{self.instrument}: {self.get_kind_display()}"

    def get_absolute_url(self) -> str:
        return reverse("issuers:action", args=[self.pk])

    @property
    def key(self) -> str:
        """Its name in the engine and among the instrument's marks."""
        return f"action:{self.pk}"

    @property
    def factor(self) -> Decimal:
        return Decimal(self.scaled_factor).scaleb(-FACTOR_PLACES).normalize()

    @property
    def suspended_trading(self) -> bool:
        return self.adjustment is not None and self.adjustment.reference is None

    @property
    def awaits_new_shares(self) -> bool:
        """Whether bonus shares keep trading weekly or suspended until they are listed."""
        applied_bonus = (self.kind, self.state) == (ActionKind.BONUS, ActionState.APPLIED)
        restricted = self.suspended_trading or self.weekly_auctions_id is not None
        return applied_bonus and restricted and self.new_shares_listed_on is None

    @property
    def waived_titles(self) -> list[StrOrPromise]:
        return [ActionStep(step).label for step in self.waived]

    @property
    def tone(self) -> str:
        return {"scheduled": "info", "applied": "good", "lapsed": "bad"}.get(self.state, "")
