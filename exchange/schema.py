"""Bringing a database up to date."""

from django.apps import apps
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import connections, router
from django.db.migrations.executor import MigrationExecutor


def update(alias: str) -> None:
    executor = MigrationExecutor(connections[alias])
    if set(connections[alias].introspection.table_names()) <= {"django_migrations"}:
        _create(executor)
    elif executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", database=alias, verbosity=0, skip_checks=True)


def _create(executor: MigrationExecutor) -> None:
    """Make an empty database's tables straight from the models, many times faster than migrating.

    A migration may therefore change rows that exist, but must never be the source of new ones.
    """
    alias = executor.connection.alias
    executor.recorder.ensure_schema()
    with executor.connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.can_migrate(alias) and router.allow_migrate_model(alias, model):
                editor.create_model(model)
        for app_label, name in executor.loader.disk_migrations:
            executor.recorder.record_applied(app_label, name)
    emit_post_migrate_signal(verbosity=0, interactive=False, db=alias)
