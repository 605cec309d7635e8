"""What leads up to a special trade. The trade itself is a `trading.Trade`. Prices are scaled."""

from datetime import time
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.append_only import AppendOnly
from exchange.engine.terms import Leg, Origin
from exchange.trading.gate import ids
from exchange.trading.models import Decision, Instrument, Participant, Trade


class SpecialKind(models.TextChoices):
    BLOCK = "block", _("Block trade")
    BISO = "biso", _("Buy-in or sell-out")
    TENDER = "tender", _("Tender offer")
    BUY_BACK = "buy_back", _("Buy-back")


class SpecialSide(models.TextChoices):
    BUY = "buy", _("Buy")
    SELL = "sell", _("Sell")


class SpecialState(models.TextChoices):
    PENDING = "pending", _("Being checked")
    OPEN = "open", _("Open")
    MATCHED = "matched", _("Being traded")
    TRADED = "traded", _("Traded")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    DECLINED = "declined", _("Declined")
    REFUSED = "refused", _("Refused")
    LAPSED = "lapsed", _("Lapsed")


class SubmissionQuerySet(models.QuerySet):  # type: ignore[type-arg]
    def open(self) -> Self:
        return self.filter(state=SpecialState.OPEN, expires_at__gt=clock.now())

    def counting(self) -> Self:
        """Those that have traded or still may."""
        waiting = models.Q(state__in=(SpecialState.PENDING, SpecialState.OPEN))
        taken = models.Q(state__in=(SpecialState.MATCHED, SpecialState.TRADED))
        return self.filter(taken | waiting & models.Q(expires_at__gt=clock.now()))


class Submission(models.Model):
    """Something that a member sends, which opens once the gate and the engine have passed it."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=16, choices=SpecialKind)
    side = models.CharField(max_length=4, choices=SpecialSide)
    member = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    client = models.CharField(max_length=16, blank=True, help_text="A sponsored client's code.")
    origin = models.JSONField(help_text="The fields of `engine.terms.Origin`.")
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField(db_index=True)
    state = models.CharField(max_length=16, choices=SpecialState, default=SpecialState.PENDING)
    decision = models.OneToOneField(Decision, models.PROTECT, null=True, related_name="+")
    refusal = models.JSONField(null=True, help_text="In the API's shape. For the sender alone.")

    id_letter: str

    class Meta:
        abstract = True
        ordering = ["-pk"]

    @property
    def status(self) -> SpecialState:
        lapsed = self.state == SpecialState.OPEN and self.expires_at <= clock.now()
        return SpecialState.LAPSED if lapsed else SpecialState(self.state)

    @property
    def leg(self) -> Leg:
        order_id = f"{ids.prefix_for(self.client)}{self.id_letter}:{self.pk}"
        side = self.side
        return Leg(
            self.member.code, order_id, "buy" if side == "buy" else "sell", Origin(**self.origin)
        )


class Indication(Submission):
    class Ground(models.TextChoices):
        SHORTFALL = "shortfall", _("We lack the instruments to settle a trade")
        WRONG_SALE = "wrong_sale", _("We sold against a client's order and must buy back")
        UNCONFIRMED = "unconfirmed", _("A client has not confirmed a trade")
        CLEARING = "clearing", _("The central counterparty is closing out a settlement")

    qty = models.BigIntegerField(null=True)
    price = models.BigIntegerField(null=True)
    settles_on = models.DateField(null=True)
    anonymous = models.BooleanField()
    ground = models.CharField(max_length=16, choices=Ground, blank=True)

    id_letter = "I"
    objects = SubmissionQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Indication {self.pk}"

    @property
    def lasts_all_day(self) -> bool:
        return self.expires_at.astimezone(clock.WARSAW).time() == time.min


class BlockMinimum(AppendOnly):
    """One instrument's smallest block from a day on, in place of its market's."""

    class Liquidity(models.TextChoices):
        PUBLIC = "public", _("Liquid: Treasury, local government or covered bonds")
        CORPORATE = "corporate", _("Liquid: other bonds")
        ETC_ETN = "etc_etn", _("Liquid: ETC or ETN")

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="block_minimums")
    first_day = models.DateField()
    value = models.BigIntegerField()
    liquidity = models.CharField(max_length=16, choices=Liquidity, blank=True)

    class Meta:
        ordering = ["-first_day", "-pk"]

    def __str__(self) -> str:
        return f"{self.instrument} from {self.first_day}"


class BlockConsent(models.Model):
    """Leave for one block trade outside the price band (BondSpot Rules Annex 2 § 28(2))."""

    case = models.OneToOneField("board.Case", models.PROTECT, related_name="+")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    seller = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    qty = models.BigIntegerField()
    price = models.BigIntegerField()
    day = models.DateField()
    settles_on = models.DateField()

    def __str__(self) -> str:
        return f"Consent for {self.instrument} on {self.day}"


class PurchaseOffer(models.Model):
    """The day on which an agent carries out a tender offer or a buy-back."""

    kind = models.CharField(max_length=16, choices=SpecialKind.choices[2:])
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="+")
    agent = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    qty = models.BigIntegerField()
    price = models.BigIntegerField()
    in_exchange = models.CharField(max_length=300, blank=True)
    opens_at = models.DateTimeField()
    closes_at = models.DateTimeField()
    settles_on = models.DateField()
    objections_until = models.DateTimeField()
    objection = models.CharField(max_length=500, blank=True)

    class Meta:
        ordering = ["-opens_at", "-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.instrument}"

    def get_absolute_url(self) -> str:
        return reverse("posttrade:offer", args=[self.pk])

    @property
    def status(self) -> str:
        if self.objection:
            return "objected"
        now = clock.now()
        return "planned" if now < self.opens_at else "open" if now < self.closes_at else "over"

    @property
    def status_title(self) -> StrOrPromise:
        return {
            "objected": _("Objected to"),
            "planned": _("Planned"),
            "open": _("Taking orders"),
            "over": _("Over"),
        }[self.status]


class OfferLine(models.Model):
    """What the agent's schedule expects of one member."""

    offer = models.ForeignKey(PurchaseOffer, models.CASCADE, related_name="lines")
    member = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    orders = models.PositiveIntegerField()
    qty = models.BigIntegerField()

    class Meta:
        ordering = ["member__code"]
        constraints = [models.UniqueConstraint(fields=["offer", "member"], name="a_line_a_member")]

    def __str__(self) -> str:
        return f"{self.member} in {self.offer}"


class SpecialOrder(Submission):
    """An order addressed to one member, or the opposite order that `accepts` such a one."""

    qty = models.BigIntegerField()
    price = models.BigIntegerField()
    settles_on = models.DateField()
    addressee = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    addressee_client = models.CharField(max_length=16, blank=True)
    reference = models.CharField(max_length=64, blank=True, help_text="The sender's own.")
    accepts = models.ForeignKey("self", models.PROTECT, null=True, related_name="acceptances")
    indication = models.ForeignKey(Indication, models.PROTECT, null=True, related_name="responses")
    consent = models.ForeignKey(BlockConsent, models.PROTECT, null=True, related_name="orders")
    offer = models.ForeignKey(PurchaseOffer, models.PROTECT, null=True, related_name="orders")
    correction = models.ForeignKey(
        "BlockCorrection", models.PROTECT, null=True, related_name="new_orders"
    )
    anonymous = models.BooleanField(default=False, help_text="It hides the other side's name.")
    trade_number = models.BigIntegerField(null=True, db_index=True)
    traded_at = models.DateTimeField(null=True)

    id_letter = "S"
    objects = SubmissionQuerySet.as_manager()

    class Meta(Submission.Meta):
        constraints = [
            models.UniqueConstraint(
                fields=["accepts"],
                condition=~models.Q(state=SpecialState.REFUSED),
                name="an_order_is_accepted_once",
            )
        ]

    def __str__(self) -> str:
        return f"Special order {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("posttrade:special-order", args=[self.accepts_id or self.pk])

    @property
    def trade_is_cancelled(self) -> bool:
        return (
            Trade.objects.filter(number=self.trade_number or 0).exclude(cancelled_ms=None).exists()
        )

    @property
    def other_side(self) -> SpecialSide:
        return SpecialSide.SELL if self.side == SpecialSide.BUY else SpecialSide.BUY


class BlockCorrection(models.Model):
    """New terms for a block trade, which both parties ask for (ATS Trading Rules § 91a)."""

    class State(models.TextChoices):
        APPLIED = "applied", _("Waiting for the other party")
        AGREED = "agreed", _("Waiting for a decision")
        APPROVED = "approved", _("Waiting for the new orders")
        REFUSED = "refused", _("Refused")
        DONE = "done", _("Corrected")
        LAPSED = "lapsed", _("Lapsed")

    order = models.OneToOneField(SpecialOrder, models.PROTECT, related_name="corrected_by")
    qty = models.BigIntegerField()
    price = models.BigIntegerField()
    settles_on = models.DateField()
    state = models.CharField(max_length=16, choices=State, default=State.APPLIED)
    due_at = models.DateTimeField(help_text="Of the next step.")
    is_late = models.BooleanField(default=False, help_text="Then the Board decides.")
    ruling = models.CharField(max_length=500, blank=True)
    new_trade_number = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Correction of trade {self.order.trade_number}"

    def get_absolute_url(self) -> str:
        return reverse("posttrade:correction", args=[self.pk])

    @property
    def status(self) -> State:
        """A decision that is overdue can still be made that day. The parties' steps cannot."""
        now = clock.now()
        if self.state == self.State.AGREED:
            over = now.date() > self.due_at.astimezone(clock.WARSAW).date()
        else:
            over = self.state in (self.State.APPLIED, self.State.APPROVED) and now > self.due_at
        return self.State.LAPSED if over else self.State(self.state)


class CorrectionApplication(models.Model):
    correction = models.ForeignKey(BlockCorrection, models.CASCADE, related_name="applications")
    member = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    reasons = models.TextField()
    client_reasons = models.TextField(blank=True)
    made_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["correction", "member"], name="an_application_a_party")
        ]

    def __str__(self) -> str:
        return f"{self.member}: {self.correction}"
