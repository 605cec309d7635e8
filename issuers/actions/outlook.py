"""An action's dates, its terms as the engine takes them, and the price that they would give."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from typing import Final, NamedTuple

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.engine import corporate
from exchange.rulebook import Calendar, Rules, money
from exchange.rulebook.ticks import ticks_for
from exchange.trading import history, interest, rules
from exchange.trading.models import Candle, Instrument
from exchange.web import figures
from issuers import listing_facts
from issuers.actions import kinds
from issuers.actions.kinds import TREATMENTS
from issuers.models import ActionKind, ActionStep, CorporateAction
from issuers.models.actions import FACTOR_PLACES

HOME_CURRENCY: Final = "PLN"


class Conversion(NamedTuple):
    amount: int
    rate_day: date


@dataclass(frozen=True)
class Outlook:
    """What the action would do if the instrument closed at `close`."""

    close: int
    reference: int | None
    """None if trading would be suspended instead."""
    value_of_right: int | None
    issued: int


def dates(kind: str, record_day: date, calendar: Calendar) -> tuple[date, date]:
    """The last session with the right and the first without it."""
    if TREATMENTS[kind].formula == "split":
        last_day = calendar.add(record_day, -1)  # Detailed Rules IV § 119
    else:
        last_day = interest.last_day_to_buy(record_day, calendar)
    return last_day, calendar.add(last_day, 1)


def class_on(instrument: Instrument, day: date) -> tuple[str, int]:
    """Its class and liquidity band, with the changes already decided."""
    assignment = [each for each in instrument.history() if each.start <= day][-1]
    return assignment.class_key, assignment.band


def rules_on(instrument: Instrument, day: date) -> Rules:
    class_key, band = class_on(instrument, day)
    return rules.current().rules(class_key, day, band)


def applies_at(action: CorporateAction) -> datetime:
    """The scheduled close of its last day."""
    close = rules_on(action.instrument, action.last_day).schedule[-1].at
    return datetime.combine(action.last_day, close, clock.WARSAW)


def is_foreign(action: CorporateAction) -> bool:
    return action.amount is not None and action.currency != action.instrument.currency


def conversion(action: CorporateAction) -> Conversion | None:
    """At NBP's rate of the last day, or else the latest before (Detailed Rules IV § 130(3))."""
    paid, quoted = (
        (action.last_day, Decimal(1))
        if currency == HOME_CURRENCY
        else listing_facts.average_rate(currency, action.last_day)
        for currency in (action.currency, action.instrument.currency)
    )
    if not (paid and quoted and action.amount):
        return None
    amount = (action.amount * paid[1] / quoted[1]).to_integral_value(ROUND_HALF_UP)
    return Conversion(min(int(amount), money.MAX_PRICE), min(paid[0], quoted[0]))


def for_engine(action: CorporateAction) -> corporate.Action:
    amount = action.amount
    if is_foreign(action):
        amount = converted.amount if (converted := conversion(action)) else None
    return corporate.Action(
        key=action.key,
        kind=TREATMENTS[action.kind].formula,
        last_day=action.last_day,
        amount=amount or None,
        shares=action.shares,
        new_shares=action.new_shares,
        factor=(action.scaled_factor, 10**FACTOR_PLACES),
        expire_orders=ActionStep.ORDERS not in action.waived,
        reprice=ActionStep.REFERENCE not in action.waived,
        recount=ActionStep.COUNT not in action.waived,
        rule=kinds.rule(action.kind, action.instrument),
    )


def of(action: CorporateAction) -> Outlook:
    """From today's last trade, or else the reference price."""
    instrument, terms = action.instrument, for_engine(action)
    latest = history.candles(instrument.symbol, Candle.Interval.DAY, 1)
    traded = latest and clock.from_ms(latest[0].start_ms).date() == clock.today()
    close = latest[0].close if traded else instrument.reference
    if terms.kind == "split":
        terms = corporate.with_earlier_split(terms, _unpriced_split(instrument))
    ticks = ticks_for(rules_on(instrument, action.last_day), instrument.par)
    reference, issued = corporate.reference_after(terms, close, ticks), instrument.issued
    if reference and terms.recount and terms.kind in ("split", "spin_off"):
        issued = corporate.recounted(issued, (terms.shares, terms.new_shares))
    value = None
    if terms.kind == "rights_issue" and terms.amount:
        value = round(corporate.value_of_right(terms, close, with_right=True))
    return Outlook(close, reference, value, issued)


def leads_to_weekly_auctions(action: CorporateAction) -> bool:
    """Bonus shares that more than halve the price (Detailed Rules IV § 149a)."""
    halves = action.new_shares > action.shares and ActionStep.REFERENCE not in action.waived
    return action.kind == ActionKind.BONUS and halves and bool(weekly_class(action.instrument))


def weekly_class(instrument: Instrument) -> str:
    """Index shares have no such class of their own, and GlobalConnect has none at all."""
    own = instrument.class_key.removesuffix(".two_auctions").removesuffix(".one_auction")
    keys = (f"{each}.one_auction" for each in (own, f"{instrument.market}.shares"))
    return next((key for key in keys if key in rules.current().classes), "")


def terms_in_words(action: CorporateAction) -> str:
    about = {
        "amount": figures.price(action.amount, action.currency),
        "old": figures.quantity(action.shares),
        "new": figures.quantity(action.new_shares),
        "factor": localize(action.factor),
    }
    match TREATMENTS[action.kind].formula:
        case "dividend":
            return _("%(amount)s each") % about if action.amount else _("Amount not yet known")
        case "rights_issue" if action.amount:
            return _("%(new)s new shares on %(old)s, at %(amount)s") % about
        case "split":
            return _("%(old)s into %(new)s") % about
        case "spin_off":
            return _("Ratio %(factor)s") % about
    return _("%(new)s new shares on %(old)s") % about


def _unpriced_split(instrument: Instrument) -> tuple[int, int] | None:
    """The splits since the last one that gave a price, as one ratio."""
    ratio = None
    applied = instrument.corporate_actions.exclude(adjustment=None).with_details()
    for each in applied.filter(kind__in=(ActionKind.SPLIT, ActionKind.REVERSE_SPLIT)).reverse():
        both = corporate.with_earlier_split(for_engine(each), ratio)
        ratio = (both.shares, both.new_shares) if each.suspended_trading else None
    return ratio
