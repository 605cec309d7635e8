"""The trading session that a row of an archive describes, for the instrument's chart."""

from decimal import Decimal

from exchange import clock
from exchange.rulebook import money, times
from exchange.tables import Row
from exchange.trading.history import Day


def session_of(row: Row, symbol: str, par: int | None) -> Day | None:
    """None unless the row has a past date and figures that agree. An untraded day has zeros."""
    day, volume = row.get_day("day"), int(row.get_number("volume") or 0)
    opening, high, low, close = (
        _scaled(row.get_number(key)) for key in ("open", "high", "low", "reference")
    )
    if day is None or day.year < times.FIRST_YEAR or day > clock.today():
        return None
    if not 0 < low <= min(opening, close) <= max(opening, close) <= high <= money.MAX_PRICE:
        return None
    each = close * par // (100 * money.SCALE) if par else close
    turnover = _turnover(_scaled(row.get_number("turnover")), estimate=volume * each)
    if not (0 <= volume <= money.MAX_QTY and turnover <= money.MAX_VALUE):
        return None
    return Day(symbol, day, opening, high, low, close, volume, turnover)


def _turnover(stated: int, estimate: int) -> int:
    """The archive counts turnover in thousands without saying so. Volume times price shows it."""
    if stated <= 0:
        return estimate
    return min(stated, stated * 1000, key=lambda turnover: abs(turnover - estimate))


def _scaled(figure: Decimal | None) -> int:
    return round((figure or 0) * money.SCALE)
