"""Background jobs. Each app offers them in its `tasks` module."""

import os
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "exchange.settings")

app = Celery("rynek")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


def task(function: Callable[..., None]) -> Any:
    """Make a function a job that `.delay()` or `.delay_on_commit()` starts."""
    return app.task(function)


def every(period: timedelta) -> Callable[[Callable[[], None]], Any]:
    """Run a job periodically. It must catch up after missed runs and do nothing twice."""

    def schedule(function: Callable[[], None]) -> Any:
        job = task(function)
        app.add_periodic_task(period, job.s(), name=job.name, expires=period.total_seconds())
        return job

    return schedule
