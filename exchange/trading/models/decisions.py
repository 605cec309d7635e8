from django.conf import settings
from django.db import models

from exchange.engine.events import Rejected
from exchange.trading.journal import codec


class Outbox(models.Model):
    """The counter behind a shard's decisions. Its row lock makes them commit in their order."""

    shard = models.PositiveSmallIntegerField(primary_key=True)
    position = models.BigIntegerField(default=0)
    calendar_digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"Outbox {self.shard} at {self.position}"


class Decision(models.Model):
    """A command for the engine, written in the transaction that decided on it."""

    shard = models.PositiveSmallIntegerField()
    position = models.BigIntegerField()
    decided_ms = models.BigIntegerField()
    action = models.CharField(max_length=32, help_text="The command's tag.")
    symbol = models.CharField(max_length=64, blank=True, db_index=True)
    encoded_command = models.BinaryField()
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    reason = models.TextField(blank=True)
    # The projector copies the outcome from the journal.
    applied_ms = models.BigIntegerField(null=True, blank=True)
    encoded_refusal = models.BinaryField(null=True, blank=True)

    class Meta:
        ordering = ["shard", "position"]
        constraints = [
            models.UniqueConstraint(fields=["shard", "position"], name="one_decision_a_position")
        ]

    def __str__(self) -> str:
        return f"Decision {self.position}: {self.action} {self.symbol}"

    @property
    def command(self) -> codec.AnyCommand:
        return codec.decode_command(self.encoded_command)

    @property
    def refusal(self) -> Rejected | None:
        return codec.decode_refusal(self.encoded_refusal) if self.encoded_refusal else None
