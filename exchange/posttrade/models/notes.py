"""Contract notes, objections to them, and clearing files. Amounts are scaled integers."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import Final, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.append_only import AppendOnly
from exchange.engine.events import SPECIAL_KINDS
from exchange.trading.account_types import ACCOUNTS
from exchange.trading.gate import ids
from exchange.trading.models import Instrument

TIME_TO_OBJECT: Final = timedelta(minutes=30)


class ContractNoteQuerySet(models.QuerySet["ContractNote"]):
    def standing(self) -> Self:
        return self.filter(cancelled_ms=None)

    def of_same_order(self, note: "ContractNote") -> Self:
        return self.filter(day__gte=note.order_at.date(), order_number=note.order_number)


class ContractNote(models.Model):
    """One side of a trade (Detailed Rules IV § 101). Only `cancelled_ms` changes after issue.

    It copies what it needs of the trade and the order, whose tables can be rebuilt.
    """

    class Side(models.TextChoices):
        BUY = "buy", _("Buy")
        SELL = "sell", _("Sell")

    class Kind(models.TextChoices):
        CONTINUOUS = "continuous", _("Continuous trading")
        AUCTION = "auction", _("Auction")
        AT_LAST = "at_last", _("Trading at last")
        CROSS = "cross", _("Cross trade")
        BLOCK = "block", _("Block trade")
        BISO = "biso", _("Buy-in or sell-out")
        TENDER = "tender", _("Tender offer")
        BUY_BACK = "buy_back", _("Buy-back")

    number = models.BigIntegerField(
        primary_key=True, help_text="Twice the trade's number, less one for the buyer."
    )
    trade_number = models.BigIntegerField(db_index=True)
    side = models.CharField(max_length=4, choices=Side)
    kind = models.CharField(max_length=16, choices=Kind)
    member = models.CharField(max_length=64)
    client = models.CharField(max_length=64, blank=True, help_text="A sponsored client's code.")
    account = models.CharField(max_length=32, choices=list(ACCOUNTS.items()))
    order_number = models.BigIntegerField()
    order_id = models.CharField(max_length=80)
    order_ms = models.BigIntegerField()
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, to_field="symbol", related_name="+", db_index=False
    )
    isin = models.CharField(max_length=12)
    currency = models.CharField(max_length=3)
    at_ms = models.BigIntegerField()
    day = models.DateField(db_index=True)
    settles_on = models.DateField()
    qty = models.BigIntegerField()
    price = models.BigIntegerField()
    par = models.BigIntegerField(null=True)
    factor = models.CharField(max_length=40, blank=True, help_text="The indexation ratio.")
    accrued = models.BigIntegerField(null=True, help_text="On one bond. Null without a table.")
    unit_price = models.BigIntegerField(help_text="What one instrument settles for.")
    amount = models.BigIntegerField()
    cancelled_ms = models.BigIntegerField(null=True)

    objects = ContractNoteQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        indexes = [
            models.Index(fields=["member", "number"]),
            models.Index(fields=["member", "settles_on"]),
        ]

    def __str__(self) -> str:
        return f"Contract note {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("posttrade:note", args=[self.number])

    @property
    def at(self) -> datetime:
        return clock.from_ms(self.at_ms)

    @property
    def order_at(self) -> datetime:
        return clock.from_ms(self.order_ms)

    @property
    def cancelled_at(self) -> datetime | None:
        return None if self.cancelled_ms is None else clock.from_ms(self.cancelled_ms)

    @property
    def plain_order_id(self) -> str:
        """As it was sent, without a sponsored client's prefix."""
        return self.order_id.removeprefix(ids.prefix_for(self.client))

    @property
    def indexation(self) -> Decimal | None:
        return Decimal(self.factor) if self.factor else None

    @property
    def cash(self) -> int:
        """What the member receives, or below zero pays."""
        return self.amount if self.side == self.Side.SELL else -self.amount

    @property
    def object_by(self) -> datetime | None:
        """None for a special trade that settles the same day (ATS Trading Rules § 78(6a))."""
        if self.kind in SPECIAL_KINDS and self.settles_on == self.day:
            return None
        return self.at + TIME_TO_OBJECT

    @property
    def status(self) -> str:
        if self.cancelled_ms is not None:
            return "cancelled"
        if objection := getattr(self, "objection", None):
            return "objection_answered" if objection.answered_at else "objected"
        return "issued" if self.object_by and clock.now() <= self.object_by else "confirmed"


class Objection(models.Model):
    """A member's word that a note does not match its order, and the chair's answer."""

    note = models.OneToOneField(ContractNote, models.PROTECT, related_name="objection")
    text = models.TextField()
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    raised_at = models.DateTimeField(default=clock.now)
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    answered_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Objection to note {self.note_id}"


class ClearingFile(AppendOnly):
    """A day's trades as handed over for clearing. A later version replaces an earlier one whole."""

    day = models.DateField()
    version = models.PositiveIntegerField()
    issued_at = models.DateTimeField(default=clock.now)
    trades = models.BigIntegerField(help_text="With the cancelled ones.")
    cancelled = models.BigIntegerField()
    last_trade = models.BigIntegerField()
    batch = models.BigIntegerField(help_text="The journal's last batch when it was reconciled.")
    differences = models.JSONField(default=list, help_text="From the journal. They withhold it.")
    sha256 = models.CharField(max_length=64)
    compressed = models.BinaryField()

    class Meta:
        ordering = ["-day", "-version"]
        constraints = [
            models.UniqueConstraint(fields=["day", "version"], name="one_clearing_file_a_version")
        ]

    def __str__(self) -> str:
        return f"clearing-{self.day:%Y%m%d}-{self.version}.csv"
