"""One of the bots' firms misbehaves once, so that staff have two alerts to look into."""

from typing import Final

from exchange import clock
from exchange.engine.commands import Cancel, NewOrder
from exchange.engine.terms import Origin, Terms
from exchange.posttrade.demo.trades import is_trading
from exchange.rulebook.ticks import ticks_for
from exchange.rulebook.vocabulary import Side
from exchange.trading import outbox, rules
from exchange.trading.models import Decision, Instrument

_SYMBOL: Final = "ETFUNREAL"
_SUSPECT, _OTHER = "ROBO", "CLCK"


def seed() -> None:
    """The orders go through the journal, trade at the reference price and leave nothing behind."""
    fund = Instrument.objects.listed().filter(symbol=_SYMBOL).first()
    done = Decision.objects.filter(action=Cancel.__struct_config__.tag).exists()
    if done or fund is None or not is_trading(fund):
        return
    price = fund.reference
    tick = ticks_for(rules.current().rules(fund.class_key, clock.today())).at(price)
    layers = [_order(_SUSPECT, f"layer-{n}", "buy", 400, price - n * tick) for n in (1, 2, 3, 4)]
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
    return NewOrder(_SYMBOL, member, f"demo-{name}", Terms(side, qty, price), Origin("own"))
