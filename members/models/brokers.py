"""The people through whom a member acts, and its BondSpot terminals."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board.models import Resolution
from exchange.trading.models import Participant


class SupervisorEntry(models.Model):
    """An entry on the exchange's list of supervising brokers (Detailed Rules II § 8)."""

    person = models.ForeignKey(User, models.PROTECT, related_name="supervisor_entries")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    licence = models.CharField(max_length=40, blank=True)
    phone = models.CharField(max_length=40)
    entered_on = models.DateField()
    struck_on = models.DateField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["person"], condition=Q(struck_on=None), name="on_the_list_once"
            )
        ]

    def __str__(self) -> str:
        return str(self.person)


class Qualification(models.Model):
    """The latest check of a broker by their supervising broker (Detailed Rules II § 7(4))."""

    person = models.OneToOneField(User, models.PROTECT, related_name="qualification")
    licence = models.CharField(max_length=40, blank=True)
    verified_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    verified_on = models.DateField()

    def __str__(self) -> str:
        return str(self.person)


class Certificate(models.Model):
    """A broker's right to act on BondSpot for one member (BondSpot Rules Annex 2 § 42)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="certificates")
    person = models.ForeignKey(User, models.PROTECT, related_name="certificates")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    identity = models.CharField(
        max_length=64, help_text="A digest that is the same for a person's accounts at any firm."
    )
    licence = models.CharField(max_length=40, blank=True)
    issued_on = models.DateField()
    ended_on = models.DateField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["identity"], condition=Q(ended_on=None), name="a_broker_has_one_employer"
            ),
            models.UniqueConstraint(
                fields=["person"], condition=Q(ended_on=None), name="certified_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.pk}/{self.issued_on.year}"


class BrokerBarQuerySet(models.QuerySet["BrokerBar"]):
    def in_force(self) -> Self:
        return self.filter(lifted_on=None).exclude(last_day__lt=clock.today())


class BrokerBar(models.Model):
    """A broker's suspension or, without a last day, the exchange's objection to them."""

    person = models.ForeignKey(User, models.PROTECT, related_name="bars")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    last_day = models.DateField(null=True)
    lifted_on = models.DateField(null=True)

    objects = BrokerBarQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.person)


class Terminal(models.Model):
    """A BondSpot terminal that the exchange has provided (BondSpot Rules Annex 2 § 54)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="terminals")
    number = models.PositiveSmallIntegerField()
    location = models.CharField(max_length=200, blank=True)
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)

    class Meta:
        ordering = ["participant_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["participant", "number"], name="one_terminal_a_number")
        ]

    def __str__(self) -> str:
        return _("Terminal %d") % self.number
