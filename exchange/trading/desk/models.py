from datetime import datetime
from typing import Literal, Self

from django.db import models
from django.utils.translation import gettext

from exchange import clock
from exchange.board.models import PublicNotice
from exchange.engine import messages
from exchange.refusal import Refusal
from exchange.trading.models import Decision


class RulingQuerySet(models.QuerySet["Ruling"]):
    def in_full(self) -> Self:
        return self.select_related("decision__author")


class Ruling(models.Model):
    """A decision taken at the desk, in words. Its author, reason and outcome are the decision's."""

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="ruling")
    title = models.TextField()
    terms = models.TextField()
    rule = models.CharField(max_length=200)
    statement = models.TextField(blank=True, help_text="Added to the public notice.")
    notice = models.OneToOneField(PublicNotice, models.PROTECT, null=True, related_name="+")

    objects = RulingQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    @property
    def decided_at(self) -> datetime:
        return clock.from_ms(self.decision.decided_ms)

    @property
    def outcome(self) -> Literal["pending", "refused", "applied"]:
        if self.decision.applied_ms is None:
            return "pending"
        return "refused" if self.decision.encoded_refusal else "applied"

    @property
    def refusal(self) -> Refusal | None:
        """The engine's refusal. One that cites no paragraph takes the ruling's."""
        rejected = self.decision.refusal
        if rejected is None:
            return None
        return Refusal(
            rejected.reason,
            messages.render(rejected, gettext),
            rejected.rule or self.rule,
            field=rejected.notes[0].params.get("field"),
        )
