from datetime import timedelta

from exchange.board import services
from exchange.board.sanctions import payments
from exchange.celery import every


@every(timedelta(seconds=10))
def sweep_deadlines() -> None:
    services.sweep()


@every(timedelta(minutes=5))
def chase_fines() -> None:
    payments.chase()
