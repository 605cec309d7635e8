"""A few trades between the two demo members, so that each has contract notes."""

from typing import Final

from exchange import clock
from exchange.accounts.demo import demo_user
from exchange.engine.commands import Command, NewOrder
from exchange.engine.terms import Origin, Terms
from exchange.rulebook.vocabulary import Side
from exchange.trading import outbox, participants, rules
from exchange.trading.models import Decision, Instrument

_TRADES: Final = (
    ("FICTFOOD", 500, "trader_a", "trader_b"),
    ("FICTFOOD", 200, "trader_b", "trader_a"),
    ("FFD0631", 50, "trader_b", "trader_a"),
)
"""Symbol, quantity, buyer and seller."""


def seed() -> None:
    """The orders go through the journal. Outside trading hours they wait for a later start."""
    symbols = {each[0] for each in _TRADES}
    if Decision.objects.filter(action=NewOrder.__struct_config__.tag, symbol__in=symbols).exists():
        return
    instruments = Instrument.objects.listed().in_bulk(symbols, field_name="symbol")
    commands: list[Command] = []
    for number, (symbol, qty, buyer, seller) in enumerate(_TRADES, start=1):
        if (instrument := instruments.get(symbol)) and is_trading(instrument):
            offer = _order(instrument, f"demo-{number}", seller, "sell", qty)
            bid = _order(instrument, f"demo-{number}", buyer, "buy", qty)
            commands += [offer, bid]
    if commands:
        outbox.decide_all(commands)


def is_trading(instrument: Instrument) -> bool:
    now = clock.now()
    schedule = rules.current().rules(instrument.class_key, now.date()).schedule
    begun = [slot.phase for slot in schedule if slot.at <= now.time()]
    return rules.calendar().is_open(now.date()) and begun[-1:] == ["continuous"]


def _order(instrument: Instrument, order_id: str, label: str, side: Side, qty: int) -> NewOrder:
    """At the reference price, so that the trade moves nothing."""
    trader = demo_user(label)
    terms, origin = Terms(side, qty, instrument.reference), Origin("own", trader=str(trader.pk))
    member = participants.standing(trader).member
    return NewOrder(instrument.symbol, member, order_id, terms, origin)
