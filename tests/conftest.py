import subprocess
from datetime import datetime

import pytest
import redis
from django.conf import settings as django_settings
from django.core.cache import cache
from django.db.backends.sqlite3.base import DatabaseOperations
from django.db.models.sql.compiler import SQLCompiler

from exchange import append_only, bus, clock
from exchange.datadir import DataDir
from exchange.ops.embedded_redis import server_command
from tests.waiting import eventually

pytest_plugins = ["tests.browsing", "tests.venue"]


@pytest.fixture(scope="session", autouse=True)
def _redis_server():
    django_settings.DATA_DIR.create()
    if not django_settings.EMBEDDED_REDIS:
        yield
        return
    with subprocess.Popen(server_command(django_settings.DATA_DIR.redis_socket)) as server:
        eventually(bus.connection().ping, ignoring=redis.ConnectionError)
        yield
        server.terminate()


@pytest.fixture(autouse=True)
def _empty_cache():
    cache.clear()


@pytest.fixture
def set_clock(settings, tmp_path):
    """Moves the exchange clock to a Warsaw time, such as "2026-12-21T10:00"."""
    settings.DEMO = True
    settings.DATA_DIR = DataDir(tmp_path)
    return lambda at: clock.move_to(datetime.fromisoformat(at).replace(tzinfo=clock.WARSAW))


@pytest.fixture(scope="session", autouse=True)
def _append_only_tables_can_be_emptied():
    """Django empties SQLite's tables between tests with DELETE, which their triggers refuse."""
    flush = DatabaseOperations.execute_sql_flush

    def unguarded_flush(operations, statements):
        append_only.remove_triggers(operations.connection.alias)
        flush(operations, statements)
        append_only.install_triggers(operations.connection.alias)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", unguarded_flush)
        yield


@pytest.fixture(scope="session", autouse=True)
def _row_locks_need_a_transaction_of_their_own():
    """PostgreSQL insists on it, but SQLite and a test's own transaction would hide its absence."""
    as_sql = SQLCompiler.as_sql

    def checked_as_sql(compiler, *args, **kwargs):
        if compiler.query.select_for_update:
            blocks = compiler.connection.atomic_blocks
            assert not all(block._from_testcase for block in blocks), "No transaction is open."
        return as_sql(compiler, *args, **kwargs)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(SQLCompiler, "as_sql", checked_as_sql)
        yield
