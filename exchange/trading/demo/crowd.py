"""How the bots trade. They see public quotes and their own events, as any member does.

In each instrument one firm quotes a ladder and the other two trade with it and with each other,
so no firm trades with itself. Nothing here does any I/O.
"""

from collections.abc import Mapping, Sequence
from random import Random
from typing import Final

from exchange.engine.views import Quote
from exchange.rulebook.vocabulary import Phase, Side
from exchange.trading.demo.blotter import Blotter
from exchange.trading.demo.catalogue import CLIENT_CODES, Specimen
from exchange.trading.demo.ladder import Ladder

_IDLE: Final = ("closed", "halted", "suspended")
"""The book is left as it is, so that the chair decides on a steady picture."""
_CALLS: Final = ("opening_call", "closing_call")
_SIDES: Final[tuple[Side, Side]] = ("buy", "sell")
_CHANCE_TO_MOVE: Final = 0.35
_CALL_SLACK_STEPS: Final = 3
_TAKING_REACH_STEPS: Final = 3
_PULL_STEPS: Final = 80
"""At half this distance from the previous close, every trade goes back towards it."""


class Crowd:
    def __init__(
        self, specimens: Sequence[Specimen], firms: Mapping[str, Blotter], dice: Random
    ) -> None:
        self._firms, self._dice = firms, dice
        codes = list(firms)
        self._pits = [
            Pit(each, firms, each.market_maker or codes[number % len(codes)], dice)
            for number, each in enumerate(specimens)
        ]

    def turn(self, quotes: Mapping[str, Quote]) -> None:
        """Mend every book that needs it, and make one move in one instrument."""
        for firm in self._firms.values():
            firm.pass_turn()
        settled = [
            pit
            for pit in self._pits
            if (quote := quotes.get(pit.specimen.symbol)) and pit.is_settled_after_mending(quote)
        ]
        if settled:
            [pit] = self._dice.choices(settled, [pit.specimen.activity for pit in settled])
            pit.move(quotes[pit.specimen.symbol])


class Pit:
    """The bots in one instrument."""

    def __init__(
        self, specimen: Specimen, firms: Mapping[str, Blotter], maker: str, dice: Random
    ) -> None:
        self.specimen, self._dice = specimen, dice
        self._maker = firms[maker]
        self._takers = [firm for code, firm in firms.items() if code != maker]
        self._centre = 0
        self._phase: Phase = "closed"

    def is_settled_after_mending(self, quote: Quote) -> bool:
        """Bring the resting orders into line with the phase and the price. True if they were."""
        if quote.phase != self._phase:
            self._phase = quote.phase
            self._dice.shuffle(self._takers)
        if quote.phase in _IDLE:
            return False
        ladder = Ladder(quote, self.specimen.volatility)
        in_call = quote.phase in _CALLS
        slack = ladder.step * (_CALL_SLACK_STEPS if in_call else 1)
        if abs(self._centre - ladder.anchor) > slack or not ladder.allows(self._centre):
            self._centre = ladder.snap(ladder.anchor)
        crossing = in_call and ladder.allows(self._centre)
        changed = [
            self._stand(taker, [(side, self._centre)] if crossing else [], quote)
            for taker, side in zip(self._takers, _SIDES, strict=True)
        ]
        if quote.ticket.only_price is None:
            changed.append(self._stand(self._maker, ladder.levels(self._centre), quote))
        return not any(changed)

    def move(self, quote: Quote) -> None:
        ladder = Ladder(quote, self.specimen.volatility)
        distance = (self._centre - quote.previous_close) / ladder.step
        side: Side = "buy" if self._dice.random() < 0.5 - distance / _PULL_STEPS else "sell"
        if quote.ticket.only_price is not None:
            qty = self._size(quote, 0.1, 1)
            for taker, each in zip(self._takers, _SIDES, strict=True):
                self._enter(taker, each, quote.ticket.only_price, qty)
        elif quote.phase == "continuous":
            self._take(side, quote, ladder)
        elif self._dice.random() < _CHANCE_TO_MOVE:
            self._centre = ladder.snap(self._centre + ladder.step * (1 if side == "buy" else -1))

    def _take(self, side: Side, quote: Quote, ladder: Ladder) -> None:
        """Trade at the best price, whoever shows it, if it is a fair one."""
        opposite = quote.asks if side == "buy" else quote.bids
        price = opposite[0][0] if opposite else None
        reach = _TAKING_REACH_STEPS * ladder.step
        if price is None or not ladder.allows(price) or abs(price - self._centre) > reach:
            return
        taker, qty = self._dice.choice(self._takers), self._size(quote, 0.1, 1)
        self._enter(taker, side, price, qty, validity="fak")
        if self._dice.random() < _CHANCE_TO_MOVE:
            # The ladder follows on the next turn, once the trade is done.
            self._centre = ladder.snap(price)

    def _stand(self, firm: Blotter, wanted: list[tuple[Side, int]], quote: Quote) -> bool:
        """Leave a firm with one order at each wanted level, and no other. True if that took any."""
        symbol = self.specimen.symbol
        if firm.is_resting(symbol):
            return False
        changed = not firm.knows(symbol)
        if changed:
            firm.start_anew(symbol)
        missing = list(wanted)
        for id, order in firm.orders_in(symbol).items():
            if (order.side, order.price) in missing:
                missing.remove((order.side, order.price))
            else:
                firm.cancel(id)
                changed = True
        for side, price in missing:
            self._enter(firm, side, price, self._size(quote, 1, 4))
        return changed or bool(missing)

    def _enter(self, firm: Blotter, side: Side, price: int, qty: int, **terms: object) -> None:
        if firm.is_resting(self.specimen.symbol):
            return
        if firm is self._maker:
            terms["account"] = "market_maker" if self.specimen.market_maker else "own"
        else:
            terms["client_code"] = self._dice.choice(CLIENT_CODES)
        firm.enter(self.specimen.symbol, side, price, qty, confirm=True, **terms)

    def _size(self, quote: Quote, least_lots: float, most_lots: float) -> int:
        parcel = self.specimen.parcel * quote.trading_unit
        lots = self._dice.triangular(least_lots, most_lots, least_lots)
        return max(1, round(lots * self.specimen.lot / parcel)) * parcel
