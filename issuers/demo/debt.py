"""Interest tables for the demo's bonds, so that they keep trading."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Final

from exchange import clock
from exchange.board import services
from exchange.rulebook import money
from exchange.trading.models import Instrument, InterestTable
from issuers import listing_facts
from issuers.debt import bonds, drafting, publishing

_RECORD_DAYS: Final = 6
_TERMS: Final = {
    "NWH0735": ("5", date(2035, 7, 25), 12, drafting.DayCount.ACTUAL_ACTUAL),
    "FFD0631": ("7.2", date(2031, 6, 15), 6, drafting.DayCount.ACTUAL_365),
    "MBE0332": ("5.5", date(2032, 3, 20), 12, drafting.DayCount.ACTUAL_ACTUAL),
    "UTO1133": ("6.1", date(2033, 11, 30), 6, drafting.DayCount.ACTUAL_365),
    "FBL0930": ("6.4", date(2030, 9, 30), 12, drafting.DayCount.ACTUAL_ACTUAL),
}
"""Rate, maturity, months in a period and day count, by symbol."""
_NEW_ISSUES: Final = ("FFD-B", "MBE-B")
_NEW_TERMS: Final = ("6.5", date.min, 6, drafting.DayCount.ACTUAL_365)
_MONTH: Final = timedelta(days=30)


def seed() -> None:
    today = clock.today()
    awaited = [each for each in listing_facts.awaited_bonds() if each.symbol in _NEW_ISSUES]
    for bond in [*bonds.listed().filter(symbol__in=[*_TERMS, *_NEW_ISSUES]), *awaited]:
        if not InterestTable.objects.filter(isin=bond.isin).exists():
            _publish(bond, today)
    if awaited:
        services.sweep()


def _publish(bond: Instrument, today: date) -> None:
    rate, maturity, months, day_count = _TERMS.get(bond.symbol, _NEW_TERMS)
    maturity = max(maturity, (bond.last_day or today) + _MONTH)
    start = today if bond.first_day else today - timedelta(days=366)
    terms = drafting.Terms(
        accrues_from=start,
        maturity=maturity,
        months=months,
        day_count=day_count,
        rate=Decimal(rate),
        par=money.to_decimal(bond.par or 0),
        record_days=_RECORD_DAYS,
    )
    tables = [each for each in drafting.draft(bond.isin, terms) if each.last_day >= today]
    publishing.publish(bond, tables, None)
