"""The audit trail. Write an entry in the same transaction as the change that it describes."""

from typing import Any

from django.db.models import Model, QuerySet
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import AuditEntry, Organisation, User


def record(
    actor: User | None,
    action: str,
    summary: StrOrPromise,
    *,
    subject: Model | None = None,
    organisation: Organisation | None = None,
    **details: Any,
) -> AuditEntry:
    """Note that `actor` did something.

    `action` is a code such as "key.revoked" and `summary` the sentence that people read.
    `organisation` is the one concerned, by default the actor's own.
    """
    return AuditEntry.objects.create(
        actor=actor,
        action=action,
        summary=str(summary),
        subject_type=subject._meta.label_lower if subject else "",
        subject_id=str(subject.pk) if subject else "",
        organisation=organisation or (actor.organisation if actor else None),
        details=details,
    )


def history(subject: Model) -> QuerySet[AuditEntry]:
    """The entries about one record, newest first."""
    return AuditEntry.objects.select_related("actor").filter(
        subject_type=subject._meta.label_lower, subject_id=str(subject.pk)
    )
