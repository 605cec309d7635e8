"""Records that never change and are never deleted, such as the audit trail.

The model refuses in Python, and triggers refuse in the database. The triggers are put back after
every `migrate` and are no part of any migration, because SQLite drops a table's triggers whenever
a migration rebuilds that table.
"""

from collections.abc import Iterator
from typing import Any, NoReturn, TypeVar

from django.apps import apps
from django.db import IntegrityError, connections, models, router

_Record = TypeVar("_Record", bound=models.Model)
_CHANGES = ("update", "delete")
_POSTGRES_FUNCTION = """
    CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is append-only';
    END $$
"""


class AppendOnlyError(IntegrityError):
    def __init__(self, model: type[models.Model]) -> None:
        super().__init__(f"{model._meta.db_table} is append-only")


class AppendOnlyQuerySet(models.QuerySet[_Record]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise AppendOnlyError(self.model)

    def delete(self) -> NoReturn:
        raise AppendOnlyError(self.model)


class AppendOnly(models.Model):
    """A row that is written once. Its foreign keys should be `on_delete=PROTECT`."""

    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            raise AppendOnlyError(type(self))
        super().save(**{**kwargs, "force_insert": True})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise AppendOnlyError(type(self))


def install_triggers(using: str, **signal_arguments: Any) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_POSTGRES_FUNCTION)
        for table, change, trigger in _triggers(using):
            when = f'"{trigger}" BEFORE {change} ON "{table}" FOR EACH ROW'
            if connection.vendor == "postgresql":
                cursor.execute(f"CREATE OR REPLACE TRIGGER {when} EXECUTE FUNCTION refuse_change()")
            else:
                refuse = f"SELECT RAISE(ABORT, '{table} is append-only')"
                cursor.execute(f"CREATE TRIGGER IF NOT EXISTS {when} BEGIN {refuse}; END")


def remove_triggers(using: str) -> None:
    """Lift the database's guard until the next `install_triggers`, to empty a test database."""
    connection = connections[using]
    with connection.cursor() as cursor:
        for table, _change, trigger in _triggers(using):
            on_table = f' ON "{table}"' if connection.vendor == "postgresql" else ""
            cursor.execute(f'DROP TRIGGER IF EXISTS "{trigger}"{on_table}')


def _triggers(using: str) -> Iterator[tuple[str, str, str]]:
    existing = connections[using].introspection.table_names()
    for model in apps.get_models():
        table = model._meta.db_table
        lives_here = table in existing and router.allow_migrate_model(using, model)
        if issubclass(model, AppendOnly) and lives_here:
            yield from ((table, change, f"no_{change}_{table}") for change in _CHANGES)
