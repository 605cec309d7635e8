"""Which rules an instrument trades under, and what a change of them does."""

from datetime import date

from exchange.engine.events import InstrumentChanged
from exchange.engine.matching.lifecycle import remove_all
from exchange.engine.state.collars import Collars, References
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.limits import Limits
from exchange.engine.terms import Listing
from exchange.rulebook.rules import Rules, Timeline


def rules_on(timeline: Timeline, day: date, ended_classes: list[str]) -> Rules:
    """The period's class, or the first of its successors that has not ended."""
    period = next((each for each in reversed(timeline) if each.start <= day), timeline[0])
    chain = (period.rules, *period.successors)
    return next((rules for rules in chain if rules.key not in ended_classes), chain[-1])


def adopt_todays_rules(instrument: Instrument) -> None:
    rules = rules_on(instrument.timeline, instrument.venue.today, instrument.ended_classes)
    if rules != instrument.rules:
        _change_rules(instrument, rules)


def adopt(instrument: Instrument, rules: Rules, listing: Listing) -> None:
    """Trade under new rules or facts. References round to the tick (Detailed Rules IV § 70g)."""
    lapse = orders_lapse(instrument, rules, listing)
    if lapse:
        remove_all(instrument, instrument.orders(), "rules_changed")
    limits, prices = Limits(rules, listing), instrument.collars.references()
    nearest = limits.ticks.nearest
    same_collars = (rules.key, listing.collars) == (
        instrument.rules.key,
        instrument.listing.collars,
    )
    if lapse or not same_collars:
        prices = References(nearest(prices.static), nearest(prices.dynamic))
    day = instrument.day
    day.previous_close = nearest(day.previous_close)
    if day.last and day.scheduled != "closed":  # orders may yet trade at this price
        day.last = nearest(day.last)
    instrument.rules, instrument.listing, instrument.limits = rules, listing, limits
    instrument.collars = Collars(rules, limits.ticks, listing.collars, prices)
    instrument.update_phase()


def orders_lapse(instrument: Instrument, rules: Rules, listing: Listing) -> bool:
    """Orders do not outlive their tick (Detailed Rules IV § 70f), trading unit or market."""
    if rules is instrument.rules and listing is instrument.listing:
        return False
    old, new = instrument.limits, Limits(rules, listing)
    return (
        (old.ticks.steps, old.unit) != (new.ticks.steps, new.unit)
        or rules.market != instrument.rules.market
        or listing.currency != instrument.listing.currency
    )


def note_session(instrument: Instrument) -> None:
    """Count a session, and end the debut classes that it completes."""
    instrument.sessions += 1
    rules = instrument.rules
    while rules.key not in instrument.ended_classes and (
        rules.ends == "after_first_day"
        or (rules.ends == "after_first_close" and instrument.day.trades)
    ):
        instrument.ended_classes.append(rules.key)
        rules = rules_on(instrument.timeline, instrument.day.date, instrument.ended_classes)


def note_single_price(instrument: Instrument) -> None:
    """After the debut day, the first single price ends the wide collars at once.

    ATS Trading Rules § 72(2).
    """
    rules = instrument.rules
    if rules.ends == "after_first_close" and instrument.sessions:
        instrument.ended_classes.append(rules.key)
        successor = rules_on(instrument.timeline, instrument.day.date, instrument.ended_classes)
        if successor.key == rules.successor:
            _change_rules(instrument, successor)


def _change_rules(instrument: Instrument, rules: Rules) -> None:
    adopt(instrument, rules, instrument.listing)
    instrument.venue.events.append(InstrumentChanged(instrument.symbol, rules.key, "rules"))
