"""An issuer, the exchange's staff and the real worker, with a clock that a test moves."""

import pytest

from exchange import bus
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.models import PublicNotice
from exchange.engine import wire
from exchange.refusal import Refusal
from exchange.trading import marks, protocol
from issuers.actions import aftermath
from issuers.debt import deadlines
from tests import people
from tests.board.office import Office
from tests.trading.rig import Rig, order


class Floor(Office):
    """It starts on Monday 21 December 2026. There is no session from the 24th to the 27th."""

    def __init__(self, set_clock):
        super().__init__(members=2)
        self.set_clock = set_clock
        set_clock("2026-12-21T10:00")
        bus.connection().delete(protocol.keys.requests, protocol.keys.pulse, protocol.keys.views)
        self.rig = Rig()
        self.issuer = people.user(Role.ISSUER_STAFF)

    def list(self, symbol, class_key="main.shares", reference="60.00", **facts):
        facts = {"issuer": self.issuer.organisation, "issued": 1_000_000, **facts}
        return self.rig.list(symbol, class_key, reference, **facts)

    def at(self, moment=None):
        """Move the clock, and let the worker, the projector and the periodic jobs catch up."""
        if moment:
            self.set_clock(moment)
        for job in (services.sweep, deadlines.sweep, aftermath.sweep):
            self.rig.turn()
            self.rig.project()
            job()
        self.rig.turn()
        self.rig.project()

    def quote(self, symbol):
        self.rig.turn()
        return wire.quote_to_json(self.rig.engine.quote(symbol))

    def phase(self, symbol, moment=None):
        self.at(moment)
        return self.quote(symbol)["phase"]

    def trade(self, symbol, price):
        terms = {"price": price, "symbol": symbol}
        self.rig.send(order(f"b{price}", **terms), order(f"s{price}", "sell", member="B", **terms))
        self.rig.project()

    def notify(self, key, **answers):
        return self.file(key, self.issuer, {name: str(each) for name, each in answers.items()})


def marked(symbol):
    return [mark.code for mark in marks.by_symbol().get(symbol, [])]


def announced(symbol):
    return [each.title for each in PublicNotice.objects.filter(subject=symbol).order_by("pk")]


def refusal(call, *args, **kwargs):
    with pytest.raises(Refusal) as refused:
        call(*args, **kwargs)
    return refused.value
