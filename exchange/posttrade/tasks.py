"""Periodic jobs. Each catches up after missed runs and does nothing twice."""

from datetime import timedelta

from django.conf import settings

from exchange.celery import every
from exchange.posttrade import demo
from exchange.posttrade.cancellation import disputes
from exchange.posttrade.cancellation import services as cancellations
from exchange.posttrade.fees import billing
from exchange.posttrade.notes import clearing
from exchange.posttrade.surveillance import watching


@every(timedelta(seconds=10))
def sweep_cancellations() -> None:
    cancellations.sweep()
    disputes.sweep()


@every(timedelta(seconds=10))
def give_the_demo_its_trades() -> None:
    if settings.DEMO:
        demo.trades.catch_up()


@every(timedelta(minutes=1))
def issue_clearing_files() -> None:
    clearing.issue_due()


@every(timedelta(minutes=1))
def bill_fees() -> None:
    billing.run()


@every(timedelta(seconds=10))
def watch_the_market() -> None:
    watching.catch_up()
    if settings.DEMO:
        demo.surveillance.join_the_bots()
