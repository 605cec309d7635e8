"""Each market's conditions for special trades, as `conditions.toml` gives them."""

from datetime import date, time
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Literal

import msgspec
from django.utils.translation import gettext as _
from msgspec import Struct

from exchange import clock
from exchange.engine import terms
from exchange.refusal import Refusal
from exchange.rulebook import Rules, money
from exchange.trading import rules
from exchange.trading.models import Instrument

ByCurrency = dict[str, Decimal]


class Band(Struct, frozen=True, forbid_unknown_fields=True):
    around: Literal["last", "average", "reference"]
    percent: Decimal = Decimal(0)
    points: Decimal = Decimal(0)

    def for_engine(self, rule: str) -> terms.Band:
        return terms.Band(self.around, money.parse(self.percent), money.parse(self.points), rule)

    def __str__(self) -> str:
        width = f"{self.percent}%" if self.percent else _("%s points") % self.points
        return {
            "last": _("%s from the last price"),
            "average": _("%s from the day's average price"),
            "reference": _("%s from the reference price"),
        }[self.around] % width


class Window(Struct, frozen=True, forbid_unknown_fields=True):
    opens: time
    closes: time
    bands: tuple[Band, ...] = ()
    same_day: bool = True
    """Whether a trade made in it can settle on its own day."""


class General(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    step: Decimal | None = None
    """Of prices. Without one, the order book's tick holds."""
    step_rule: str
    order_minutes: int | None = None
    settle_within_days: int = 0
    settle_within_sessions: int = 0
    settlement_rule: str
    session_rule: str
    interest_rule: str = ""
    market_maker_rule: str = ""
    indication_rule: str = ""
    biso_rule: str = ""
    correction_rule: str = ""
    board_allows_late_correction: bool = False
    offer_rules: dict[str, str] = {}
    offers_in_business_days: bool = False
    consent_rule: str = ""
    sets_reference: bool = False


class Conditions(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    since: date
    markets: tuple[str, ...]
    kinds: tuple[str, ...]
    title: str
    minimum: ByCurrency
    liquid_minimums: dict[str, ByCurrency] = {}
    """By group, for an instrument with a liquid market and no figure of its own."""
    by_nominal: bool = False
    minimum_rule: str
    hours_rule: str
    price_rule: str
    windows: tuple[Window, ...]
    general_key: str = msgspec.field(name="general")

    @property
    def general(self) -> General:
        return _book().general[self.general_key]


class _Book(Struct, frozen=True, forbid_unknown_fields=True):
    block: tuple[Conditions, ...]
    general: dict[str, General]
    biso: Window


@cache
def _book() -> _Book:
    return msgspec.toml.decode(Path(__file__).with_suffix(".toml").read_bytes(), type=_Book)


def in_force() -> list[Conditions]:
    rows = sorted(_book().block, key=lambda row: row.since)
    latest = {(row.markets, row.kinds): row for row in rows if row.since <= clock.today()}
    return [row for row in _book().block if row in latest.values()]


def of(instrument: Instrument) -> Conditions:
    """Raises Refusal if the instrument has no special trades."""
    kind = instrument.trading_class.kind
    for row in in_force():
        if instrument.market in row.markets and kind in row.kinds:
            return row
    raise not_offered(instrument)


def biso_hours() -> Window:
    return _book().biso


def class_rules(instrument: Instrument) -> Rules:
    return rules.current().rules(instrument.class_key, clock.today())


def not_offered(instrument: Instrument, rule: str | None = None) -> Refusal:
    message = _("The rules do not provide for this in %s.") % instrument
    return Refusal("not_offered", message, rule, field="instrument")
