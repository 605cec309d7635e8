"""What an alert rests on. It is stored as JSON, so a new field needs a default."""

from datetime import datetime
from typing import Final, Literal, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from msgspec import Struct

from exchange.posttrade.models import AlertPattern
from exchange.rulebook import times
from exchange.rulebook.vocabulary import Account, Side
from exchange.trading.account_types import ACCOUNTS

MAX_LINES: Final = 100
MAX_OCCURRENCES: Final = 50

ACTS: Final = {"entered": _("Entered"), "traded": _("Traded"), "cancelled": _("Cancelled")}


class Line(Struct, frozen=True):
    """One thing that happened to one of the member's orders."""

    at_ms: int
    act: Literal["entered", "traded", "cancelled"]
    side: Side
    qty: int
    price: int | None
    order: int
    account: Account
    client_code: int | None
    trade: int | None = None

    @property
    def at(self) -> datetime:
        return times.to_datetime(self.at_ms)

    @property
    def act_title(self) -> StrOrPromise:
        return ACTS[self.act]

    @property
    def account_title(self) -> StrOrPromise:
        return ACCOUNTS[self.account]


class Occurrence(Struct, frozen=True):
    at_ms: int
    summary: str
    lines: list[Line] = []

    @property
    def at(self) -> datetime:
        return times.to_datetime(self.at_ms)


class Sighting(NamedTuple):
    pattern: AlertPattern
    member: str
    symbol: str
    occurrence: Occurrence
