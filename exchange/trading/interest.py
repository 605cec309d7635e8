"""Published interest tables, and what a bond costs on its settlement day."""

from collections.abc import Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import Final

from exchange.rulebook import Calendar, money
from exchange.trading.models import Accrual, InterestTable

SETTLEMENT_DAYS: Final = 2
_CENT: Final = Decimal("0.01")


def settlement_day(trade_day: date, calendar: Calendar) -> date:
    return calendar.add(trade_day, SETTLEMENT_DAYS)


def last_day_to_buy(record_day: date, calendar: Calendar) -> date:
    """The last session whose trades settle by a record day (Detailed Rules IV § 128(1))."""
    settles = record_day if calendar.is_open(record_day) else calendar.add(record_day, -1)
    return calendar.add(settles, -SETTLEMENT_DAYS)


def on(isin: str, day: date) -> Accrual | None:
    """The figures for a settlement day, or None if no table gives them."""
    tables = InterestTable.objects.filter(isin=isin, first_day__lte=day, last_day__gte=day)
    return next((found for table in tables.order_by("-id") if (found := table.on(day))), None)


def settlement_price(price: int, accrual: Accrual) -> int:
    """One bond with its interest, at a price in percent, to 0.01 (Detailed Rules IV § 77a)."""
    with localcontext(prec=60):
        clean = money.to_decimal(price) / 100 * money.to_decimal(accrual.par) * accrual.factor
        total = clean + money.to_decimal(accrual.accrued)
        return int(total.quantize(_CENT, ROUND_HALF_UP) * money.SCALE)


def table_of(
    isin: str, accruals: Sequence[Accrual], record_day: date | None = None, rate: int | None = None
) -> InterestTable:
    """An unsaved table of one period's figures, which are in order of date."""
    first, last = accruals[0].day, accruals[-1].day
    figures: list[list[int | str] | None] = [None] * ((last - first).days + 1)
    for each in accruals:
        figures[(each.day - first).days] = [each.accrued, each.par, f"{each.factor:f}"]
    return InterestTable(
        isin=isin, first_day=first, last_day=last, record_day=record_day, rate=rate, figures=figures
    )
