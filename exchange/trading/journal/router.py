from typing import Any

from django.conf import settings
from django.db.models import Model


def _database(app_label: str) -> str:
    return settings.JOURNAL_DATABASE if app_label == "journal" else "default"


class JournalRouter:
    """Keeps the journal's tables, and no others, in the journal's database."""

    def db_for_read(self, model: type[Model], **hints: Any) -> str:
        return _database(model._meta.app_label)

    db_for_write = db_for_read

    def allow_migrate(self, db: str, app_label: str, **hints: Any) -> bool:
        return db == _database(app_label)
