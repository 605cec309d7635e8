"""Building the public's and the chair's views of an instrument."""

from exchange.engine.events import HaltCause
from exchange.engine.matching.auction import disclosed_volume
from exchange.engine.session import chair, uncrossing
from exchange.engine.state.book import BookSide
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.order import UNPRICED
from exchange.engine.views import Action, DepthLevel, Oversight, Quote, Ticket
from exchange.rulebook.vocabulary import Phase


def quote(instrument: Instrument, depth: int | None) -> Quote:
    rules, day, collars = instrument.rules, instrument.day, instrument.collars
    limits = instrument.limits
    next_phase, next_phase_ms = _next_phase(instrument)
    top, tov = _theoretical_opening(instrument)
    return Quote(
        symbol=instrument.symbol,
        class_key=rules.key,
        market=rules.market,
        currency=instrument.listing.currency,
        par=limits.par,
        phase=instrument.phase,
        next_phase=next_phase,
        next_phase_ms=next_phase_ms,
        bids=_depth(instrument.book["buy"], depth),
        asks=_depth(instrument.book["sell"], depth),
        reference=collars.static_reference,
        dynamic_reference=collars.dynamic_reference if collars.dynamic else None,
        previous_close=day.previous_close,
        static=collars.static,
        dynamic=instrument.dynamic_collars(),
        open=day.open,
        high=day.high or None,
        low=day.low or None,
        last=day.last,
        close=day.close,
        volume=day.volume,
        turnover=day.turnover,
        trades=day.trades,
        top=top,
        tov=tov,
        tick=limits.ticks.at(instrument.last_price()),
        ticks=limits.ticks.steps,
        trading_unit=limits.unit,
        ticket=_ticket(instrument),
    )


def oversight(instrument: Instrument) -> Oversight:
    halted, suspended, collars = instrument.halting, instrument.suspension, instrument.collars
    since_ms, ends_ms = _interruption_times(instrument)
    cause: HaltCause | None = halted.breach.cause if halted else None
    clearing = uncrossing.clearing_now(instrument) if _collects_orders(instrument) else None
    obstacle = uncrossing.obstacle(instrument) if halted or suspended else None
    shift = chair.breach_to_shift(instrument)
    embargo = instrument.embargo()
    possible: dict[Action, object] = {
        "collars": collars.static or collars.dynamic,
        "reference": True,
        "suspend": True,
        "resume": (halted or suspended) and not embargo,
        "shift_reference": shift,
        "end_trading": chair.may_end_trading(instrument),
        "extend_halting": halted and halted.ends_ms,
        "postpone": instrument.day.agenda,
    }
    return Oversight(
        symbol=instrument.symbol,
        class_key=instrument.rules.key,
        market=instrument.rules.market,
        phase=instrument.phase,
        cause="suspension" if suspended else cause,
        rule=instrument.rules.citations.get(cause) if cause else None,
        since_ms=since_ms,
        ends_ms=ends_ms,
        waits_for_chair=since_ms is not None and ends_ms is None and not embargo,
        pending_auction=instrument.day.pending_auction,
        breached_collar=collars.broken(shift) if shift else None,
        suspension_entry=suspended.entry if suspended else None,
        auction_price=clearing.price if clearing else None,
        auction_volume=clearing.volume if clearing else 0,
        obstacle=obstacle.cause if obstacle else None,
        reference=collars.static_reference,
        static=collars.static,
        dynamic=instrument.dynamic_collars(),
        actions=tuple(action for action, allowed in possible.items() if allowed),
        embargo=embargo.rule if embargo else None,
    )


def _depth(side: BookSide, depth: int | None) -> list[DepthLevel]:
    ranks = side.ranks[::-1] if depth is None else side.ranks[: -max(depth, 0) - 1 : -1]
    rows: list[DepthLevel] = []
    for rank in ranks:
        level = side.levels[rank]
        price = None if rank == UNPRICED else abs(rank)
        rows.append((price, level.open - level.hidden, len(level.orders)))
    return rows


def _collects_orders(instrument: Instrument) -> bool:
    return not instrument.matching and instrument.phase != "closed"


def _theoretical_opening(instrument: Instrument) -> tuple[int | None, int]:
    """TOP and TOV are published while orders are collected (Detailed Rules IV § 9(3), (5))."""
    published = _collects_orders(instrument) and not instrument.entry_barred()
    clearing = uncrossing.clearing_now(instrument) if published else None
    if clearing is None:
        return None, 0
    if instrument.rules.tov_shows_hidden:
        return clearing.price, clearing.volume
    return clearing.price, disclosed_volume(instrument, clearing.price)


def _interruption_times(instrument: Instrument) -> tuple[int | None, int | None]:
    if instrument.suspension:
        return instrument.suspension.since_ms, instrument.suspension.until_ms
    if instrument.halting:
        return instrument.halting.since_ms, instrument.halting.ends_ms
    return None, None


def _next_phase(instrument: Instrument) -> tuple[Phase | None, int | None]:
    """The random part of an opening time stays secret."""
    day = instrument.day
    if instrument.phase not in ("halted", "suspended"):
        if not day.agenda:
            return None, None
        phase: Phase = "suspended" if instrument.suspension else day.agenda[0].phase
        return phase, day.agenda[0].at_ms
    _, ends_ms = _interruption_times(instrument)
    if ends_ms is None or not day.agenda or ends_ms <= day.agenda[0].at_ms:
        return day.scheduled, ends_ms
    if instrument.halting and instrument.rules.halting != "pause":
        return day.agenda[0].phase, day.agenda[0].at_ms
    passed = [each.phase for each in day.agenda if each.at_ms <= ends_ms]
    return passed[-1], min(ends_ms, day.agenda[-1].at_ms)


def _ticket(instrument: Instrument) -> Ticket:
    is_open = not instrument.entry_barred()
    return Ticket(
        orders=instrument.permits() if is_open else (),
        cross=instrument.phase in instrument.rules.cross_phases,
        modify=is_open and instrument.rules.modification != "none",
        cancel=instrument.takes_cancellations(),
        only_price=instrument.last_price() if instrument.phase == "trading_at_last" else None,
        market_makers_only=instrument.phase == "market_maker_call",
    )
