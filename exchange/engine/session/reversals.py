"""Taking cancelled trades out of the day's figures and the reference prices.

The engine keeps no trades, so the commands bring them, with the prices of those that stand.
"""

from msgspec.structs import replace

from exchange.engine import commands
from exchange.engine.events import SPECIAL_KINDS, CollarsChanged, Trade, TradeCancelled
from exchange.engine.matching.lifecycle import remove
from exchange.engine.matching.placing import settle
from exchange.engine.state.day import Day
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.venue import Venue


def cancel(venue: Venue, command: commands.CancelTrades) -> None:
    """A trade can be cancelled after its day has ended, or its instrument has been delisted."""
    venue.events.extend(TradeCancelled(command.symbol, trade) for trade in command.trades)
    instrument = venue.instruments.get(command.symbol)
    if instrument is None:
        return
    if instrument.day.date == command.day:
        _restate(instrument, command)
    if command.end_orders:
        numbers = {n for trade in command.trades for n in (trade.buy_number, trade.sell_number)}
        for order in instrument.orders():
            if order.number in numbers:
                remove(instrument, order, "invalidated")
        settle(instrument)


def widen(venue: Venue, command: commands.WidenRange) -> None:
    instrument = venue.instruments.get(command.symbol)
    if instrument and instrument.day.date == command.day and instrument.day.last:
        day = instrument.day
        day.open = command.open
        day.high, day.low = max(day.high, command.high), min(day.low, command.low)
        _report(instrument)


def _restate(instrument: Instrument, command: commands.CancelTrades) -> None:
    day, collars = instrument.day, instrument.collars
    trades = [trade for trade in command.trades if trade.kind not in SPECIAL_KINDS]
    before, last, rolled = collars.references(), day.last, day.next_reference
    gone = {trade.number for trade in command.trades}
    day.blocks = [
        replace(block, trades_before=block.trades_before - _count_before(trades, block.number))
        for block in day.blocks
        if block.number not in gone
    ]
    if trades:
        _take_out(day, trades, command)
    if day.begun and not day.agenda:
        # The references have rolled, unless a corporate action or the chair has set them since.
        if collars.static_reference == rolled != day.next_reference:
            collars.set_references(day.next_reference)
    else:
        if _set_static_reference(instrument, trades, command.price_before):
            collars.set_static_reference(command.price_before or day.previous_close)
        if day.last != last:
            price = day.last or collars.static_reference
            collars.set_dynamic_reference(instrument.limits.ticks.nearest(price))
    if collars.references() != before:
        _report(instrument)


def _count_before(trades: list[Trade], number: int) -> int:
    return sum(trade.number < number for trade in trades)


def _take_out(day: Day, trades: list[Trade], command: commands.CancelTrades) -> None:
    prices = list(command.standing or ())
    if day.trades > command.trades_known and day.last:
        prices.append(day.last)  # `WidenRange` follows with the others that came meanwhile
    day.open, day.last = (prices[0], prices[-1]) if prices else (None, None)
    day.high, day.low = max(prices, default=0), min(prices, default=0)
    day.trades = max(day.trades - len(trades), 0)
    day.volume = max(day.volume - sum(trade.qty for trade in trades), 0)
    day.turnover = max(day.turnover - sum(trade.value for trade in trades), 0)


def _set_static_reference(instrument: Instrument, trades: list[Trade], before: int | None) -> bool:
    """Whether they made an opening or single price, which goes with them (ATS § 83(4))."""
    reference = instrument.collars.static_reference
    auctioned = any(trade.kind == "auction" and trade.price == reference for trade in trades)
    return auctioned and (before is None or instrument.rules.system != "continuous")


def _report(instrument: Instrument) -> None:
    collars = instrument.collars
    instrument.venue.events.append(
        CollarsChanged(
            instrument.symbol,
            collars.static_reference,
            collars.static,
            instrument.dynamic_collars(),
        )
    )
