"""A market whose journal surveillance reads on demand."""

from exchange.engine.commands import Cancel
from exchange.engine.events import Rejected
from exchange.posttrade.models import Alert, OrderRatio
from exchange.posttrade.surveillance import watching
from tests.posttrade.market import Market
from tests.trading.rig import order


class Floor(Market):
    def place(self, who, side, qty, price, **terms):
        order_id = f"order-{next(self._ids)}"
        terms = {"account": "own", "confirm": True, **terms}
        self.send(order(order_id, side, qty, price, who * 2, **terms))
        return order_id

    def deal(self, buyer, seller, qty, price):
        """The buyer takes the seller's offer."""
        self.place(seller, "sell", qty, price)
        self.place(buyer, "buy", qty, price)

    def cancel(self, who, *ids):
        self.send(*(Cancel(who * 2, each) for each in ids))

    def send(self, *commands):
        for answer in self.rig.send(*commands):
            assert not any(isinstance(each, Rejected) for each in answer.events), answer

    def watch(self):
        self.settle()
        watching.catch_up()

    def alerts(self):
        self.watch()
        return [(each.pattern, each.member, each.occurrences) for each in Alert.objects.reverse()]

    def ratio(self, who):
        self.watch()
        return OrderRatio.objects.filter(member=who * 2).first()
