"""A few trades between the two demo members, so that each has contract notes."""

from contextlib import suppress
from typing import Final

from exchange import clock
from exchange.accounts.demo import demo_user
from exchange.engine.commands import Command, NewOrder, Void
from exchange.engine.terms import Origin, Terms
from exchange.engine.views import Quote
from exchange.refusal import Refusal
from exchange.rulebook.ticks import Ticks
from exchange.trading import market_state, outbox, participants, rules
from exchange.trading.models import Decision, Instrument

_TRADES: Final = (
    ("FICTFOOD", 500, "trader_a", "trader_b"),
    ("FICTFOOD", 200, "trader_b", "trader_a"),
    ("FFD0631", 50, "trader_b", "trader_a"),
)
"""Symbol, quantity, buyer and seller."""
_SYMBOLS: Final = {each[0] for each in _TRADES}


def seed() -> None:
    """The orders go through the journal, at the reference price so that they move nothing."""
    instruments = Instrument.objects.listed().filter(symbol__in=_SYMBOLS)
    if not _has_traded():
        _trade({each.symbol: each.reference for each in instruments if is_trading(each)})


def catch_up() -> None:
    """For a demo that began outside continuous trading: trade once that has started."""
    if _has_traded():
        return
    with suppress(Refusal):  # The worker is not running.
        quotes = [views.quote for views in map(market_state.views, _SYMBOLS) if views]
        if all(quote.phase == "continuous" for quote in quotes):
            _trade({quote.symbol: _fair_price(quote) for quote in quotes})


def is_trading(instrument: Instrument) -> bool:
    now = clock.now()
    schedule = rules.current().rules(instrument.class_key, now.date()).schedule
    begun = [slot.phase for slot in schedule if slot.at <= now.time()]
    return rules.calendar().is_open(now.date()) and begun[-1:] == ["continuous"]


def _has_traded() -> bool:
    orders = Decision.objects.filter(action=NewOrder.__struct_config__.tag)
    return orders.filter(symbol__in=_SYMBOLS).exists()


def _fair_price(quote: Quote) -> int:
    bid, ask = (side[0][0] if side else None for side in (quote.bids, quote.asks))
    if bid and ask:
        return Ticks(quote.ticks).nearest((bid + ask) // 2)
    return quote.last or quote.reference


def _trade(prices: dict[str, int]) -> None:
    """A bot may take either order first. Whatever is left of them goes."""
    commands: list[Command] = []
    for number, (symbol, qty, buyer, seller) in enumerate(_TRADES, start=1):
        if price := prices.get(symbol):
            offer = _order(symbol, number, seller, Terms("sell", qty, price))
            bid = _order(symbol, number, buyer, Terms("buy", qty, price, validity="fak"))
            commands += [offer, bid, Void(offer.member, (offer.id,), "cancelled")]
    if commands:
        outbox.decide_all(commands)


def _order(symbol: str, number: int, label: str, terms: Terms) -> NewOrder:
    trader = demo_user(label)
    member, origin = participants.standing(trader).member, Origin("own", trader=str(trader.pk))
    return NewOrder(symbol, member, f"demo-{number}", terms, origin)
