"""Reading the journal in order, with its hash chain checked on the way."""

from collections.abc import Iterator
from typing import Final

from exchange.trading.journal.codec import NO_HASH
from exchange.trading.journal.models import Batch, JournalError, Lease

_PAGE: Final = 200


def head(shard: int) -> int:
    """The sequence of the last batch that was committed."""
    return Lease.objects.filter(shard=shard).values_list("sequence", flat=True).first() or 0


def last_time_ms(shard: int) -> int:
    """The engine's time when it last wrote, or 0."""
    batch = Batch.objects.filter(shard=shard).order_by("sequence").last()
    return max((at_ms for at_ms, _ in batch.timed_entries()), default=0) if batch else 0


def hash_at(shard: int, sequence: int) -> str:
    if sequence == 0:
        return NO_HASH
    found = Batch.objects.filter(shard=shard, sequence=sequence).values_list("hash", flat=True)
    for stored in found:
        return stored
    raise _missing(shard, sequence)


def batches(shard: int, after: int = 0, until: int | None = None) -> Iterator[Batch]:
    """The batches after a sequence. Raises JournalError at one that is missing or altered."""
    until = head(shard) if until is None else until
    previous_hash = hash_at(shard, after)
    for first in range(after + 1, until + 1, _PAGE):
        last = min(first + _PAGE - 1, until)
        rows = Batch.objects.filter(shard=shard, sequence__range=(first, last))
        page = {batch.sequence: batch for batch in rows}
        for sequence in range(first, last + 1):
            batch = page.get(sequence)
            if batch is None:
                raise _missing(shard, sequence)
            if batch.hash != batch.computed_hash():
                raise JournalError(f"{batch} does not match its hash: it has been altered.")
            if batch.previous_hash != previous_hash:
                raise JournalError(f"{batch} does not follow from the batch before it.")
            previous_hash = batch.hash
            yield batch


def _missing(shard: int, sequence: int) -> JournalError:
    return JournalError(f"Batch {sequence} of shard {shard} is missing.")
