"""What the gate is told. Like the engine's commands, these are journalled as tagged arrays.

A `client` is the short code of an electronic-access client, and a `trader` is a user's id.
"""

from typing import Final, Literal

from msgspec import Struct

from exchange.engine.state.venue import NEVER
from exchange.engine.terms import Origin
from exchange.rulebook.rules import Rules
from exchange.rulebook.vocabulary import Account

Capacity = Literal["own", "client"]
BarCause = Literal["suspended", "withdrawn", "exchange_stop", "kill_switch"]

CAPACITIES: Final[dict[Account, Capacity]] = {
    "client": "client",
    "matched_principal": "client",
    "own": "own",
    "market_maker": "own",
    "issuer_market_maker": "own",
}


class Scope(Struct, frozen=True, array_like=True):
    """Markets, kinds of instrument and capacities. An empty one of these means all of them."""

    markets: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    capacities: tuple[Capacity, ...] = ()

    def covers(self, rules: Rules, account: Account) -> bool:
        return (
            (not self.markets or rules.market in self.markets)
            and (not self.kinds or rules.kind in self.kinds)
            and (not self.capacities or CAPACITIES[account] in self.capacities)
        )


EVERYTHING: Final = Scope()


class _Permission(Struct, frozen=True, array_like=True):
    from_ms: int = 0
    until_ms: int = NEVER

    def holds_at(self, at_ms: int) -> bool:
        return self.from_ms <= at_ms < self.until_ms


class Admission(_Permission, frozen=True, tag="admission"):
    """What a member may trade. The latest to have begun counts. Without one, it is everything."""

    scopes: tuple[Scope, ...] = ()


class Appointment(_Permission, frozen=True, tag="appointment"):
    """The right to use a market maker's account type in one instrument."""

    symbol: str = ""
    account: Account = "market_maker"


class RegulationS(_Permission, frozen=True, tag="regulation_s"):
    """The right to trade the classes of Regulation S shares."""


class Entitlement(_Permission, frozen=True, tag="entitlement"):
    """A broker's right to act on BondSpot."""

    trader: str = ""


class ClientAccess(_Permission, frozen=True, tag="client_access"):
    """Direct or sponsored access. The member's own scope bounds it too."""

    client: str = ""
    sponsored: bool = False
    scope: Scope = EVERYTHING
    regulation_s: bool = False


class Bar(_Permission, frozen=True, tag="bar"):
    """Shuts out a member's orders in some scopes, or only one client's or one broker's."""

    cause: BarCause = "suspended"
    rule: str = ""
    scopes: tuple[Scope, ...] = (EVERYTHING,)
    client: str = ""
    trader: str = ""
    voids: bool = True
    """Whether it also removes the resting orders."""

    def hits(self, rules: Rules, origin: Origin) -> bool:
        return (
            self.client in ("", origin.client)
            and self.trader in ("", origin.trader)
            and any(scope.covers(rules, origin.account) for scope in self.scopes)
        )


class Limits(_Permission, frozen=True, tag="limits"):
    """The pre-trade limits of one client or one broker. Values are scaled amounts of PLN."""

    client: str = ""
    trader: str = ""
    order_qty: int | None = None
    order_value: int | None = None
    daily_value: int | None = None
    messages_a_second: int | None = None
    rates: dict[str, int] = {}
    """The scaled price in PLN of one unit of each other currency."""


Permission = Admission | Appointment | RegulationS | Entitlement | ClientAccess | Bar | Limits


class _Command(Struct, frozen=True, array_like=True, tag_field="op"):
    pass


class SetPermission(_Command, frozen=True, tag="permission"):
    """Put a permission in the place of the member's one with this key. None only removes that."""

    member: str
    key: str
    permission: Permission | None


class Disconnect(_Command, frozen=True, tag="disconnect"):
    """A connection that asked for it has ended, so its orders are cancelled."""

    member: str
    connection: str


GateCommand = SetPermission | Disconnect
