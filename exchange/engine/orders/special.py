"""Trades agreed outside the book (Detailed Rules VI § 1(2)). They leave the day's figures alone."""

from typing import Final

from msgspec.structs import replace

from exchange.engine.commands import SpecialOrder, SpecialTrade
from exchange.engine.events import Accepted, Trade
from exchange.engine.messages import RefusalError, refusal
from exchange.engine.orders import checks
from exchange.engine.orders.shape import check_count, check_figure
from exchange.engine.state.day import Block
from exchange.engine.state.instrument import Instrument
from exchange.engine.state.venue import Venue
from exchange.engine.terms import Band, Bounds, Deal, Leg, Terms
from exchange.rulebook import money

_HUNDRED: Final = 100 * money.SCALE
_CENT: Final = money.SCALE // 100


def vet(venue: Venue, command: SpecialOrder) -> None:
    instrument = venue.instrument(command.symbol)
    _check_leg(instrument, command.leg)
    if command.deal is not None:
        _check_deal(instrument, command.deal)


def trade(venue: Venue, command: SpecialTrade) -> None:
    instrument, deal, legs = venue.instrument(command.symbol), command.deal, command.legs
    for leg in legs:
        _check_leg(instrument, leg)
    _check_deal(instrument, deal)

    numbers = {leg.side: _accept(instrument, leg, deal) for leg in legs}
    buy, sell = legs if command.first.side == "buy" else legs[::-1]
    venue.trades += 1
    venue.events.append(
        Trade(
            instrument.symbol,
            venue.trades,
            deal.price,
            deal.qty,
            instrument.limits.value(deal.price, deal.qty),
            deal.kind,
            None,
            *(numbers["buy"], buy.member, buy.id),
            *(numbers["sell"], sell.member, sell.id),
            deal.settles_on,
        )
    )
    if deal.sets_reference:
        instrument.day.blocks.append(Block(venue.trades, deal.price, instrument.day.trades))


def blamed_on(leg: Leg, error: RefusalError) -> RefusalError:
    """Name the order at fault, so that its refusal is shown to nobody else."""
    error.rejected = replace(error.rejected, member=leg.member, id=leg.id)
    return error


def _accept(instrument: Instrument, leg: Leg, deal: Deal) -> int:
    venue, terms = instrument.venue, Terms(leg.side, deal.qty, deal.price)
    number = venue.next_in_sequence()
    venue.member(leg.member).ids_today.add(leg.id)
    venue.events.append(Accepted(instrument.symbol, number, leg.member, leg.id, terms, leg.origin))
    return number


def _check_leg(instrument: Instrument, leg: Leg) -> None:
    try:
        if instrument.venue.id_taken(leg.member, leg.id):
            raise refusal("duplicate_id", id=leg.id)
        checks.check_sender(instrument, leg.member, leg.origin)
    except RefusalError as error:
        raise blamed_on(leg, error) from None


def _check_deal(instrument: Instrument, deal: Deal) -> None:
    check_figure("price", deal.price)
    check_count("qty", deal.qty)
    if not instrument.day.schedule:
        raise refusal("no_session", deal.rule or None, symbol=instrument.symbol)
    # A buy-in mends a settlement, which a suspension does not put off (ATS § 131(2)).
    if deal.kind != "biso" and (instrument.suspension or instrument.embargo()):
        raise refusal("special_suspended", deal.rule or None, symbol=instrument.symbol)
    value = instrument.limits.value(deal.price, deal.qty)
    if value > money.MAX_VALUE:
        figures = {"value": money.to_text(value), "most": money.to_text(money.MAX_VALUE)}
        raise refusal("value_limit", currency=instrument.listing.currency, **figures)
    ranges = [_range(instrument, band) for band in deal.bands]
    if ranges and not any(low <= deal.price <= high for low, high in ranges):
        low, high = map(money.to_text, ranges[-1])
        raise refusal("block_price", deal.bands[-1].rule, field="price", low=low, high=high)


def _range(instrument: Instrument, band: Band) -> Bounds:
    """A percentage rounds inward to 0.01, the step of the prices that it applies to."""
    centre = _centre(instrument, band)
    if band.points:
        return max(centre - band.points, _CENT), centre + band.points
    width = centre * band.percent // _HUNDRED
    return max(-((width - centre) // _CENT) * _CENT, _CENT), (centre + width) // _CENT * _CENT


def _centre(instrument: Instrument, band: Band) -> int:
    day, par = instrument.day, instrument.limits.par
    if band.around == "reference":
        return instrument.collars.static_reference
    if band.around == "average" and day.volume:
        # Cut to two places, not rounded (Detailed Rules VI § 12(2)).
        average = day.turnover * _HUNDRED // ((par or _HUNDRED) * day.volume)
        return average // _CENT * _CENT
    return day.last or day.previous_close
