from datetime import date

import pytest

from exchange.board.time_limits import business_days, days, months, trading_days
from exchange.trading.models import CalendarChange

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("limit", "start", "last_day"),
    [
        # 24 and 25 December and 1 and 6 January are days off. 31 December only has no session.
        (business_days(10), "2026-12-21", "2027-01-08"),
        (trading_days(10), "2026-12-21", "2027-01-11"),
        # Easter Monday is 29 March. Good Friday only has no session.
        (business_days(10), "2027-03-22", "2027-04-06"),
        (trading_days(10), "2027-03-22", "2027-04-07"),
        (business_days(1), "2027-03-25", "2027-03-26"),
        (trading_days(1), "2027-03-25", "2027-03-30"),
        (business_days(1), "2026-12-26", "2026-12-28"),
        (days(14), "2026-12-07", "2026-12-21"),
        (days(14), "2026-12-10", "2026-12-28"),
        (months(12), "2026-12-21", "2027-12-21"),
        (months(12), "2028-02-29", "2029-02-28"),
        (months(3), "2026-11-30", "2027-02-28"),
    ],
)
def test_a_limit_ends_on_the_right_day_across_christmas_and_easter(limit, start, last_day):
    assert limit.after(date.fromisoformat(start)) == date.fromisoformat(last_day)


def test_trading_days_follow_the_boards_calendar_and_business_days_do_not():
    CalendarChange.objects.create(day=date(2026, 12, 22), open=False, source="Resolution 1/2026")
    assert trading_days(1).after(date(2026, 12, 21)) == date(2026, 12, 23)
    assert business_days(1).after(date(2026, 12, 21)) == date(2026, 12, 22)
