from collections.abc import Iterator

import msgspec
from django.db import models

from exchange.append_only import AppendOnly
from exchange.engine.commands import Clock
from exchange.trading.journal import codec


class JournalError(Exception):
    """The journal is damaged, or this release would not have written it."""


class Batch(AppendOnly):
    """The commands and events of one commit."""

    shard = models.PositiveSmallIntegerField()
    sequence = models.BigIntegerField()
    format = models.PositiveSmallIntegerField()
    behaviour = models.PositiveSmallIntegerField(help_text="The engine's BEHAVIOUR.")
    start_ms = models.BigIntegerField(help_text="The engine's time before the first command.")
    payload = models.BinaryField()
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["shard", "sequence"], name="one_batch_a_sequence")
        ]

    def __str__(self) -> str:
        return f"Batch {self.sequence} of shard {self.shard}"

    def computed_hash(self) -> str:
        header = codec.Header(
            self.shard,
            self.sequence,
            self.format,
            self.behaviour,
            self.start_ms,
            self.previous_hash,
        )
        return codec.chain_hash(header, self.payload)

    def entries(self) -> list[codec.Entry]:
        if self.format > codec.FORMAT:
            raise JournalError(f"{self} has format {self.format}, which needs a newer release.")
        try:
            return codec.decode_entries(self.payload)
        except msgspec.DecodeError as error:
            raise JournalError(f"{self} cannot be read: {error}.") from None

    def timed_entries(self) -> Iterator[tuple[int, codec.Entry]]:
        """Each entry, with the engine's time once its command had run."""
        at_ms = self.start_ms
        for entry in self.entries():
            if isinstance(entry.command, Clock):
                at_ms = entry.command.at_ms
            yield at_ms, entry


class Snapshot(models.Model):
    """A worker's whole state after a batch. It only saves replaying what came before."""

    shard = models.PositiveSmallIntegerField()
    sequence = models.BigIntegerField()
    format = models.PositiveSmallIntegerField()
    behaviour = models.PositiveSmallIntegerField()
    batch_hash = models.CharField(max_length=64)
    state = models.BinaryField()
    checksum = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["shard", "sequence"], name="one_snapshot_a_sequence")
        ]

    def __str__(self) -> str:
        return f"The snapshot at batch {self.sequence} of shard {self.shard}"


class Lease(models.Model):
    """Who may write a shard's journal, and how far it goes."""

    shard = models.PositiveSmallIntegerField(primary_key=True)
    epoch = models.BigIntegerField(default=0)
    expires_ms = models.BigIntegerField(default=0, help_text="In real time.")
    sequence = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"Lease {self.epoch} of shard {self.shard}"
