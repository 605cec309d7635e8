"""A class's parameters, resolved for one day. They reach the engine inside commands.

The structs have the shape of the TOML files and check themselves as they are built. They are
stored in the journal by field name, so a new field needs a default.
"""

from collections.abc import Sequence
from datetime import date, time
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from exchange.rulebook import money
from exchange.rulebook.vocabulary import (
    Auction,
    BreachMethod,
    Condition,
    Kind,
    OrderType,
    Phase,
    SuspensionEntry,
    System,
    Validity,
)

Seconds = Annotated[int, Meta(ge=0, le=86_400)]
Count = Annotated[int, Meta(ge=0, le=1_000_000)]


class Step(Struct, frozen=True, forbid_unknown_fields=True):
    """A figure that holds from one price, or par value, up to the next step's."""

    start: Decimal = field(name="from")
    value: Decimal

    def __post_init__(self) -> None:
        money.parse(self.start)
        _check_positive(self.value)


class Width(Struct, frozen=True, forbid_unknown_fields=True):
    """How far a bound lies from a reference price of `start` or more: a percentage or points."""

    start: Decimal = field(name="from")
    percent: Decimal | None = None
    points: Decimal | None = None

    def __post_init__(self) -> None:
        money.parse(self.start)
        given = [figure for figure in (self.percent, self.points) if figure is not None]
        if len(given) != 1:
            raise ValueError("give either percent or points")
        _check_positive(given[0])


ByPar = Decimal | tuple[Step, ...]
"""One figure, or steps by par value. No steps means no figure."""
PriceBounds = Literal["static_collars"] | tuple[Width, ...]


def _check_positive(figure: Decimal) -> None:
    if not money.parse(figure):
        raise ValueError("a figure must be above zero")


def _check_figure(value: object) -> None:
    """Check that a figure is exact and that a table's rows rise. Other values pass."""
    if isinstance(value, Decimal):
        money.parse(value)
    elif isinstance(value, dict):
        for figure in value.values():
            _check_figure(figure)
    elif isinstance(value, tuple):
        starts = [row.start for row in value if isinstance(row, Step | Width)]
        if any(low >= high for low, high in pairwise(starts)):
            raise ValueError("rows must be in rising order of `from`")


class Volume(Struct, frozen=True, forbid_unknown_fields=True):
    """The larger of a share of the issue and a fixed number. With neither, there is no bound."""

    percent_of_issue: Decimal | None = None
    fixed: ByPar = ()

    def __post_init__(self) -> None:
        if self.percent_of_issue is not None:
            _check_positive(self.percent_of_issue)
        _check_figure(self.fixed)


class Slot(Struct, frozen=True, forbid_unknown_fields=True):
    """A phase, its earliest start, and the auction that is held as it starts."""

    at: time
    phase: Phase
    auction: Auction | None = None


class Permit(Struct, frozen=True, forbid_unknown_fields=True):
    """A row of a combination table: each type, with each validity and any of the conditions."""

    types: tuple[OrderType, ...]
    validities: tuple[Validity, ...]
    conditions: tuple[Condition, ...] = ()


class Rules(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """Everything that decides how a class trades. `descriptions.TITLES` names each parameter."""

    key: str
    title: str
    market: str
    kind: Kind
    system: System = "continuous"
    ends: Literal["never", "after_first_day", "after_first_close"] = "never"
    successor: str = ""
    """The class that an instrument passes to by itself when this one `ends`."""

    schedule: tuple[Slot, ...]
    auction_weekday: Annotated[int, Meta(ge=0, le=5)] = 0
    """With 1 (Monday) to 5, `schedule` holds once a week and `idle_schedule` on other days."""
    idle_schedule: tuple[Slot, ...] = ()
    random_opening_seconds: Annotated[int, Meta(ge=0, le=600)] = 0
    uncrossing: Literal["auction", "in_time_order"] = "auction"

    trading_unit: Annotated[int, Meta(ge=1, le=1_000_000)] = 1
    tick_band: Annotated[int, Meta(ge=0, le=6)] = 0
    """A liquidity band that holds for the whole class, or 0 for each instrument's own."""
    ticks: tuple[Step, ...] = ()
    """Ticks by price. The loader fills in the liquidity band's where a class has none."""
    ticks_by_par: tuple[Step, ...] = ()

    static_collars: tuple[Width, ...]
    dynamic_collars: tuple[Width, ...] = ()
    expansion_factor: Decimal = Decimal(1)
    on_static_breach: Literal["halt_and_hold", "halt_and_keep"] = "halt_and_hold"
    on_dynamic_breach: BreachMethod = "halt_and_keep"
    hold_seconds: Seconds = 0
    halting: Literal["timed", "until_next_auction", "two_stage", "pause"]
    halting_seconds: Seconds = 0
    opening_shift: Decimal = Decimal(0)
    intraday_shift: Decimal = Decimal(0)
    max_net_shifts: Count = 0
    refusals_to_halt: Count = 0

    confirm_price_outside: PriceBounds = ()
    confirm_value_above: ByPar = ()
    confirm_volume_above: Volume = Volume()
    refuse_price_outside: PriceBounds = ()
    refuse_value_above: ByPar = ()
    refuse_volume_above: Volume = Volume()
    min_nominal: dict[str, Decimal] = {}
    """Like the other minimums, by currency; "other" stands for any that is not named."""
    min_iceberg_value: dict[str, Decimal] = {}
    min_display_units: Count = 0
    min_cross_value: dict[str, Decimal] = {}

    call_orders: tuple[Permit, ...]
    continuous_orders: tuple[Permit, ...] = ()
    at_last_orders: tuple[Permit, ...] = ()
    max_validity_days: Annotated[int, Meta(ge=0, le=3_660)] = 0
    modification: Literal["any_terms", "same_kind", "none"]
    unpriced_remainder: Literal["rests", "lapses"] = "rests"
    stops_wait_for_continuous: bool = False
    tov_shows_hidden: bool = False
    cross_phases: tuple[Literal["continuous", "trading_at_last"], ...] = ()
    cross_within: Literal["collars", "price_limits"] = "collars"
    suspension_cancels_orders: bool = False
    suspension_entry: SuspensionEntry = "open"

    citations: dict[str, str] = {}
    """The paragraph behind each refusal, by message key."""

    def __post_init__(self) -> None:
        for name in self.__struct_fields__:
            try:
                _check_figure(getattr(self, name))
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from None
        _check_schedule("schedule", self.schedule)
        if self.auction_weekday:
            _check_schedule("idle_schedule", self.idle_schedule)
        if self.expansion_factor < 1:
            raise ValueError("expansion_factor: must be 1 or more")
        if max(self.opening_shift, self.intraday_shift) > 1:
            raise ValueError("a reference shift is a share of the collar's width, from 0 to 1")
        if (self.ends == "never") == bool(self.successor):
            raise ValueError("a class has a successor if, and only if, it ends")
        for row in (*self.call_orders, *self.continuous_orders, *self.at_last_orders):
            splits = self.uncrossing == "auction" or "display" in row.conditions
            if splits and "all_or_none" in row.conditions:
                raise ValueError("an auction or a disclosed size would split an all-or-none order")
        if any(money.parse(step.start) % money.parse(step.value) for step in self.ticks):
            raise ValueError("ticks: each step must start at a multiple of its tick")


class Period(Struct, frozen=True):
    """An instrument's rules from `start` until the next period of its timeline."""

    start: date
    rules: Rules
    successors: tuple[Rules, ...] = ()
    """For a debut class, the classes that follow it in turn as each one ends."""


Timeline = tuple[Period, ...]


def _check_schedule(name: str, slots: Sequence[Slot]) -> None:
    if len(slots) < 2 or slots[-1].phase != "closed" or slots[-1].auction:
        raise ValueError(f"{name}: must open, and end with the phase closed")
    if any(slot.at.tzinfo or slot.at == time.min for slot in slots):
        raise ValueError(f"{name}: times are Warsaw's, after midnight and without an offset")
    if not slots[0].phase.endswith("_call") or slots[0].auction:
        raise ValueError(f"{name}: must start with a call")
    for before, after in pairwise(slots):
        if before.at >= after.at:
            raise ValueError(f"{name}: times must rise")
        if before.phase in ("closed", "halted", "suspended"):
            raise ValueError(f"{name}: {before.phase} cannot be scheduled during the day")
        if after.phase in ("continuous", "trading_at_last") and not after.auction:
            raise ValueError(f"{name}: {after.phase} must start with an auction")
        if after.auction and not before.phase.endswith("_call"):
            raise ValueError(f"{name}: an auction must follow a call")
