"""An exchange with members and a chair, on the hand-turned worker."""

from itertools import count

from exchange import bus
from exchange.accounts.roles import Kind, Role
from exchange.engine.events import Rejected
from exchange.posttrade.cancellation import applications, services
from exchange.posttrade.models import ContractNote
from exchange.trading import participants, protocol
from tests import people
from tests.trading.rig import Rig, order


class Market:
    """Members A, B, C and D, and DEMO at 60.00, on Monday 21 December 2026 at 10:00."""

    def __init__(self, set_clock):
        self._set_clock, self._ids = set_clock, count(1)
        set_clock("2026-12-21T10:00")
        keys = protocol.keys
        bus.connection().delete(keys.requests, keys.pulse, keys.views)
        self.rig, self.chair, self.supervisor = Rig(), people.user(Role.CHAIR), {}
        for code in "ABCD":
            firm = people.organisation(Kind.MEMBER)
            participants.admit(firm, code * 2, by=None)
            self.supervisor[code] = people.user(Role.SUPERVISING_BROKER, of=firm)
        self.rig.list("DEMO")
        self.settle()

    def at(self, time):
        """Moves to a time on the Monday, or to a date and time."""
        self._set_clock(time if "T" in time else f"2026-12-21T{time}")
        self.settle()

    def settle(self):
        self.rig.turn()
        self.rig.project()

    def enter(self, who, side, qty, price, symbol="DEMO", *, project=True, **terms):
        order_id = f"order-{next(self._ids)}"
        terms |= {"account": "own", "confirm": True}
        [answer] = self.rig.send(order(order_id, side, qty, price, who * 2, symbol, **terms))
        assert not isinstance(answer.events[0], Rejected), answer.events[0]
        if project:
            self.rig.project()
        return order_id

    def trade(self, buyer, seller, qty, price, symbol="DEMO", **options):
        """Gives the buyer's note."""
        self.enter(seller, "sell", qty, price, symbol, **options)
        self.enter(buyer, "buy", qty, price, symbol, **options)
        return self.note(buyer)

    def note(self, who):
        return ContractNote.objects.filter(member=who * 2).first()

    def quote(self, symbol="DEMO"):
        return self.rig.engine.quote(symbol)

    def apply(self, who, note=None, **details):
        note = note or self.note(who)
        return applications.apply(note, self.supervisor[who], mistake="limit", **details)

    def announced(self, who, **details):
        case = self.apply(who, **details)
        services.announce(case, self.chair)
        return case

    def consent(self, case, members):
        for who in members:
            services.answer(case, self.supervisor[who], True)
        case.refresh_from_db()
