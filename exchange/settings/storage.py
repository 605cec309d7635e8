"""Where the exchange keeps data and how its processes reach each other."""

import hashlib
import os
import secrets
from typing import Any

import dj_database_url

from exchange.datadir import DataDir

DATA_DIR = DataDir.from_environment()
DEMO = DATA_DIR.mode == "demo"
SECRET_KEY = os.environ.get("RYNEK_SECRET_KEY") or DATA_DIR.secret_key or secrets.token_urlsafe(48)
MEDIA_ROOT = DATA_DIR / "documents"


def _sqlite(name: str) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_DIR / name,
        "OPTIONS": {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        },
    }


DATABASES: dict[str, dict[str, Any]]
if _url := os.environ.get("DATABASE_URL"):
    DATABASES = {"default": dict(dj_database_url.parse(_url))}
    DATABASES["default"].setdefault("OPTIONS", {})["pool"] = {"min_size": 1, "max_size": 20}
    DATABASES["default"]["CONN_HEALTH_CHECKS"] = True
    JOURNAL_DATABASE = "default"
else:
    # SQLite has one lock a file, and nothing may keep the matching worker waiting for it.
    DATABASES = {"default": _sqlite("exchange.sqlite3"), "journal": _sqlite("journal.sqlite3")}
    JOURNAL_DATABASE = "journal"
DATABASE_ROUTERS = ["exchange.trading.journal.router.JournalRouter"]
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

EMBEDDED_REDIS = not os.environ.get("REDIS_URL")
REDIS_URL = os.environ.get("REDIS_URL") or f"unix://{DATA_DIR.redis_socket}"
# Processes belong to one exchange when they share a database.
REDIS_PREFIX = "rynek:" + hashlib.sha256(str(DATABASES["default"]["NAME"]).encode()).hexdigest()[:8]

CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": REDIS_URL,
        "KEY_PREFIX": REDIS_PREFIX,
    }
}

CELERY_BROKER_URL = REDIS_URL.replace("unix://", "redis+socket://")
CELERY_BROKER_TRANSPORT_OPTIONS = {"global_keyprefix": f"{REDIS_PREFIX}:celery:"}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
