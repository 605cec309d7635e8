"""Interest tables worked out from a bond's terms."""

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import Final, NamedTuple

from django.db.models import IntegerChoices, TextChoices
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.refusal import Refusal
from exchange.rulebook import business_calendar, money
from exchange.trading import interest
from exchange.trading.models import Accrual, InterestTable

MAX_RECORD_DAYS: Final = 15
FACTOR_STEP: Final = Decimal("0.00001")
_CENT: Final = money.SCALE // 100
_DAY: Final = timedelta(days=1)


class Frequency(IntegerChoices):
    """Months in a period."""

    YEARLY = 12, gettext_lazy("Yearly")
    HALF_YEARLY = 6, gettext_lazy("Half-yearly")
    QUARTERLY = 3, gettext_lazy("Quarterly")
    MONTHLY = 1, gettext_lazy("Monthly")


class DayCount(TextChoices):
    ACTUAL_ACTUAL = "actual/actual", gettext_lazy("Actual/actual")
    ACTUAL_365 = "actual/365", gettext_lazy("Actual/365")


@dataclass(frozen=True, kw_only=True)
class Terms:
    """Amounts are for one bond, and the rate is in percent a year."""

    accrues_from: date
    maturity: date
    months: int
    day_count: str
    rate: Decimal
    par: Decimal
    floating: bool = False
    """The rate is that of one period, the one in which `since` falls."""
    record_days: int | None = None
    """Business days from the record day to the payment. After it no interest accrues."""
    since: date | None = None
    until: date | None = None
    first_factor: Decimal | None = None
    last_factor: Decimal | None = None
    """Indexation on `since` and on `until`. It moves in a straight line between them."""
    instalment: Decimal | None = None
    instalment_on: date | None = None


class Period(NamedTuple):
    start: date
    payment: date
    full_days: int
    """Its length, or for a short first period the length that it would have had."""


def draft(isin: str, terms: Terms) -> list[InterestTable]:
    """One unsaved table for each period from `since` to `until`."""
    since = terms.since or terms.accrues_from
    _check(terms, since)
    periods = [each for each in _periods(terms) if each.payment > since]
    if terms.instalment_on and terms.instalment_on not in [each.payment for each in periods[:-1]]:
        message = _("An instalment is paid with interest, in these periods and before maturity.")
        raise Refusal("invalid", message, field="instalment_on")
    end = periods[0 if terms.floating else -1].payment - _DAY
    if terms.until and terms.until > end:
        message = _("These terms give interest only up to %s.") % localize(end)
        raise Refusal("invalid", message, field="until")
    span = since, terms.until or end
    return [_table(isin, terms, each, *span) for each in periods if each.start <= span[1]]


def _check(terms: Terms, since: date) -> None:
    def require(holds: object, field: str, message: str) -> None:
        if not holds:
            raise Refusal("invalid", message, field=field)

    require(terms.accrues_from < terms.maturity, "maturity", _("It must follow the first day."))
    in_life = terms.accrues_from <= since < terms.maturity
    require(in_life, "since", _("The table starts between the first day and maturity."))
    require((terms.until or since) >= since, "until", _("The table cannot end before it starts."))
    if terms.first_factor or terms.last_factor:
        message = _("Indexation needs a last day, and a factor for both ends of the table.")
        for field in ("until", "first_factor", "last_factor"):
            require(getattr(terms, field), field, message)
    if terms.instalment or terms.instalment_on:
        for field in ("instalment", "instalment_on"):
            require(getattr(terms, field), field, _("An instalment needs an amount and a day."))
        below_par = (terms.instalment or 0) < terms.par
        require(below_par, "instalment", _("An instalment is less than the par value."))


def _periods(terms: Terms) -> list[Period]:
    """Counted back from maturity, so that only the first can be short."""
    periods: list[Period] = []
    payment = terms.maturity
    while payment > terms.accrues_from:
        start = _months_before(terms.maturity, terms.months * (len(periods) + 1))
        periods.append(Period(max(start, terms.accrues_from), payment, (payment - start).days))
        payment = start
    return periods[::-1]


def _months_before(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 - months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def _table(isin: str, terms: Terms, period: Period, since: date, until: date) -> InterestTable:
    record_day = None
    if terms.record_days:
        record_day = business_calendar().add(period.payment, -terms.record_days)
    accruals = list(_accruals(terms, period, record_day, since, until))
    table = interest.table_of(isin, accruals, record_day, money.parse(terms.rate))
    table.drafted = True
    return table


def _accruals(
    terms: Terms, period: Period, record_day: date | None, since: date, until: date
) -> Iterator[Accrual]:
    full = money.parse(terms.par)
    reduced, repaid_on = full - money.parse(terms.instalment or 0), terms.instalment_on or date.max
    par = reduced if period.start >= repaid_on else full
    par_without_right = reduced if period.payment >= repaid_on else full
    daily = _daily_interest(terms, period, par)
    day = max(period.start, since)
    while day < period.payment and day <= until:
        factor = _factor(terms, since, until, day)
        if record_day and day > record_day:
            yield Accrual(day, 0, par_without_right, factor)
        else:
            above, below = factor.as_integer_ratio()
            elapsed = (day - period.start).days
            accrued = _to_cent(daily.numerator * elapsed * above, daily.denominator * below)
            yield Accrual(day, accrued, par, factor)
        day += _DAY


def _daily_interest(terms: Terms, period: Period, par: int) -> Fraction:
    """A floating rate's coupon is rounded first, and then spread over its days."""
    year = 365 if terms.day_count == DayCount.ACTUAL_365 else period.full_days * 12 // terms.months
    daily = par * Fraction(terms.rate) / 100 / year
    if not terms.floating:
        return daily
    days = (period.payment - period.start).days
    return Fraction(_to_cent(daily.numerator * days, daily.denominator), days)


def _factor(terms: Terms, since: date, until: date, day: date) -> Decimal:
    if terms.first_factor is None or terms.last_factor is None:
        return Decimal(1)
    rise = (terms.last_factor - terms.first_factor) * (day - since).days
    factor = terms.first_factor + rise / ((until - since).days or 1)
    return factor.quantize(FACTOR_STEP, ROUND_HALF_UP)


def _to_cent(numerator: int, denominator: int) -> int:
    """A scaled amount, rounded half up to 0.01."""
    return (2 * numerator + _CENT * denominator) // (2 * _CENT * denominator) * _CENT
