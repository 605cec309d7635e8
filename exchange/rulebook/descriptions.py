"""The rulebook's parameters and vocabulary in words, for pages and messages."""

from collections.abc import Callable
from decimal import Decimal
from typing import Final

from exchange.rulebook.rules import Permit, Slot, Step, Volume, Width
from exchange.rulebook.vocabulary import gettext_noop

Gettext = Callable[[str], str]

TITLES: Final = {
    "schedule": gettext_noop("Schedule"),
    "auction_weekday": gettext_noop("Day of the weekly auction (1 is Monday)"),
    "idle_schedule": gettext_noop("Schedule on days without an auction"),
    "random_opening_seconds": gettext_noop("Random delay of the opening, at most (seconds)"),
    "uncrossing": gettext_noop("Orders collected before trading are matched"),
    "trading_unit": gettext_noop("Trading unit"),
    "tick_band": gettext_noop("Liquidity band for ticks (0 is each instrument's own)"),
    "ticks": gettext_noop("Tick"),
    "ticks_by_par": gettext_noop("Tick, by par value"),
    "static_collars": gettext_noop("Static collars, by reference price"),
    "dynamic_collars": gettext_noop("Dynamic collars, by reference price"),
    "expansion_factor": gettext_noop("Expansion of dynamic collars in calls and haltings"),
    "on_static_breach": gettext_noop("On a breach of the static collars"),
    "on_dynamic_breach": gettext_noop("On a breach of the dynamic collars"),
    "hold_seconds": gettext_noop("Time to confirm a held remainder (seconds)"),
    "halting": gettext_noop("A halting lasts"),
    "halting_seconds": gettext_noop("Length of a halting (seconds)"),
    "opening_shift": gettext_noop("Reference shift in a halting at the opening"),
    "intraday_shift": gettext_noop("Reference shift in other haltings"),
    "max_net_shifts": gettext_noop("Net reference shifts in a day before the chair decides"),
    "refusals_to_halt": gettext_noop("Orders refused for their price before trading halts"),
    "confirm_price_outside": gettext_noop("Confirmation for a limit outside"),
    "confirm_value_above": gettext_noop("Confirmation for a value above (debt: by par value)"),
    "confirm_volume_above": gettext_noop("Confirmation for a volume above (debt: by par value)"),
    "refuse_price_outside": gettext_noop("Refusal of a limit outside"),
    "refuse_value_above": gettext_noop("Refusal of a value above"),
    "refuse_volume_above": gettext_noop("Refusal of a volume above"),
    "min_nominal": gettext_noop("Minimum nominal value of an order"),
    "min_iceberg_value": gettext_noop("Minimum value of an iceberg order"),
    "min_display_units": gettext_noop("Minimum disclosed size (trading units)"),
    "min_cross_value": gettext_noop("Minimum value of a cross order"),
    "call_orders": gettext_noop("Orders in calls and haltings"),
    "continuous_orders": gettext_noop("Orders in continuous trading"),
    "at_last_orders": gettext_noop("Orders in trading at last"),
    "max_validity_days": gettext_noop("Longest validity (days)"),
    "modification": gettext_noop("A modification may change"),
    "unpriced_remainder": gettext_noop("The remainder of an order without a limit"),
    "stops_wait_for_continuous": gettext_noop("Armed stops wait for continuous trading"),
    "tov_shows_hidden": gettext_noop("The published auction volume includes hidden volume"),
    "cross_phases": gettext_noop("Phases with cross orders"),
    "cross_within": gettext_noop("A cross order's price lies within"),
    "suspension_cancels_orders": gettext_noop("A suspension cancels orders"),
    "suspension_entry": gettext_noop("During a suspension"),
}
"""Every parameter that the Board can amend, in the order that a page lists them."""

LABELS: Final = {
    "buy": gettext_noop("buy"),
    "sell": gettext_noop("sell"),
    "limit": gettext_noop("limit"),
    "market": gettext_noop("market"),
    "market_to_limit": gettext_noop("market-to-limit"),
    "stop_limit": gettext_noop("stop limit"),
    "stop_loss": gettext_noop("stop loss"),
    "peg": gettext_noop("peg"),
    "day": gettext_noop("day"),
    "gtd": gettext_noop("good till date"),
    "gtc": gettext_noop("good till cancel"),
    "gtt": gettext_noop("good till time"),
    "vfa": gettext_noop("valid for auction"),
    "vfc": gettext_noop("valid for closing"),
    "fak": gettext_noop("fill-and-kill"),
    "fok": gettext_noop("fill-or-kill"),
    "min_qty": gettext_noop("minimum quantity"),
    "display": gettext_noop("disclosed size"),
    "all_or_none": gettext_noop("all-or-none"),
    "closed": gettext_noop("closed"),
    "opening_call": gettext_noop("opening call"),
    "continuous": gettext_noop("continuous trading"),
    "closing_call": gettext_noop("closing call"),
    "trading_at_last": gettext_noop("trading at last"),
    "halted": gettext_noop("halted"),
    "suspended": gettext_noop("suspended"),
    "market_maker_call": gettext_noop("market makers' phase"),
    "opening": gettext_noop("opening auction"),
    "closing": gettext_noop("closing auction"),
    "single_price": gettext_noop("single-price auction"),
    "auction": gettext_noop("in an auction"),
    "in_time_order": gettext_noop("one by one, in order of arrival"),
    "halt_and_hold": gettext_noop("trading halts and the remainder is held for confirmation"),
    "halt_and_keep": gettext_noop("trading halts and the remainder joins the book"),
    "hold_remainder": gettext_noop("trading goes on and the remainder is held for confirmation"),
    "timed": gettext_noop("a set time, then until the chair ends it"),
    "until_next_auction": gettext_noop("until the next auction, or until the chair ends it"),
    "two_stage": gettext_noop("a set time with a shifted reference, then until the chair ends it"),
    "pause": gettext_noop("a set time, without new orders"),
    "static_collars": gettext_noop("the static collars"),
    "collars": gettext_noop("the collars"),
    "price_limits": gettext_noop("the limits on order prices"),
    "any_terms": gettext_noop("any term but the side"),
    "same_kind": gettext_noop("sizes, prices and the date of a good-till-date order"),
    "none": gettext_noop("nothing"),
    "rests": gettext_noop("stays in the book"),
    "lapses": gettext_noop("lapses"),
    "open": gettext_noop("orders can be entered, modified and cancelled"),
    "cancel_only": gettext_noop("orders can only be cancelled"),
    "other": gettext_noop("other currencies"),
}


def label(word: str, gettext: Gettext = str) -> str:
    """A side, order type, validity, phase or policy in words."""
    return gettext(LABELS[word]) if word in LABELS else word


def describe(value: object, gettext: Gettext = str) -> list[str]:
    """A parameter's value in words, a line for each row."""
    match value:
        case bool():
            return [gettext("yes") if value else gettext("no")]
        case str():
            return [label(value, gettext)]
        case dict():
            return [f"{label(currency, gettext)}: {figure}" for currency, figure in value.items()]
        case Volume():
            return _volume(value, gettext)
        case (Step() | Width() as only,):
            return [_figure(only, gettext)]
        case tuple():
            return [_row(row, gettext) for row in value] or [gettext("none")]
        case _:
            return [str(value)]


def _row(row: object, gettext: Gettext) -> str:
    def words(items: tuple[str, ...]) -> str:
        return ", ".join(label(item, gettext) for item in items)

    match row:
        case Step() | Width():
            values = {"start": row.start, "figure": _figure(row, gettext)}
            return gettext("from %(start)s: %(figure)s") % values
        case Slot():
            return f"{row.at:%H:%M} {words(tuple(filter(None, (row.auction, row.phase))))}"
        case Permit():
            optional = f" (+ {words(row.conditions)})" if row.conditions else ""
            return f"{words(row.types)}: {words(row.validities)}{optional}"
        case _:
            return label(str(row), gettext)


def _figure(row: Step | Width, gettext: Gettext) -> str:
    if isinstance(row, Step):
        return str(row.value)
    if row.percent is not None:
        return f"±{row.percent}%"
    return gettext("±%(points)s in price") % {"points": row.points}


def _volume(volume: Volume, gettext: Gettext) -> list[str]:
    has_fixed = isinstance(volume.fixed, Decimal) or bool(volume.fixed)
    if volume.percent_of_issue is None:
        return describe(volume.fixed, gettext)
    share = gettext("%(percent)s of the issue") % {"percent": f"{volume.percent_of_issue}%"}
    if not has_fixed:
        return [share]
    return [gettext("the larger of:"), share, *describe(volume.fixed, gettext)]
