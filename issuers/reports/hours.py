"""When periodic reports may come out on the regulated market (Detailed Rules VIII)."""

from datetime import date, datetime, time, timedelta
from typing import Final

from exchange import clock
from exchange.accounts.models import Organisation
from exchange.engine.session.timetable import is_auction_day
from exchange.refusal import Refusal
from exchange.rulebook.rules import Rules
from exchange.trading import market_state, rules
from exchange.trading.models import Instrument
from issuers.models import Profile

SOURCE: Final = "Detailed Rules VIII § 1"
REGULATED_MARKET: Final = "main"
QUIET_HOURS: Final = {
    "continuous": [(time(8, 30), time(17, 5))],
    "two_auctions": [(time(10, 30), time(11, 30)), (time(14, 30), time(15, 30))],
    "one_auction": [(time(10, 30), time(11, 30))],
}
"""By trading system: the last moment for a report, and the moment when reports resume."""
_BEFORE_AN_AUCTION: Final = timedelta(minutes=30)
_RECHECK_AFTER: Final = timedelta(minutes=1)


def next_window(issuer: Organisation, moment: datetime) -> datetime:
    """The first moment from `moment` at which none of the issuer's instruments is in the way."""
    moment = moment.astimezone(clock.WARSAW)
    day, traded = moment.date(), _traded(issuer, moment.date())
    for start, end in sorted(
        hours for each in traded.values() for hours in QUIET_HOURS[each.system]
    ):
        if start < moment.time() < end:
            moment = datetime.combine(day, end, clock.WARSAW)
    if moment <= clock.now() and any(_runs_late(*each) for each in traded.items()):
        return clock.now() + _RECHECK_AFTER
    return moment


def _traded(issuer: Organisation, day: date) -> dict[str, Rules]:
    """The rules of each of its regulated instruments that has a session on a day, by symbol."""
    calendar = rules.calendar()
    if not calendar.is_open(day) or Profile.of(issuer).any_hour:
        return {}
    listed = Instrument.objects.listed().filter(issuer=issuer, market=REGULATED_MARKET)
    listed = listed.exclude(first_day__gt=day).exclude(last_day__lt=day)
    book, traded = rules.current(), {}
    for instrument in listed.prefetch_related("class_changes"):
        assigned = [each for each in instrument.history() if each.start <= day][-1]
        in_force = book.rules(assigned.class_key, day)
        weekday = in_force.auction_weekday
        if not weekday or is_auction_day(calendar, day, weekday):
            traded[instrument.symbol] = in_force
    return traded


def _runs_late(symbol: str, in_force: Rules) -> bool:
    """Whether the chair has moved the session into hours that are usually free (VIII § 2)."""
    try:
        views = market_state.views(symbol)
    except Refusal:
        return False
    if views is None:
        return False
    quote = views.quote
    if in_force.system == "continuous":
        return quote.phase in ("continuous", "closing_call", "trading_at_last")
    if quote.next_phase == "trading_at_last" and quote.next_phase_ms:
        return clock.from_ms(quote.next_phase_ms) - clock.now() < _BEFORE_AN_AUCTION
    return in_force.system == "two_auctions" and quote.phase == "trading_at_last"
