"""The real settings, on a scratch data directory."""

import atexit
import os
import shutil
import tempfile

os.environ["RYNEK_DATA_DIR"] = _scratch = tempfile.mkdtemp(prefix="rynek-test-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)

from exchange.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
REDIS_PREFIX = f"rynek-test:{os.getpid()}"
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
CELERY_TASK_ALWAYS_EAGER = CELERY_TASK_EAGER_PROPAGATES = True
# It would index the static files anew for every test client. The live server serves them itself.
MIDDLEWARE = [name for name in MIDDLEWARE if not name.startswith("servestatic.")]  # noqa: F405
