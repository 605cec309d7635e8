from datetime import date

import pytest

from exchange.rulebook import business_calendar, times, trading_calendar


@pytest.mark.parametrize("day", [date(2027, 3, 26), date(2026, 12, 31)])
def test_good_friday_and_new_years_eve_are_business_days_without_a_session(day):
    assert business_calendar().is_open(day)
    assert not trading_calendar().is_open(day)


def test_counting_days_skips_christmas_in_both_directions():
    assert trading_calendar().add(date(2026, 12, 22), 2) == date(2026, 12, 28)
    assert trading_calendar().add(date(2026, 12, 28), -1) == date(2026, 12, 23)


def test_the_board_can_close_a_weekday_and_open_a_saturday():
    calendar = trading_calendar().amended(closed=[date(2027, 1, 8)], opened=[date(2027, 1, 9)])
    assert calendar.on_or_after(date(2027, 1, 8)) == date(2027, 1, 9)


def test_a_time_without_an_offset_is_warsaws():
    assert times.parse("2026-12-21T09:00") == times.parse("2026-12-21T08:00Z")
    assert times.parse("2027-07-01T09:00") == times.parse("2027-07-01T07:00Z")


@pytest.mark.parametrize("text", ["2026-12-21", "1999-12-31T10:00", "2100-01-01T00:00", "noon"])
def test_a_time_needs_a_clock_and_a_year_in_range(text):
    with pytest.raises(ValueError, match=text):
        times.parse(text)
