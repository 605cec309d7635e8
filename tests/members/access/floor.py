"""Member firms whose orders go over the real REST API to the real worker, in this process."""

from itertools import count

from exchange import clock
from exchange.accounts.demo import fictional_lei
from exchange.accounts.roles import Role
from exchange.rulebook import money
from exchange.trading import clients, limits, participants
from tests import people

_ids = count(1)


class Desk:
    """One person at the API. An order is 10 DEMO at 60.00 unless it says otherwise."""

    def __init__(self, rig, user):
        self.rig, self.user, self.api = rig, user, people.api(user)

    def send(self, side="buy", qty=10, price="60.00", **terms):
        order = {"id": f"n{next(_ids)}", "symbol": "DEMO", "side": side, "qty": qty, **terms}
        return self.post("orders/", {**order, "price": price})

    def enter(self, *args, **terms):
        """The id of an order that must be accepted."""
        response = self.send(*args, **terms)
        assert response.status_code == 201, response.text
        return response.json()["id"]

    def cross(self, qty=1_000, **terms):
        order = {"id": f"n{next(_ids)}", "symbol": "DEMO", "qty": qty, "price": "60.00"}
        return self.post("crosses/", order | terms)

    def modify(self, order_id, **changes):
        return self.api.patch(f"/api/v1/orders/{order_id}/", changes)

    def cancel(self, order_id):
        return self.api.delete(f"/api/v1/orders/{order_id}/")

    def post(self, path, body=None):
        return self.api.post(f"/api/v1/{path}", body or {})

    def get(self, path):
        self.rig.turn()
        self.rig.project()
        return self.api.get(f"/api/v1/{path}")

    def results(self, path):
        return self.get(path).json()["results"]

    def live(self):
        return {order["id"] for order in self.results("orders/?status=open&status=held")}

    def removal(self, order_id):
        return self.get(f"orders/{order_id}/").json()["removal"]


class Firm:
    def __init__(self, rig, code, **admission):
        self.rig, self.organisation = rig, people.organisation()
        self.member = participants.admit(self.organisation, code, by=None, **admission)
        self.supervisor = self.desk(Role.SUPERVISING_BROKER)
        self.trader = self.desk(Role.TRADER)

    def desk(self, role=Role.TRADER, of=None):
        return Desk(self.rig, people.user(role, of=of or self.organisation))

    def give_access(self, code, **terms):
        name, lei = f"Client {code} of {self.member}", fictional_lei(f"C{code}")
        terms = {"first_day": clock.today(), "name": name, "lei": lei, **terms}
        return clients.open_access(self.member, code=code, by=None, **terms)

    def sponsor(self, code, **terms):
        """The desk of a new sponsored client's broker."""
        client = self.give_access(code, sponsored=True, **terms)
        desk = self.desk(Role.CLIENT_BROKER, of=client.organisation)
        desk.client = client
        return desk

    def limit(self, whose, rates=None, **figures):
        """Values are in PLN. What is not given is far away."""
        wide = {"order_qty": 10**9, "order_value": 10**9, "daily_value": 10**9}
        chosen = {**wide, "messages_a_second": 10_000, **figures}
        chosen |= {name: money.parse(chosen[name]) for name in ("order_value", "daily_value")}
        limits.set_limits(self.supervisor.user, whose, chosen, rates)


def refusal(response):
    """The reason and rule of a response that must be a refusal."""
    assert response.status_code >= 400, response.text
    return response.json()["reason"], response.json()["rule"]
