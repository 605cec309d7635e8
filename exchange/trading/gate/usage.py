"""What each client and broker has used of its pre-trade limits."""

from bisect import bisect_right
from typing import Final, NamedTuple

from msgspec import Struct

from exchange.engine.messages import RefusalError, refusal
from exchange.rulebook import money
from exchange.rulebook.times import SECOND_MS
from exchange.trading.gate.permissions import Limits

HOME_CURRENCY: Final = "PLN"

Party = tuple[str, str, str]
"""A member, and either a client or a trader. The other is empty."""


class Demand(NamedTuple):
    """What an order asks for. Values are scaled amounts of its own currency."""

    qty: int
    value: int
    added_value: int
    """The whole value of a new order, or the rise in a modified one's."""
    currency: str


class Usage(Struct, array_like=True):
    values: dict[str, int] = {}
    """The value of today's orders, by currency."""
    messages_ms: list[int] = []
    """When its latest messages came. Kept only while it has a limit on them."""

    def count_message(self, limits: Limits, now_ms: int) -> None:
        """At most so many in any one second. A message that this refuses does not count."""
        if limits.messages_a_second is None:
            return
        del self.messages_ms[: bisect_right(self.messages_ms, now_ms - SECOND_MS)]
        if len(self.messages_ms) >= limits.messages_a_second:
            raise _excess("message_rate_limit", limits, most=limits.messages_a_second)
        self.messages_ms.append(now_ms)

    def check(self, limits: Limits, demands: list[Demand]) -> None:
        for demand in demands:
            _check_order(limits, demand)
        added = sum(_in_pln(limits, each.added_value, each.currency) for each in demands)
        if limits.daily_value is not None and added:
            left = max(limits.daily_value - self.value_today(limits), 0)
            if added > left:
                figures = {"value": added, "left": left, "most": limits.daily_value}
                texts = {name: money.to_text(figure) for name, figure in figures.items()}
                raise _excess("daily_value_limit", limits, **texts)

    def charge(self, demand: Demand) -> None:
        self.values[demand.currency] = self.values.get(demand.currency, 0) + demand.added_value

    def value_today(self, limits: Limits) -> int:
        return sum(_in_pln(limits, value, currency) for currency, value in self.values.items())


def _check_order(limits: Limits, demand: Demand) -> None:
    if limits.order_qty is not None and demand.qty > limits.order_qty:
        raise _excess("order_size_limit", limits, qty=demand.qty, most=limits.order_qty)
    if limits.order_value is None and limits.daily_value is None:
        return
    if demand.currency != HOME_CURRENCY and demand.currency not in limits.rates:
        raise _excess("no_limit_rate", limits, currency=demand.currency)
    value = _in_pln(limits, demand.value, demand.currency)
    if limits.order_value is not None and value > limits.order_value:
        most = money.to_text(limits.order_value)
        raise _excess("order_value_limit", limits, value=money.to_text(value), most=most)


def _in_pln(limits: Limits, value: int, currency: str) -> int:
    """Rounded up. What was entered in a currency before it lost its rate counts one for one."""
    return -(-value * limits.rates.get(currency, money.SCALE) // money.SCALE)


def _excess(key: str, limits: Limits, **params: object) -> RefusalError:
    rule = "ATS Trading Rules § 20(2)" if limits.client else "Detailed Rules II § 7(2)(c)"
    return refusal(key, rule, **params)
