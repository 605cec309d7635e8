"""One writer for each shard. Every write checks the epoch, so a stalled worker cannot follow
its successor into the journal."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Final

from django.conf import settings
from django.db import transaction

from exchange import clock
from exchange.trading.journal.models import Lease

LIFE_MS: Final = 3_000
_RENEW_AFTER_MS: Final = 1_000


class LeaseLostError(Exception):
    """Another worker has taken over."""


@dataclass
class Tenure:
    shard: int
    epoch: int
    renewed_ms: int

    @contextmanager
    def writing(self, **changes: int) -> Iterator[None]:
        """A transaction that renews the lease, or fails if it has passed to another."""
        now_ms = clock.real_ms()
        with transaction.atomic(using=settings.JOURNAL_DATABASE):
            own = Lease.objects.filter(shard=self.shard, epoch=self.epoch)
            if not own.update(**{"expires_ms": now_ms + LIFE_MS, **changes}):
                raise LeaseLostError(f"Another worker has taken over shard {self.shard}.")
            yield
        self.renewed_ms = now_ms

    def keep(self) -> None:
        """Renew the lease if that is due."""
        if abs(clock.real_ms() - self.renewed_ms) >= _RENEW_AFTER_MS:
            with self.writing():
                pass

    def release(self) -> None:
        with self.writing(expires_ms=0):
            pass


def acquire(shard: int) -> Tenure | None:
    """Take the lease, unless a live worker holds it."""
    with transaction.atomic(using=settings.JOURNAL_DATABASE):
        lease = Lease.objects.select_for_update().get_or_create(shard=shard)[0]
        now_ms = clock.real_ms()
        # An expiry too far ahead means that the machine's clock was set back.
        if now_ms < lease.expires_ms <= now_ms + 2 * LIFE_MS:
            return None
        lease.epoch += 1
        lease.expires_ms = now_ms + LIFE_MS
        lease.save()
    return Tenure(shard, lease.epoch, now_ms)
