import json

from tests.venue import unstarted

DESCRIBE = """
import json
from django.db import connections
from django.db.migrations.recorder import MigrationRecorder

found = {}
for connection in connections.all():
    look, cursor = connection.introspection, connection.cursor()
    found[connection.alias] = sorted(MigrationRecorder(connection).applied_migrations())
    for table in look.table_names():
        columns = look.get_table_description(cursor, table)
        rules = look.get_constraints(cursor, table).values()
        cursor.execute(f'SELECT count(*) FROM "{table}"')
        found[f"{connection.alias} {table}"] = {
            "rows": cursor.fetchone()[0],
            "columns": sorted(str((each.name, each.type_code, each.null_ok)) for each in columns),
            "rules": sorted(
                str((sorted(each["columns"]), each["unique"], each["check"], each["foreign_key"]))
                for each in rules
            ),
        }
print(json.dumps(found))
"""
MIGRATE = """
from django.core.management import call_command
from django.db import connections
DataCommand().create_directory()
for alias in connections:
    call_command("migrate", database=alias, verbosity=0, skip_checks=True)
"""


def database_after(code, root):
    with unstarted(root) as venue:
        return json.loads(
            venue.python(f"from exchange.command import DataCommand\n{code}{DESCRIBE}")
        )


def test_a_new_database_is_the_one_that_the_migrations_would_make(tmp_path):
    created = database_after("DataCommand().prepare()", tmp_path / "created")
    migrated = database_after(MIGRATE, tmp_path / "migrated")

    # Django's own migration gives this table, which the exchange never uses, a wider id.
    for tables in (created, migrated):
        del tables["default auth_group_permissions"]
    assert created == migrated
    assert "default trading_order" in created
