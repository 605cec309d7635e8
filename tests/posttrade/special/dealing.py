"""Special trades between two firms, over the REST API and through the real worker."""

from exchange.rulebook import money
from tests import people


def reason(response):
    """Why it was refused, or None."""
    return response.json()["reason"] if response.status_code >= 400 else None


def made(response):
    assert response.status_code in (200, 201), response.text
    return response.json()


def pages(desk):
    return people.signed_in(desk.user)


class Market:
    """A block is 2,000 DEMO at 60.00 from the seller to the buyer, unless it says otherwise."""

    def __init__(self, rig, seller, buyer, set_clock):
        self.rig, self.seller, self.buyer, self._set_clock = rig, seller, buyer, set_clock

    def at(self, moment):
        self._set_clock(moment if "T" in moment else f"2026-12-21T{moment}")
        self.catch_up()

    def catch_up(self):
        self.rig.turn()
        self.rig.project()

    def list(self, symbol, class_key, reference="100.00", **facts):
        """Debt has a par of 1,000 and has not traded. Anything else has."""
        is_debt = "debt" in class_key
        par = {"par": money.parse(1000)} if is_debt else {}
        instrument = self.rig.list(symbol, class_key, reference, **par, **facts)
        if not is_debt:
            self.trade(symbol, reference)
        return instrument

    def trade(self, symbol, price, qty=10):
        self.seller.trader.enter("sell", qty, price, symbol=symbol)
        self.buyer.trader.enter("buy", qty, price, symbol=symbol)

    def send(self, by=None, **terms):
        order = {"symbol": "DEMO", "side": "sell", "to": "BBB", "qty": 2000, "price": "60.00"}
        return (by or self.seller.trader).post("special-orders/", order | terms)

    def act(self, desk, step, order, **body):
        return desk.post(f"special-orders/{order['id']}/{step}/", body)

    def accept(self, order, **body):
        return self.act(self.buyer.trader, "accept", order, **body)

    def block(self, **terms):
        return made(self.accept(made(self.send(**terms))))

    def status(self, order):
        return self.seller.trader.get(f"special-orders/{order['id']}/").json()["status"]

    def indicate(self, by=None, **terms):
        indication = {"symbol": "DEMO", "side": "buy"} | terms
        return (by or self.buyer.trader).post("indications/", indication)

    def respond(self, indication, by=None, **terms):
        order = {"qty": 2000, "price": "60.00"} | terms
        return (by or self.seller.trader).post(f"indications/{indication['id']}/respond/", order)

    def special_trades(self):
        return self.seller.trader.results("special-trades/")
