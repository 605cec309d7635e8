"""The rules that an order must meet, new or modified. Each raises RefusalError or does nothing."""

from datetime import date, timedelta

from exchange.engine.matching import pegs
from exchange.engine.orders.shape import check_shape
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import FOR_AUCTION, SIGN
from exchange.engine.terms import Origin, Terms
from exchange.rulebook import money
from exchange.rulebook.times import SECOND_MS


def check_sender(instrument: Instrument, member: str, origin: Origin) -> None:
    stopped = instrument.venue.member(member).stopped
    if None in stopped or origin.client in stopped:
        raise instrument.refusal("member_stopped")


def check_open(instrument: Instrument) -> None:
    if cause := instrument.entry_barred():
        raise instrument.refusal(cause)


def check_terms(instrument: Instrument, member: str, terms: Terms, origin: Origin) -> None:
    """The checks that a new order and a modified one have in common."""
    check_shape(terms)
    check_open(instrument)
    _check_combination(instrument, terms)
    for price in (terms.price, terms.stop):
        if price is not None:
            check_tick(instrument, price)
    for qty in (terms.qty, terms.min_qty, terms.display):
        if qty is not None:
            check_unit(instrument, qty)
    if terms.display is not None and terms.display < instrument.limits.least_display:
        raise instrument.refusal("min_display", least=instrument.limits.least_display)
    _check_market_making(instrument, terms, instrument.is_market_making(member, origin))
    _check_against_book(instrument, terms)


def check_tick(instrument: Instrument, price: int) -> None:
    if price < money.MIN_PRICE:
        least = money.to_text(money.MIN_PRICE)
        raise instrument.refusal("price_too_low", price=money.to_text(price), least=least)
    ticks = instrument.limits.ticks
    if price % ticks.at(price):
        above = ticks.up(price)
        raise instrument.refusal(
            "tick",
            price=money.to_text(price),
            tick=money.to_text(ticks.at(price)),
            below=money.to_text(ticks.down(price) or above),
            above=money.to_text(above),
        )


def check_unit(instrument: Instrument, qty: int) -> None:
    if qty % instrument.limits.unit:
        raise instrument.refusal("trading_unit", qty=qty, unit=instrument.limits.unit)


def check_at_last_price(instrument: Instrument, price: int | None) -> None:
    if instrument.phase == "trading_at_last" and price != instrument.last_price():
        raise instrument.refusal("at_last_price", price=money.to_text(instrument.last_price()))


def check_stop(instrument: Instrument, terms: Terms) -> None:
    """A stop lies beyond the market, and a limit beyond it (Detailed Rules IV § 18(7)-(8))."""
    if terms.stop is None:
        return
    sign, market = SIGN[terms.side], instrument.day.last or instrument.day.previous_close
    if sign * terms.stop <= sign * market:
        raise instrument.refusal("stop_reached", price=money.to_text(market))
    if terms.price is not None and sign * terms.price < sign * terms.stop:
        raise instrument.refusal("limit_before_stop")


def check_expiry(instrument: Instrument, terms: Terms, entered: date) -> None:
    venue = instrument.venue
    last = entered + timedelta(days=instrument.rules.max_validity_days)
    if terms.until_date is not None and not venue.today <= terms.until_date <= last:
        raise instrument.refusal("until_date", first=venue.today, last=last)
    until = terms.until_ms
    if until is not None and (until % SECOND_MS or not venue.now_ms < until < venue.midnight_ms):
        raise instrument.refusal("until_time")


def check_iceberg_value(instrument: Instrument, terms: Terms, qty: int) -> None:
    if terms.display is None or terms.price is None:
        return
    limits = instrument.limits
    if limits.value(terms.price, qty) < limits.least_iceberg_value:
        least, currency = money.to_text(limits.least_iceberg_value), instrument.listing.currency
        raise instrument.refusal("min_iceberg_value", least=least, currency=currency)


def _check_combination(instrument: Instrument, terms: Terms) -> None:
    about = {"type": terms.type, "validity": terms.validity, "phase": instrument.phase}
    rows = [row for row in instrument.permits() if terms.type in row.types]
    if not rows:
        raise instrument.refusal("type_not_allowed", **about)
    rows = [row for row in rows if terms.validity in row.validities]
    if not rows:
        raise instrument.refusal("validity_not_allowed", **about)
    for condition in ("min_qty", "display", "all_or_none"):
        if getattr(terms, condition):
            rows = [row for row in rows if condition in row.conditions]
            if not rows:
                raise instrument.refusal("condition_not_allowed", condition=condition, **about)


def _check_market_making(instrument: Instrument, terms: Terms, is_market_making: bool) -> None:
    if instrument.phase == "market_maker_call" and not is_market_making:
        raise instrument.refusal("market_makers_only")
    unit = instrument.listing.obligatory_unit
    if unit is not None and is_market_making and terms.qty < unit:
        raise instrument.refusal("below_obligatory_unit", unit=unit)
    if unit is not None and terms.all_or_none and terms.qty > unit:
        raise instrument.refusal("above_obligatory_unit", unit=unit)


def _check_against_book(instrument: Instrument, terms: Terms) -> None:
    check_at_last_price(instrument, terms.price)
    side = instrument.book[terms.side]
    if terms.type == "peg" and pegs.leader(side) is None:
        raise instrument.refusal("nothing_to_peg")
    trades_now = instrument.matching and terms.validity not in FOR_AUCTION
    needs_a_price = (
        terms.type == "market_to_limit" and instrument.rules.unpriced_remainder == "rests"
    )
    if trades_now and needs_a_price and not side.opposite.ranks:
        raise instrument.refusal("no_opposite_order")
