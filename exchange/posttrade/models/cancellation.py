"""Applications to cancel trades, the parties' answers, and disputes about trades."""

from typing import Final, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.append_only import AppendOnly
from exchange.board.models import Case
from exchange.posttrade.models.notes import ContractNote
from exchange.trading.models import Participant

_TONES: Final = {"applied": "warn", "announced": "info", "cancelled": "good"}


class CancellationQuerySet(models.QuerySet["Cancellation"]):
    def pending(self) -> Self:
        return self.filter(decided_at=None)


class Cancellation(models.Model):
    """An application to cancel the trades of an erroneous order (Detailed Rules, Annex 8)."""

    class Variant(models.TextChoices):
        BOOK = "book", _("Trades in the order book")
        BLOCK = "block", _("A block trade")
        BONDSPOT = "bondspot", _("Trades on BondSpot")

    class Mistake(models.TextChoices):
        LIMIT = "limit", _("Wrong limit price")
        VOLUME = "volume", _("Wrong volume")
        SIDE = "side", _("Wrong side or type of order")
        INSTRUMENT = "instrument", _("Wrong instrument")

    class State(models.TextChoices):
        APPLIED = "applied", _("With the chair")
        ANNOUNCED = "announced", _("Consent sought")
        CANCELLED = "cancelled", _("Trades cancelled")
        REFUSED = "refused", _("Refused")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    note = models.ForeignKey(
        ContractNote, models.PROTECT, related_name="+", help_text="Of the order's first trade."
    )
    day = models.DateField()
    variant = models.CharField(max_length=16, choices=Variant)
    state = models.CharField(max_length=16, choices=State, default=State.APPLIED)
    order_qty = models.BigIntegerField()
    order_limit = models.BigIntegerField(null=True)
    mistake = models.CharField(max_length=16, choices=Mistake)
    clearing_account = models.CharField(max_length=40, blank=True)
    client_statement = models.TextField(blank=True)
    explanation = models.TextField(blank=True)
    question = models.TextField(blank=True, help_text="The chair's, until it is answered.")
    applied_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    applied_at = models.DateTimeField(default=clock.now)
    range_low = models.BigIntegerField(null=True)
    range_high = models.BigIntegerField(null=True)

    trades = models.JSONField(default=list, help_text="The numbers of those affected, in order.")
    announced_at = models.DateTimeField(null=True)
    consent_by = models.DateTimeField(null=True)
    consented_at = models.DateTimeField(null=True, help_text="When enough parties had agreed.")
    suspended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    board_case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    grounds = models.TextField(blank=True)

    objects = CancellationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return _("Application %(number)s, %(symbol)s") % {"number": self.pk, "symbol": self.symbol}

    def get_absolute_url(self) -> str:
        return reverse("posttrade:cancellation", args=[self.pk])

    @property
    def symbol(self) -> str:
        return self.note.instrument_id

    @property
    def is_pending(self) -> bool:
        return self.decided_at is None

    @property
    def tone(self) -> str:
        return _TONES.get(self.state, "")


class Party(models.Model):
    """A member whose trades would be cancelled, and its answer (Detailed Rules, Annex 9)."""

    cancellation = models.ForeignKey(Cancellation, models.CASCADE, related_name="parties")
    member = models.CharField(max_length=64, db_index=True)
    volume = models.BigIntegerField(help_text="What it bought and sold in those trades.")
    has_veto = models.BooleanField()
    consents = models.BooleanField(null=True)
    remarks = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-volume", "member"]
        constraints = [
            models.UniqueConstraint(fields=["cancellation", "member"], name="a_party_counts_once")
        ]

    def __str__(self) -> str:
        return self.member


class Dispute(models.Model):
    """What a case about a trade shares with its other party (BondSpot Rules Annex 2 § 65)."""

    class Stage(models.TextChoices):
        MEDIATION_ASKED = "mediation_asked", _("Mediation proposed")
        MEDIATION = "mediation", _("In mediation")
        BOARD = "board", _("With the Board")
        SETTLED = "settled", _("Settled")
        CLOSED = "closed", _("Closed")

    case = models.OneToOneField(Case, models.PROTECT, related_name="+")
    note = models.ForeignKey(ContractNote, models.PROTECT, related_name="+")
    applicant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    respondent = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    filed_at = models.DateTimeField(default=clock.now)
    stage = models.CharField(max_length=16, choices=Stage)
    mediation_until = models.DateTimeField(null=True)
    proposal = models.TextField(blank=True)
    accepted_by = models.JSONField(default=list, help_text="Member codes.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return _("Dispute about trade %s") % self.note.trade_number

    def get_absolute_url(self) -> str:
        return reverse("posttrade:dispute", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.stage not in (self.Stage.SETTLED, self.Stage.CLOSED)


class DisputeEntry(AppendOnly):
    """Something said or done in a dispute. Both parties read all of them."""

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="entries")
    member = models.CharField(max_length=64, blank=True, help_text="Empty for the exchange.")
    at = models.DateTimeField(default=clock.now)
    title = models.CharField(max_length=200)
    text = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title
