"""One of the bots' firms misbehaves once, so that staff have two alerts to look into.

The orders go through the journal, and leave nothing in the book.
"""

from contextlib import suppress
from typing import Final

from exchange import clock
from exchange.engine.commands import Cancel, NewOrder
from exchange.engine.terms import Origin, Terms
from exchange.posttrade.demo.trades import is_trading
from exchange.refusal import Refusal
from exchange.rulebook.ticks import Ticks, ticks_for
from exchange.rulebook.vocabulary import Side
from exchange.trading import market_state, outbox, rules
from exchange.trading.demo.catalogue import CLIENT_CODES
from exchange.trading.models import Decision, Instrument

_SYMBOL: Final = "ETFUNREAL"
_SUSPECT, _OTHER = "ROBO", "CLCK"


def seed() -> None:
    fund = Instrument.objects.listed().filter(symbol=_SYMBOL).first()
    if fund and is_trading(fund):
        ticks = ticks_for(rules.current().rules(fund.class_key, clock.today()))
        _misbehave(fund.reference, ticks)


def join_the_bots() -> None:
    """For a demo that began outside trading hours: trade inside the bots' spread."""
    with suppress(Refusal):  # The worker is not running.
        views = market_state.views(_SYMBOL)
        if views and (quote := views.quote).phase == "continuous" and quote.bids and quote.asks:
            bid, ask, ticks = quote.bids[0][0], quote.asks[0][0], Ticks(quote.ticks)
            if bid and ask and bid < (price := ticks.nearest((bid + ask) // 2)) < ask:
                _misbehave(price, ticks)


def _misbehave(price: int, ticks: Ticks) -> None:
    if Decision.objects.filter(action=Cancel.__struct_config__.tag).exists():
        return
    below = [ticks.down(price - n * ticks.at(price)) for n in (1, 2, 3, 4)]
    layers = [_order(_SUSPECT, f"layer-{each}", "buy", 400, each) for each in below]
    outbox.decide_all(
        [
            _order(_SUSPECT, "offer", "sell", 100, price),
            *layers,
            _order(_OTHER, "bid", "buy", 100, price),
            *(Cancel(_SUSPECT, layer.id) for layer in layers),
            _order(_SUSPECT, "left-hand", "sell", 50, price),
            _order(_SUSPECT, "right-hand", "buy", 50, price),
        ]
    )


def _order(member: str, name: str, side: Side, qty: int, price: int) -> NewOrder:
    origin = Origin(client_code=CLIENT_CODES[0])
    return NewOrder(_SYMBOL, member, f"demo-{name}", Terms(side, qty, price), origin)
