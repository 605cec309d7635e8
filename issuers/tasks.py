"""Periodic jobs. Each catches up after missed runs and does nothing twice."""

from datetime import timedelta

from exchange.celery import every
from issuers.actions import aftermath
from issuers.debt import deadlines
from issuers.reports import duties, planning, release
from issuers.supervision import status


@every(timedelta(seconds=10))
def watch_interest_tables() -> None:
    deadlines.sweep()


@every(timedelta(seconds=10))
def follow_corporate_actions() -> None:
    aftermath.sweep()


@every(timedelta(seconds=5))
def release_reports() -> None:
    release.release_due()


@every(timedelta(seconds=10))
def watch_reporting_duties() -> None:
    planning.refresh_all()
    duties.watch()
    status.refresh()
