"""BondSpot's status symbols that follow from interest tables (BondSpot Rules Annex 2 § 35)."""

from typing import Final

from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.rulebook import Calendar
from exchange.trading import interest, marks
from exchange.trading.models import Instrument, InterestTable

SOURCE: Final = "BondSpot Rules Annex 2 § 35"
WARNING_DAYS: Final = 3
MEANINGS: Final = {
    "od": _("One of the last three days on which a buyer gets the next interest payment."),
    "bo": _("A buyer does not get the next interest payment."),
    "on": _("The issuer has not made the interest known."),
    "rw": _("One of the last three days on which a buyer gets the next instalment of par."),
    "br": _("A buyer does not get the next instalment of par."),
}


def place(bond: Instrument, calendar: Calendar, *, interest_unknown: bool) -> None:
    """Set today's symbols."""
    if bond.market != "bondspot":
        return
    today = clock.today()
    shown = _from_tables(bond, calendar) | {"on": interest_unknown}
    for code, meaning in MEANINGS.items():
        key = f"interest:{code}:{today}"
        if shown.get(code):
            marks.put(bond, key, code, meaning, first_day=today, last_day=today, source=SOURCE)
        else:
            marks.end(bond, key)


def _from_tables(bond: Instrument, calendar: Calendar) -> dict[str, bool]:
    day = interest.settlement_day(calendar.on_or_after(clock.today()), calendar)
    soon = calendar.add(day, WARNING_DAYS)
    covering = InterestTable.objects.filter(isin=bond.isin, first_day__lte=day, last_day__gte=day)
    table = covering.order_by("id").last()
    if table is None or (present := table.on(day)) is None:
        return {}
    later, record_day = interest.on(bond.isin, soon), table.record_day
    return {
        "od": record_day is not None and day <= record_day < soon,
        "bo": record_day is not None and record_day < day,
        "rw": later is not None and later.par < present.par,
        "br": present.par < table.accruals()[0].par,
    }
