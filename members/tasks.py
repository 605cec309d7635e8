from datetime import timedelta

from exchange.celery import every
from members.codes import gaps
from members.discipline import exclusion
from members.market_making import agreements, measuring
from members.membership import leaving


@every(timedelta(seconds=30))
def follow_market_makers() -> None:
    agreements.follow_the_calendar()
    measuring.measure()


@every(timedelta(minutes=1))
def chase_long_codes() -> None:
    gaps.sweep()


@every(timedelta(minutes=10))
def raise_motions() -> None:
    leaving.raise_lapses()
    exclusion.raise_exclusions()
