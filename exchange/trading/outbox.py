"""How decisions reach the engine: exactly once, in order, and only if their transaction commits."""

import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Final

import redis
from django.db import transaction
from django.dispatch import Signal

from exchange import clock
from exchange.accounts.models import User
from exchange.trading import protocol
from exchange.trading.journal import codec
from exchange.trading.models import Decision, Outbox
from exchange.trading.shards import SHARD

_POLL_SECONDS: Final = 0.02

decision_applied: Final = Signal()
"""Sent once with `decision` and the engine's `events`, in the projector's transaction."""


def locked() -> Outbox:
    """The outbox, held until the transaction ends. Take it before reading what a decision needs."""
    return Outbox.objects.select_for_update().get_or_create(shard=SHARD)[0]


def decide(command: codec.AnyCommand, author: User | None = None, reason: str = "") -> Decision:
    """Queue a command. It is journalled with its author and reason."""
    return decide_all([command], author, reason)[0]


@transaction.atomic
def decide_all(
    commands: Sequence[codec.AnyCommand], author: User | None = None, reason: str = ""
) -> list[Decision]:
    outbox, now_ms = locked(), clock.now_ms()
    decisions = [
        Decision(
            shard=outbox.shard,
            position=position,
            decided_ms=now_ms,
            action=str(command.__struct_config__.tag),
            symbol=getattr(getattr(command, "listing", command), "symbol", None) or "",
            encoded_command=codec.encode(command),
            author=author,
            reason=reason,
        )
        for position, command in enumerate(commands, start=outbox.position + 1)
    ]
    outbox.position += len(decisions)
    outbox.save(update_fields=["position"])
    transaction.on_commit(_wake_worker)
    return Decision.objects.bulk_create(decisions)


def await_outcome(decision: Decision, seconds: float = 5) -> bool:
    """Whether the engine answered a committed decision in time. If so, see its `refusal`."""
    deadline = time.monotonic() + seconds
    while True:
        decision.refresh_from_db(fields=["applied_ms", "encoded_refusal"])
        if decision.applied_ms is not None or time.monotonic() > deadline:
            return decision.applied_ms is not None
        time.sleep(_POLL_SECONDS)


def _wake_worker() -> None:
    # The worker also looks by itself, so without Redis the decision is only a little later.
    with suppress(redis.RedisError):
        protocol.wake_worker()
