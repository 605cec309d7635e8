import subprocess
from datetime import datetime

import pytest
import redis
from django.conf import settings as django_settings
from django.core.cache import cache

from exchange import bus, clock
from exchange.datadir import DataDir
from exchange.ops.embedded_redis import server_command
from tests.waiting import eventually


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
