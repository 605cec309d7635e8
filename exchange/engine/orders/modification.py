"""Modifying an order, and whether it keeps its place (Detailed Rules IV § 37)."""

from typing import Any

from msgspec.structs import replace

from exchange.engine.commands import Modify
from exchange.engine.matching import pegs
from exchange.engine.matching.lifecycle import renew_priority, report_change, withdraw
from exchange.engine.matching.placing import is_parked, place, settle
from exchange.engine.orders import checks
from exchange.engine.orders.entry import expire_at
from exchange.engine.orders.shape import NEEDS_STOP, TAKES_PRICE
from exchange.engine.orders.sizes import check_size
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import FOR_AUCTION, IMMEDIATE, Order, rank_of
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Terms


def modify(venue: Venue, command: Modify) -> None:
    order = venue.order(command.member, command.id)
    instrument = venue.instruments[order.symbol]
    old, new = order.terms, new_terms(order.terms, command)
    _check_change(instrument, order, new)
    checks.check_terms(instrument, order.member, new, order.origin)
    kept = _keeps_priority(instrument, order, new)
    entered = order.entered if kept else venue.today
    if not kept:
        checks.check_stop(instrument, new)
    checks.check_expiry(instrument, new, entered)
    _check_sizes(instrument, order, new, command.confirm)

    open_qty = order.open + new.qty - old.qty
    if new.until_ms is not None and new.until_ms != old.until_ms:
        expire_at(instrument, order, new.until_ms)
    moves = is_parked(instrument, new) != (order.place == "parked") or new.validity in IMMEDIATE
    if kept and not moves:
        _resize(instrument, order, new, open_qty)
        report_change(instrument, order, "member", kept)
        return
    withdraw(instrument, order)
    order.terms, order.open, order.entered = new, open_qty, entered
    order.rank = rank_of(new)
    if new.type == "peg":
        order.rank = min(order.rank, pegs.leader(instrument.book[new.side]) or order.rank)
    if not kept:
        renew_priority(instrument, order)
    report_change(instrument, order, "member", kept)
    place(instrument, order)
    settle(instrument)


def new_terms(old: Terms, command: Modify) -> Terms:
    """A new type or validity drops the old terms that it has no use for."""
    kind, validity = command.type or old.type, command.validity or old.validity
    carried: dict[str, Any] = {
        "qty": old.qty,
        "price": old.price if kind in TAKES_PRICE else None,
        "stop": old.stop if kind in NEEDS_STOP else None,
        "until_date": old.until_date if validity == "gtd" else None,
        "until_ms": old.until_ms if validity == "gtt" else None,
        "min_qty": None,
        "display": old.display,
    }
    for name in carried:
        if (value := getattr(command, name)) is not None or name in command.clear:
            carried[name] = value
    return replace(old, type=kind, validity=validity, **carried)


def _check_change(instrument: Instrument, order: Order, new: Terms) -> None:
    old, policy = order.terms, instrument.rules.modification
    if policy == "none":
        raise instrument.refusal("not_modifiable")
    checks.check_sender(instrument, order.member, order.origin)
    checks.check_open(instrument)
    if order.place == "held":
        raise instrument.refusal("order_held")
    if new.type != old.type and (policy == "same_kind" or "peg" in (old.type, new.type)):
        raise instrument.refusal("type_change", type=old.type)
    if policy == "same_kind" and (new.validity, new.until_ms) != (old.validity, old.until_ms):
        raise instrument.refusal("validity_change")
    if new.min_qty is not None:
        raise instrument.refusal("min_qty_change")
    if 0 < new.qty <= old.qty - order.open:
        raise instrument.refusal("already_filled", filled=old.qty - order.open)


def _check_sizes(instrument: Instrument, order: Order, new: Terms, confirm: bool) -> None:
    """Only a change that asks for more, or at another price, is checked and confirmed anew."""
    old = order.terms
    if new.qty > old.qty or (new.type, new.price, new.stop) != (old.type, old.price, old.stop):
        check_size(instrument, new, confirm)
    # A partly filled iceberg counts with its whole volume, unless its volume or limit changes
    # (Detailed Rules IV § 30(12)). GlobalConnect Rules § 40(12) has no such exception.
    same = (new.qty, new.price) == (old.qty, old.price)
    counts_whole = same or instrument.rules.modification == "same_kind"
    filled = 0 if counts_whole else old.qty - order.open
    checks.check_iceberg_value(instrument, new, new.qty - filled)


def _keeps_priority(instrument: Instrument, order: Order, new: Terms) -> bool:
    old = order.terms
    if new.stop != old.stop or (new.qty > old.qty and old.display is None):
        return False
    if old.validity in FOR_AUCTION and new.validity != old.validity:
        return False
    if new.display != old.display and not _may_redisclose(instrument, order, new.display):
        return False
    if new.price == old.price:
        return True
    if new.type != "peg":
        return False
    # A peg's cap may change while it binds neither before nor after (Detailed Rules IV § 19(8)).
    best = pegs.leader(instrument.book[new.side])
    return best is not None and min(rank_of(old), rank_of(new)) >= best


def _may_redisclose(instrument: Instrument, order: Order, display: int | None) -> bool:
    """Whether a new disclosed size keeps priority: it must show no more than is shown now."""
    old = order.terms.display
    if display is None or instrument.rules.modification == "same_kind":
        return False  # GlobalConnect Rules § 51(3)(a)
    if old is None:
        return True
    partly_filled = order.place == "book" and order.open < order.terms.qty
    return display <= (min(old, order.open - order.hidden) if partly_filled else old)


def _resize(instrument: Instrument, order: Order, new: Terms, open_qty: int) -> None:
    if order.place == "book":
        shown = min(order.open - order.hidden, new.display or open_qty, open_qty)
        instrument.book[new.side].resize(order, open_qty, open_qty - shown)
    elif order.place == "stops":
        instrument.stops[new.side].resize(order, open_qty, 0)
    order.terms, order.open = new, open_qty
