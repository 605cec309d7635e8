"""Warnings and fines, whoever they are imposed on."""

from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Organisation
from exchange.board.models.cases import Event
from exchange.board.models.resolutions import Resolution


class PenaltyState(models.TextChoices):
    WARNED = "warned", _("Warning given")
    STAYED = "stayed", _("Not yet enforceable")
    PAYABLE = "payable", _("To be paid")
    PROOF_SENT = "proof_sent", _("Proof of payment sent")
    PAID = "paid", _("Paid")
    REPEALED = "repealed", _("Repealed")


_TONES: dict[str, str] = {
    PenaltyState.STAYED: "info",
    PenaltyState.PAYABLE: "warn",
    PenaltyState.PROOF_SENT: "info",
    PenaltyState.PAID: "good",
}


class PenaltyQuerySet(models.QuerySet["Penalty"]):
    def standing(self) -> Self:
        return self.exclude(state=PenaltyState.REPEALED)

    def overdue(self) -> Self:
        return self.filter(state=PenaltyState.PAYABLE, pay_by__lt=clock.today())


class Penalty(models.Model):
    """Only `exchange.board.sanctions` changes it."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="penalties")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="penalty")
    state = models.CharField(max_length=20, choices=PenaltyState, db_index=True)
    amount = models.BigIntegerField(null=True, help_text="Scaled PLN. A warning has none.")
    pay_by = models.DateField(null=True)
    chased = models.BooleanField(default=False)
    paid_on = models.DateField(null=True)
    beneficiary = models.CharField(max_length=200, blank=True)
    beneficiary_krs = models.CharField(max_length=10, blank=True)
    proof = models.ForeignKey(Event, models.PROTECT, null=True, related_name="+")

    objects = PenaltyQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.resolution.title

    def get_absolute_url(self) -> str:
        return reverse("board:case", args=[self.resolution.case_id])

    @property
    def is_overdue(self) -> bool:
        unpaid = self.state == PenaltyState.PAYABLE
        return unpaid and self.pay_by is not None and self.pay_by < clock.today()

    @property
    def was_paid_late(self) -> bool:
        return bool(self.paid_on and self.pay_by and self.paid_on > self.pay_by)

    @property
    def tone(self) -> str:
        return "bad" if self.is_overdue else _TONES.get(self.state, "")
