"""Who is behind the short codes on orders (Detailed Rules IV § 13 and § 13a)."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.trading.models import Participant


class CodeType(models.TextChoices):
    ENTITY = "entity", _("Legal entity")
    PERSON = "person", _("Natural person")
    ALGORITHM = "algorithm", _("Algorithm")


class LongCode(models.Model):
    """Read the long code through `members.codes.reading`, which checks who asks and logs it."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="long_codes")
    short_code = models.BigIntegerField()
    type = models.CharField(max_length=20, choices=CodeType)
    sealed = models.BinaryField()
    provided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    provided_at = models.DateTimeField(default=clock.now)
    corrected_at = models.DateTimeField(null=True, help_text="When a later row replaced it.")

    class Meta:
        ordering = ["short_code", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["participant", "short_code"],
                condition=Q(corrected_at=None),
                name="a_short_code_has_one_long_code",
            )
        ]

    def __str__(self) -> str:
        return str(self.short_code)


class CodeGap(models.Model):
    """A short code that an order used before its long code had come."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="code_gaps")
    short_code = models.BigIntegerField()
    first_used_at = models.DateTimeField()
    due_at = models.DateTimeField()
    reminded = models.BooleanField(default=False)
    escalated = models.BooleanField(default=False)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["due_at", "short_code", "pk"]
        indexes = [models.Index(fields=["closed_at", "due_at"])]
        constraints = [
            models.UniqueConstraint(fields=["participant", "short_code"], name="one_gap_a_code")
        ]

    def __str__(self) -> str:
        return str(self.short_code)

    @property
    def is_late(self) -> bool:
        return (self.closed_at or clock.now()) > self.due_at
