"""Stop orders: waiting, armed by a trade, then activated (Detailed Rules IV § 18)."""

from msgspec.structs import replace

from exchange.engine.matching.lifecycle import renew_priority, report_change, withdraw
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import Order, rank_of


def wait(instrument: Instrument, order: Order, stop: int) -> None:
    side = instrument.stops[order.terms.side]
    order.rank = -side.sign * stop
    side.add(order)


def arm(instrument: Instrument, first: int, last: int) -> None:
    """Arm the stops that trades from `first` to `last` reached.

    Buys queue from the lowest stop price, then sells from the highest, each by time.
    """
    for side in instrument.stops.values():
        while side.ranks and side.ranks[-1] + max(side.sign * first, side.sign * last) >= 0:
            for order in list(side.levels[side.ranks[-1]].orders.values()):
                side.remove(order)
                order.place = "armed"
                instrument.armed[order.number] = order


def may_activate(instrument: Instrument) -> bool:
    """Stops sit out trading at last, and on some markets every phase but continuous trading."""
    if instrument.rules.stops_wait_for_continuous:
        return instrument.phase == "continuous"
    return instrument.day.scheduled != "trading_at_last"


def activate_next(instrument: Instrument) -> Order:
    """Turn the first armed stop into an incoming limit or market order."""
    order = next(iter(instrument.armed.values()))
    withdraw(instrument, order)
    terms = replace(order.terms, stop=None, type="limit" if order.terms.price else "market")
    if terms.type == "market" and instrument.rules.unpriced_remainder == "lapses":
        # GlobalConnect Rules § 29(5)
        terms = replace(terms, validity="fak", until_date=None, until_ms=None)
    order.terms, order.rank = terms, rank_of(terms)
    renew_priority(instrument, order)
    report_change(instrument, order, "stop_activated", kept=False)
    return order
