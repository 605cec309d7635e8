"""A firm's membership, what it may trade from when, and its suspensions."""

from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.board.models import Case, Resolution
from exchange.trading.models import Participant
from members.membership.scope import MemberScope


class Category(models.TextChoices):
    INVESTMENT_FIRM = "investment_firm", _("Investment firm")
    FOREIGN_FIRM = "foreign_firm", _("Foreign investment firm with no brokerage in Poland")
    PARTICIPANT = "depository_participant", _("Other entity that takes part in the depository")
    OTHER = "other", _("Other entity")


class Ending(models.TextChoices):
    RESIGNED = "resigned", _("Resigned")
    LAPSED = "lapsed", _("Admission lapsed")
    EXCLUDED = "excluded", _("Excluded")


class Membership(models.Model):
    """What the Board has resolved about a member.

    A firm that the administrator let in has none until a resolution concerns it, and then one
    without `admitted_on`.
    """

    participant = models.OneToOneField(Participant, models.PROTECT, related_name="membership")
    category = models.CharField(max_length=30, choices=Category, blank=True)
    resolution = models.ForeignKey(Resolution, models.PROTECT, null=True, related_name="+")
    admitted_on = models.DateField(null=True)
    scope = models.JSONField(help_text="What is granted. Trading in it awaits a start date.")
    started_on = models.DateField(null=True)
    lapse_motion = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")
    ended_on = models.DateField(null=True, help_text="The first day without membership.")
    ending = models.CharField(max_length=20, choices=Ending, blank=True)

    def __str__(self) -> str:
        return str(self.participant)

    @property
    def granted(self) -> MemberScope:
        return MemberScope.load(self.scope)

    @property
    def awaits_start(self) -> bool:
        return self.admitted_on is not None and self.started_on is None


class ScopePeriod(models.Model):
    """What a member trades from a day until the next period begins."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="scope_periods")
    first_day = models.DateField()
    scope = models.JSONField()

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.UniqueConstraint(fields=["participant", "first_day"], name="one_scope_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.participant} from {self.first_day}"

    @property
    def traded(self) -> MemberScope:
        return MemberScope.load(self.scope)


class SuspensionQuerySet(models.QuerySet["MemberSuspension"]):
    def in_force(self) -> Self:
        return self.filter(lifted_on=None).exclude(last_day__lt=clock.today())


class MemberSuspension(models.Model):
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="suspensions")
    resolution = models.OneToOneField(Resolution, models.PROTECT, related_name="+")
    ground = models.CharField(max_length=20)
    scope = models.JSONField(null=True, help_text="None for everything.")
    first_day = models.DateField()
    last_day = models.DateField(null=True)
    lifted_on = models.DateField(null=True)
    exclusion_motion = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")

    objects = SuspensionQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.resolution}: {self.extent}"

    @property
    def extent(self) -> str:
        return str(MemberScope.load(self.scope) if self.scope else _("All trading"))

    @property
    def is_in_force(self) -> bool:
        return not self.lifted_on and (self.last_day is None or self.last_day >= clock.today())
