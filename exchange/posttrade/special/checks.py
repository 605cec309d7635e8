"""The conditions that need no live price. Each check raises Refusal or passes."""

from datetime import date, datetime, time, timedelta
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.engine.terms import Deal
from exchange.posttrade.models.special import SpecialKind, SpecialOrder
from exchange.posttrade.special import conditions, minimums
from exchange.posttrade.special.conditions import Conditions, Window
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.rulebook.ticks import ticks_for
from exchange.trading import interest, rules
from exchange.trading.models import Instrument, InterestTable
from exchange.web import figures

_HUNDRED: Final = 100 * money.SCALE


def deal_of(order: SpecialOrder) -> Deal:
    """An order's terms for the engine, if they can be traded now."""
    instrument, price, qty, settles_on = order.instrument, order.price, order.qty, order.settles_on
    own = conditions.of(instrument)
    rule = own.general.session_rule
    check_session(instrument)
    if order.offer is not None:
        kind = order.offer.kind
        return Deal("tender" if kind == "tender" else "buy_back", price, qty, settles_on, rule=rule)
    window = current_window(own, order.kind)
    check_step(instrument, price)
    check_settlement(instrument, settles_on, clock.today(), same_day=window.same_day)
    if order.kind == SpecialKind.BISO:
        return Deal("biso", price, qty, settles_on, rule=rule)
    check_has_traded(instrument)
    check_minimum(instrument, price, qty)
    bands = () if order.consent else tuple(b.for_engine(own.price_rule) for b in window.bands)
    return Deal("block", price, qty, settles_on, bands, rule, own.general.sets_reference)


def expiry_of(order: SpecialOrder) -> datetime:
    if order.offer is not None:
        return order.offer.closes_at
    own = conditions.of(order.instrument)
    closing, minutes = today_at(_windows(own, order.kind)[-1].closes), own.general.order_minutes
    return min(closing, clock.now() + timedelta(minutes=minutes)) if minutes else closing


def today_at(moment: time) -> datetime:
    return datetime.combine(clock.today(), moment, clock.WARSAW)


def current_window(own: Conditions, kind: str) -> Window:
    windows, now = _windows(own, kind), clock.now()
    for window in windows:
        if today_at(window.opens) <= now < today_at(window.closes):
            return window
    hours = {"opens": f"{windows[0].opens:%H:%M}", "closes": f"{windows[-1].closes:%H:%M}"}
    rule = own.general.biso_rule if kind == SpecialKind.BISO else own.hours_rule
    message = _("These orders are taken from %(opens)s to %(closes)s.") % hours
    raise Refusal("outside_hours", message, rule)


def check_session(instrument: Instrument) -> None:
    today = clock.today()
    listed = (instrument.first_day or today) <= today <= (instrument.last_day or today)
    if instrument.excluded_on or not listed or not rules.calendar().is_open(today):
        rule = conditions.of(instrument).general.session_rule
        raise Refusal("no_session", _("%s has no session today.") % instrument, rule)


def check_has_traded(instrument: Instrument) -> None:
    """Only debt can trade in blocks before it has a price (Detailed Rules VI § 8(4))."""
    if instrument.trading_class.kind != "debt" and not instrument.candles.exists():
        message = _("Block trades in %s can begin after its first trade in the order book.")
        rule = conditions.of(instrument).general.session_rule
        raise Refusal("not_traded_yet", message % instrument, rule, field="instrument")


def check_step(instrument: Instrument, price: int) -> None:
    general = conditions.of(instrument).general
    if general.step:
        step = money.parse(general.step)
    else:
        step = ticks_for(conditions.class_rules(instrument), instrument.par, None).at(price)
    if price % step:
        message = _("The price must be a multiple of %s.") % money.to_text(step)
        raise Refusal("tick", message, general.step_rule, field="price")


def check_minimum(instrument: Instrument, price: int, qty: int) -> None:
    own, least = conditions.of(instrument), minimums.of(instrument)
    worth = price * qty
    if instrument.trading_class.kind == "debt" and instrument.par:
        # The par value of the second session from now (Detailed Rules VI § 18(5)).
        day = interest.settlement_day(clock.today(), rules.calendar())
        accrual = interest.on(instrument.isin, day)
        par = accrual.par if accrual else instrument.par
        worth = par * qty if own.by_nominal else worth * par // _HUNDRED
    if worth < least:
        message = (
            _("A block needs a nominal value of at least %(least)s. This one has %(worth)s.")
            if own.by_nominal
            else _("A block must be worth at least %(least)s. This one is worth %(worth)s.")
        )
        amounts = {"least": least, "worth": worth}
        words = {name: figures.price(each, instrument.currency) for name, each in amounts.items()}
        raise Refusal("block_minimum", message % words, own.minimum_rule, field="qty")


def check_settlement(
    instrument: Instrument, settles_on: date, trade_day: date, *, same_day: bool = True
) -> None:
    general, calendar = conditions.of(instrument).general, rules.calendar()
    first = trade_day if same_day else calendar.add(trade_day, 1)
    last = calendar.add(trade_day, general.settle_within_sessions)
    last += timedelta(days=general.settle_within_days)
    is_debt = instrument.trading_class.kind == "debt"
    if is_debt and instrument.last_day:  # its last trade settles on the record day of redemption
        last = min(last, interest.settlement_day(instrument.last_day, calendar))
    if not (first <= settles_on <= last and calendar.is_open(settles_on)):
        days = {"first": localize(first), "last": localize(last)}
        message = _("It must settle on a trading day from %(first)s to %(last)s.") % days
        raise Refusal("settlement_date", message, general.settlement_rule, field="settles_on")
    if is_debt and general.interest_rule and not _has_settlement_price(instrument, settles_on):
        message = _("No interest table covers that day yet, so the amount to pay is unknown.")
        raise Refusal("no_interest", message, general.interest_rule, field="settles_on")


def usual_settlement() -> date:
    return interest.settlement_day(clock.today(), rules.calendar())


def _has_settlement_price(bond: Instrument, day: date) -> bool:
    """A bond that has never had a table settles without interest, as it does in the book."""
    return bool(interest.on(bond.isin, day)) or not InterestTable.objects.filter(isin=bond.isin)[:1]


def _windows(own: Conditions, kind: str) -> tuple[Window, ...]:
    return (conditions.biso_hours(),) if kind == SpecialKind.BISO else own.windows
