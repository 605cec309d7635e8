"""What must hold after every command, whatever the rules, judged from events and public views."""

from collections import Counter

from exchange.engine import Engine, RefusalError, commands, wire
from exchange.engine.events import Accepted, Modified, PhaseChanged, PublicEvent, Removed, Trade
from exchange.scenario.runner import Runner

SYMBOL = "ABC"
PRIVATE_FIELDS = {"member", "id", "buy", "sell", "display", "open_qty", "hidden"}


class Audited(Runner):
    """A scenario runner that checks each command, and repeats it on a restored engine."""

    def __init__(self, restore_every=1):
        self.restore_every = restore_every
        self.twin = Engine()
        self.live = {}
        """The terms, limit in force and open quantity of each order, by number."""
        self.seen = Counter()
        self.quote = None
        super().__init__()
        self.unaudited, self.engine.apply = self.engine.apply, self.audit
        self.twin = Engine.restore(self.engine.snapshot())

    def attempt(self, line):
        try:
            return self.perform(line)
        except RefusalError as error:
            return [wire.event_to_json(error.rejected)]

    def audit(self, command):
        before, events = self.quote, self.unaudited(command)
        self.seen["command"] += 1
        if self.seen["command"] % self.restore_every == 0:
            self.twin = Engine.restore(self.twin.snapshot())
        assert self.twin.apply(command) == events
        for event in events:
            self.follow(event)
        self.quote = self.engine.quote(SYMBOL, depth=None) if self.engine.lists(SYMBOL) else None
        if self.quote:
            assert self.twin.quote(SYMBOL, depth=None) == self.quote
            wire.oversight_to_json(self.engine.oversight(SYMBOL))
            self.check_book()
        if before:
            self.check_collars(command, before, events)
        return events

    def follow(self, event):
        self.seen[event.__struct_config__.tag] += 1
        if isinstance(event, Accepted):
            self.live[event.number] = [event.terms, event.terms.price, event.terms.qty]
        elif isinstance(event, Modified):
            terms, _, open_qty = self.live[event.number]
            assert event.open_qty == open_qty + event.terms.qty - terms.qty > 0
            self.live[event.number] = [event.terms, event.limit, event.open_qty]
        elif isinstance(event, Removed):
            assert self.live.pop(event.number)[2] == event.qty
        elif isinstance(event, Trade):
            self.seen[event.kind] += 1
            self.fill(event.buy_number, event, sign=1)
            self.fill(event.sell_number, event, sign=-1)
            assert not PRIVATE_FIELDS & set(wire.public_trade(event))
        elif isinstance(event, PublicEvent):
            assert not PRIVATE_FIELDS & set(wire.event_to_json(event))
        if isinstance(event, PhaseChanged):
            self.seen[f"phase {event.phase}"] += 1

    def fill(self, number, trade, sign):
        terms, limit, open_qty = self.live[number]
        assert 0 < trade.qty <= open_qty
        assert limit is None or sign * trade.price <= sign * limit
        assert terms.stop is None
        assert not terms.all_or_none or trade.qty == terms.qty
        self.live[number][2] -= trade.qty
        if trade.qty == open_qty:
            del self.live[number]

    def check_book(self):
        quote, engine = self.quote, self.engine
        orders = [o for member in list(engine._venue.members) for o in engine.orders_of(member)]
        assert {o.number: o.open for o in orders} == {n: each[2] for n, each in self.live.items()}
        assert not any(order.terms.validity in ("fak", "fok") for order in orders)

        most, count = Counter(), Counter()
        for order in orders:
            if order.place == "book":
                terms, limit, open_qty = self.live[order.number]
                most[terms.side, limit] += min(terms.display or open_qty, open_qty)
                count[terms.side, limit] += 1
        sides = {"buy": quote.bids, "sell": quote.asks}
        depth = {(side, price): (qty, n) for side in sides for price, qty, n in sides[side]}
        assert {level: n for level, (_, n) in depth.items()} == count
        assert all(0 < qty <= most[level] for level, (qty, _) in depth.items())
        if not engine.facts(SYMBOL)[1].tov_shows_hidden:
            assert all(quote.tov <= sum(qty for _, qty, _ in side) for side in sides.values())

        if quote.phase == "continuous" and quote.bids and quote.asks:
            bid, ask = quote.bids[0][0], quote.asks[0][0]
            assert None not in (bid, ask)
            assert bid < ask

    def check_collars(self, command, before, events):
        """Each order's trades lie inside the collars that were published when it came.

        A confirmation or an activated stop meets dynamic collars that have moved since.
        """
        if not isinstance(command, commands.NewOrder | commands.Modify | commands.Clock):
            return
        if isinstance(command, commands.Clock) and command.at_ms != before.next_phase_ms:
            return
        pairs = [before.static, before.dynamic]
        for event in events:
            activated = isinstance(event, Modified) and event.cause == "stop_activated"
            if activated or (isinstance(event, Removed) and event.reason == "confirmed"):
                pairs = pairs[:1]
            elif isinstance(event, PhaseChanged):
                return
            elif isinstance(event, Trade) and event.kind != "at_last":
                assert all(low <= event.price <= high for low, high in filter(None, pairs))
                self.seen["within collars"] += 1
