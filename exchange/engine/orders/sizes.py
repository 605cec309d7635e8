"""The checks on an order's price, value and volume (Detailed Rules IV § 14).

Past one set of bounds an order needs confirmation. Past the other it is refused.
"""

from exchange.engine.events import Note
from exchange.engine.matching import pegs
from exchange.engine.messages import RefusalError, note
from exchange.engine.state.instrument import Instrument
from exchange.engine.terms import Bounds, Terms
from exchange.rulebook.money import to_text


def check_size(instrument: Instrument, terms: Terms, confirm: bool) -> None:
    limits, collars = instrument.limits, instrument.collars
    if terms.qty < limits.least_qty:
        raise instrument.refusal("min_nominal", least=limits.least_qty)
    citations = instrument.rules.citations
    for excess in _excesses(
        instrument, terms, "limit", collars.allowed, limits.most_value, limits.most_qty
    ):
        raise RefusalError(excess.key, excess, rule=citations.get(excess.key))
    if confirm:
        return
    if warnings := _excesses(
        instrument, terms, "warning", collars.usual, limits.usual_value, limits.usual_qty
    ):
        reason = "confirmation_required"
        raise RefusalError(reason, *warnings, note(reason), rule=citations.get(reason))


def _excesses(
    instrument: Instrument, terms: Terms, kind: str, prices: Bounds, most_value: int, most_qty: int
) -> list[Note]:
    notes = []
    low, high = prices
    if terms.price is not None and not low <= terms.price <= high:
        price = to_text(terms.price)
        notes.append(note(f"price_{kind}", price=price, low=to_text(low), high=to_text(high)))
    value = instrument.limits.value(_valuation_price(instrument, terms), terms.qty)
    if value > most_value:
        most, currency = to_text(most_value), instrument.listing.currency
        notes.append(note(f"value_{kind}", value=to_text(value), currency=currency, most=most))
    if terms.qty > most_qty:
        notes.append(note(f"volume_{kind}", qty=terms.qty, most=most_qty))
    return notes


def exposure(instrument: Instrument, terms: Terms) -> int:
    """An order's value for a member's own limits, which a low sell limit cannot understate."""
    price = _valuation_price(instrument, terms)
    if terms.side == "sell":
        price = max(price, instrument.last_price())
    return instrument.limits.value(price, terms.qty)


def _valuation_price(instrument: Instrument, terms: Terms) -> int:
    """The price by which an order is valued (Detailed Rules IV § 14(6)-(7))."""
    if price := terms.price or terms.stop:
        return price
    if terms.type == "peg":
        return abs(pegs.leader(instrument.book[terms.side]) or 0)
    collars = instrument.collars.static or instrument.collars.dynamic
    return collars[1] if collars else instrument.auction_reference()
