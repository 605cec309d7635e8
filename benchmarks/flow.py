"""A seeded flow of orders and cancellations that keeps a book near a set size."""

from collections.abc import Iterable
from datetime import date
from random import Random
from typing import Final, Literal, NamedTuple

from exchange import rulebook
from exchange.engine import Engine
from exchange.engine.commands import Cancel, Clock, ListInstrument, NewOrder
from exchange.engine.events import Accepted, Event, Removed, Trade
from exchange.engine.terms import Listing, Terms
from exchange.rulebook import money, times
from exchange.rulebook.vocabulary import Side

SYMBOL: Final = "BENCH"
CENT: Final = money.SCALE // 100
MIDDLE_CENTS: Final = 6_000

_KINDS: Final[tuple[Literal["day", "fak", "cancel"], ...]] = ("day", "fak", "cancel")
_SHARES: Final = (57, 5, 38)
_SIDES: Final[tuple[Side, Side]] = ("buy", "sell")
_MEMBERS: Final = tuple(f"M{number}" for number in range(20))


class Step(NamedTuple):
    """A command in plain values, which favour neither engine."""

    kind: Literal["day", "fak", "cancel"]
    member: str
    id: str
    side: Side = "buy"
    cents: int = 0
    qty: int = 0


class Flow(NamedTuple):
    opening_book: list[Step]
    steps: list[Step]
    mean_resting: int


def new_engine(symbols: Iterable[str] = (SYMBOL,), at: str = "2026-12-21T10:00") -> Engine:
    """An engine with ordinary regulated-market shares at 60.00, under all of their rules."""
    engine = Engine()
    engine.apply(Clock(times.parse(at)))
    timeline = rulebook.load().timeline([rulebook.Assignment(date.min, "main.shares")])
    for symbol in symbols:
        engine.apply(ListInstrument(Listing(symbol), MIDDLE_CENTS * CENT, timeline))
    return engine


def command_for(step: Step) -> NewOrder | Cancel:
    kind, member, order_id, side, cents, qty = step
    if kind == "cancel":
        return Cancel(member, order_id)
    return NewOrder(SYMBOL, member, order_id, Terms(side, qty, cents * CENT, "limit", kind))


def generate(commands: int, resting: int, seed: int = 1) -> Flow:
    """Every cancellation names a live order. More orders cross while the book is too large."""
    random, engine = Random(seed), new_engine()
    live: dict[str, int] = {}
    candidates: list[Step] = []
    steps = []
    resting_sum = 0
    for number in range(-resting, commands):
        kind = "day" if number < 0 else random.choices(_KINDS, _SHARES)[0]
        if kind == "cancel":
            step = _cancellation(random, candidates, live)
        else:
            chance = 0.3 if len(live) > resting else 0.02
            crosses = number >= 0 and (kind == "fak" or random.random() < chance)
            side = random.choice(_SIDES)
            cents, qty = _price(random, engine, side, crosses), random.randint(1, 50) * 10
            step = Step(kind, random.choice(_MEMBERS), str(number), side, cents, qty)
            candidates.append(step)
        _track(engine.apply(command_for(step)), live)
        steps.append(step)
        resting_sum += len(live) if number >= 0 else 0
    return Flow(steps[:resting], steps[resting:], resting_sum // commands)


def _price(random: Random, engine: Engine, side: Side, crosses: bool) -> int:
    """Up to 50 ticks from the middle, or up to 2 ticks through the best opposite price."""
    sign = 1 if side == "buy" else -1
    if crosses:
        quote = engine.quote(SYMBOL, depth=1)
        for price, _, _ in quote.asks if side == "buy" else quote.bids:
            return (price or 0) // CENT + sign * random.randint(0, 2)
    return MIDDLE_CENTS - sign * random.randint(1, 50)


def _cancellation(random: Random, candidates: list[Step], live: dict[str, int]) -> Step:
    while True:
        index = random.randrange(len(candidates))
        candidates[index], candidates[-1] = candidates[-1], candidates[index]
        order = candidates.pop()
        if order.id in live:
            return Step("cancel", order.member, order.id)


def _track(events: list[Event], live: dict[str, int]) -> None:
    for event in events:
        if isinstance(event, Accepted):
            live[event.id] = event.terms.qty
        elif isinstance(event, Removed):
            del live[event.id]
        elif isinstance(event, Trade):
            for order_id in (event.buy_id, event.sell_id):
                live[order_id] -= event.qty
                if not live[order_id]:
                    del live[order_id]
        else:
            raise AssertionError(f"The flow must only trade, rest and cancel, but gave {event}")
