"""Fees and invoices. Amounts are scaled integers, in złoty unless an invoice says otherwise."""

from datetime import date
from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import Organisation, User
from exchange.append_only import AppendOnly
from exchange.board.models import Resolution
from exchange.posttrade.fees.kinds import Fee
from exchange.rulebook import money


class InvoiceCurrency(models.TextChoices):
    PLN = "PLN", _("Złoty")
    EUR = "EUR", _("Euro")


class InvoiceState(models.TextChoices):
    OPEN = "open", _("To be paid")
    OVERDUE = "overdue", _("Overdue")
    CREDIT = "credit", _("In the payer's favour")
    SETTLED = "settled", _("Settled")


class TariffChange(AppendOnly):
    """The Board's figures for one fee on one market, from a day."""

    resolution = models.ForeignKey(Resolution, models.PROTECT, related_name="+")
    market = models.CharField(max_length=32)
    fee = models.CharField(max_length=32, choices=Fee)
    start = models.DateField()
    figures = models.JSONField()

    def __str__(self) -> str:
        return f"{self.market} {self.fee} from {self.start}"


class FeeWaiver(AppendOnly):
    """A share of some fees that one organisation, or everybody, need not pay."""

    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    market = models.CharField(max_length=32)
    fees = models.JSONField()
    scaled_percent = models.BigIntegerField()
    first_day = models.DateField()
    last_day = models.DateField()

    def __str__(self) -> str:
        return str(self.resolution)

    @property
    def percent(self) -> Decimal:
        return money.to_decimal(self.scaled_percent)

    @property
    def fee_titles(self) -> str:
        return "; ".join(str(Fee(fee).label) for fee in self.fees)

    def covers(self, charge: "Charge") -> bool:
        return (
            self.organisation_id in (None, charge.organisation_id)
            and self.market == charge.market
            and charge.fee in self.fees
            and self.first_day <= charge.arose_on <= self.last_day
        )


class FeeAccount(models.Model):
    """What billing needs to know about a payer that no other register holds."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="fee_account")
    currency = models.CharField(max_length=3, choices=InvoiceCurrency, default=InvoiceCurrency.PLN)
    member_elsewhere = models.BooleanField(default=False)
    shared_terminals = models.PositiveSmallIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.organisation)


class BillingState(models.Model):
    """One row, whose lock lets one process bill at a time."""

    trades_to = models.BigIntegerField(default=0, help_text="Trades up to it have been charged.")
    ran_at = models.DateTimeField(null=True)
    obstacles = models.JSONField(default=list, help_text="What the last run had to wait for.")

    def __str__(self) -> str:
        return f"Billed up to trade {self.trades_to}"

    @classmethod
    def read(cls) -> "BillingState":
        return cls.objects.first() or cls()

    @classmethod
    def locked(cls) -> "BillingState":
        return cls.objects.select_for_update().get_or_create(pk=1)[0]


class Invoice(AppendOnly):
    """It keeps its own copy of all that it shows, so that nothing later can change it."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="invoices")
    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()
    title = models.CharField(max_length=200)
    issued_on = models.DateField()
    due_on = models.DateField()
    seller = models.JSONField()
    buyer = models.JSONField()
    lines = models.JSONField()
    currency = models.CharField(max_length=3, choices=InvoiceCurrency)
    total = models.BigIntegerField(help_text="In the invoice's currency.")
    total_pln = models.BigIntegerField()

    class Meta:
        ordering = ["-year", "-serial"]
        constraints = [
            models.UniqueConstraint(fields=["year", "serial"], name="one_invoice_a_number")
        ]

    def __str__(self) -> str:
        kind = gettext("Credit note %s") if self.total < 0 else gettext("Invoice %s")
        return kind % self.number

    def get_absolute_url(self) -> str:
        return reverse("posttrade:invoice", args=[self.pk])

    @property
    def number(self) -> str:
        return f"{self.serial}/{self.year}"

    @property
    def paid_on(self) -> date | None:
        return self.payment.paid_on if hasattr(self, "payment") else None

    @property
    def state(self) -> InvoiceState:
        if self.paid_on or not self.total:
            return InvoiceState.SETTLED
        if self.total < 0:
            return InvoiceState.CREDIT
        return InvoiceState.OVERDUE if self.due_on < clock.today() else InvoiceState.OPEN

    @property
    def status(self) -> StrOrPromise:
        return self.state.label

    @property
    def tone(self) -> str:
        return {"open": "warn", "overdue": "bad", "credit": "info", "settled": "good"}[self.state]


class InvoicePayment(models.Model):
    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="payment")
    paid_on = models.DateField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.invoice} paid on {self.paid_on}"


class ChargeQuerySet(models.QuerySet["Charge"]):
    def current(self) -> Self:
        """For each thing charged, the row that says what is owed for it now."""
        return self.filter(correction=None)

    def uninvoiced(self) -> Self:
        return self.filter(Q(invoice=None) & ~Q(amount=0))


class Charge(models.Model):
    """One fee for one thing, such as a side of a trade, or a correction of such a charge.

    Only `invoice` is ever set later. A charge of nothing is kept too, and is never invoiced.
    """

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    key = models.CharField(max_length=100, help_text="What is charged for.")
    corrects = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    invoice = models.ForeignKey(Invoice, models.PROTECT, null=True, related_name="charges")
    market = models.CharField(max_length=32)
    fee = models.CharField(max_length=32, choices=Fee, db_index=True)
    arose_on = models.DateField()
    invoice_from = models.DateField(help_text="From this day it gets an invoice of its own.")
    trade_number = models.BigIntegerField(null=True, db_index=True)
    basis = models.BigIntegerField(null=True, help_text="A trade's value, or a period's price.")
    months = models.JSONField(default=list, help_text="Those of its period that are owed for.")
    gross = models.BigIntegerField(help_text="All that is owed for the thing, before waivers.")
    net = models.BigIntegerField(help_text="The same after waivers.")
    amount = models.BigIntegerField(help_text="`net`, less what earlier rows charged.")

    heading = models.CharField(max_length=200, help_text="The title of its invoice.")
    text = models.CharField(max_length=300, help_text="The line of the invoice that includes it.")
    working = models.TextField(blank=True)
    source = models.CharField(max_length=200)
    detail = models.CharField(max_length=200, blank=True)

    objects = ChargeQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "key"], condition=Q(corrects=None), name="charged_once"
            )
        ]
        indexes = [
            models.Index(
                fields=["organisation"],
                condition=Q(invoice=None) & ~Q(amount=0),
                name="charges_to_invoice",
            )
        ]

    def __str__(self) -> str:
        return self.detail or self.text
