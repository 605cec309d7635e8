"""The days on which introduced instruments may trade."""

from datetime import date
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.refusal import Refusal
from exchange.rulebook import Calendar
from listings.scope import Answers

RIGHTS_LEAD_DAYS: Final = 2
RIGHTS_CUT_OFF_DAYS: Final = 3


def next_session(calendar: Calendar) -> date:
    """The first session that a decision made today can still open."""
    return calendar.add(clock.today(), 1)


def rights_window(answers: Answers, calendar: Calendar) -> tuple[date, date] | None:
    """The earliest first day and the last day of pre-emptive rights (Detailed Rules I § 18)."""
    days = [answers.get(key) for key in ("price_announced", "rights_admissible")]
    ends = answers.get("subscription_ends")
    if ends is None or None in days:
        return None
    ready = max(day for day in days if day)
    return calendar.add(ready, RIGHTS_LEAD_DAYS), calendar.add(ends, -RIGHTS_CUT_OFF_DAYS)


def check_span(first: date, last: date | None, maturity: date | None, calendar: Calendar) -> None:
    """Refuse a first and a last day between which no instrument could trade."""
    if first <= clock.today() or not calendar.is_open(first):
        nearest = max(calendar.on_or_after(first), next_session(calendar))
        message = _("The first day is a trading day after today, such as %s.") % localize(nearest)
        raise Refusal("invalid_first_day", message, field="first_day")
    if last is None:
        return
    if not calendar.is_open(last):
        message = _("There is no session on %(day)s. The one before is on %(before)s.")
        days = {"day": localize(last), "before": localize(calendar.add(last, -1))}
        raise Refusal("invalid_last_day", message % days, field="last_day")
    if last < first:
        message = _("The last trading day is before the first.")
        raise Refusal("invalid_last_day", message, field="last_day")
    if maturity and last >= maturity:
        message = _("Trading must end before the redemption on %s.") % localize(maturity)
        raise Refusal("invalid_last_day", message, field="last_day")


def check_rights_span(first: date, last: date, window: tuple[date, date]) -> None:
    earliest, final = window
    if max(first, earliest) > final:
        message = _("No session is left: the rights trade last on %s.") % localize(final)
        raise Refusal("no_session", message, "Detailed Rules I § 19", field="first_day")
    if first < earliest:
        message = _("The rights cannot trade before %s.") % localize(earliest)
        raise Refusal("too_early", message, "Detailed Rules I § 18(2)", field="first_day")
    if last != final:
        message = _("The rights trade last on %s.") % localize(final)
        raise Refusal("invalid_last_day", message, "Detailed Rules I § 18(3)", field="last_day")
