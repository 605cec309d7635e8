"""Periodic jobs that go through many records, of which one may fail."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Model

logger = logging.getLogger(__name__)


@contextmanager
def by_itself(record: Model) -> Iterator[None]:
    """One record's transaction. If it fails, the others go on, and the next run tries it again."""
    try:
        with transaction.atomic():
            yield
    except Exception:
        logger.exception("%s %s was not followed up", record._meta.label, record.pk)
