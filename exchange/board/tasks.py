from datetime import timedelta

from exchange.board import services
from exchange.celery import every


@every(timedelta(seconds=10))
def sweep_deadlines() -> None:
    services.sweep()
