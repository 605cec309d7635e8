"""The real worker, with a clock that a test moves."""

from itertools import count

import pytest
from msgspec.structs import replace

from exchange.board import services
from exchange.engine.events import Rejected
from exchange.refusal import Refusal
from tests.trading.rig import order

_ids = count(1)


class Session:
    def __init__(self, rig, set_clock):
        self.rig, self._set_clock = rig, set_clock

    def at(self, moment, sweep=True):
        self.rig.turn()
        self._set_clock(moment)
        if sweep:
            services.sweep()
        self.rig.turn()

    def enter(self, firm, side="buy", qty=10, price="59.00", **terms):
        """None if the order is accepted, and otherwise the reason and the rule."""
        self.rig.turn()
        command = order(f"o{next(_ids)}", side, qty, price, firm.code, **terms)
        command = replace(command, origin=replace(command.origin, trader=str(firm.trader.pk)))
        first = self.rig.send(command)[0].events[0]
        return (first.reason, first.rule) if isinstance(first, Rejected) else None

    def resting(self, firm):
        self.rig.turn()
        return [(each.symbol, each.origin.account) for each in self.rig.engine.orders_of(firm.code)]


def refusal(action, *args, **kwargs):
    with pytest.raises(Refusal) as refused:
        action(*args, **kwargs)
    return refused.value
