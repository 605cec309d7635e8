"""Tells whoever holds a connection open that the right to it may have ended."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.dispatch import Signal

access_changed = Signal()
"""Sent with `user_ids` once the withdrawal of a key, role, session or account is committed.

It says who to check again, not what they lost.
"""

organisation_switched = Signal()
"""Sent with `organisation` and `by`, in the transaction that deactivates or reactivates it."""


def announce_access_change(user_ids: Iterable[int]) -> None:
    affected = list(user_ids)
    transaction.on_commit(lambda: access_changed.send_robust(None, user_ids=affected))


def on_sign_out(request: Any, user: Any, **signal_arguments: Any) -> None:
    if user is not None:
        # Django ends the session only after this signal, too late for those who check again.
        request.session.flush()
        announce_access_change([user.pk])
