"""An instrument's life on a market. Each change reaches the engine through the outbox.

Prices and amounts are scaled integers. Every function raises Refusal on bad input.
"""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any, Final

from django.db import transaction
from django.utils.translation import gettext as _
from stdnum import isin as isins

from exchange import clock, rulebook
from exchange.accounts.models import Organisation, User
from exchange.engine import commands, messages
from exchange.engine.core import Engine
from exchange.engine.events import Rejected
from exchange.refusal import Refusal
from exchange.rulebook import money, times
from exchange.rulebook.loader import DEFAULT_BAND
from exchange.trading import outbox, rules
from exchange.trading.models import ClassChange, Decision, Instrument

SYMBOL: Final = re.compile(r"[A-Z0-9][A-Z0-9._-]{0,31}")
MAX_NAME: Final = 200
MAX_TRADING_UNIT: Final = 1_000_000
_CURRENCY: Final = re.compile(r"[A-Z]{3}")
_ALWAYS: Final = date(times.FIRST_YEAR, 1, 1)
_FACTS: Final = frozenset(
    {"issued", "par", "first_day", "last_day", "trading_unit", "obligatory_unit", "market_makers"}
)


@transaction.atomic
def list_instrument(
    *,
    symbol: str,
    isin: str,
    name: str,
    class_key: str,
    reference: int,
    currency: str = "PLN",
    band: int = DEFAULT_BAND,
    issued: int = 100_000_000,
    par: int | None = None,
    first_day: date | None = None,
    last_day: date | None = None,
    trading_unit: int | None = None,
    obligatory_unit: int | None = None,
    market_makers: Sequence[str] = (),
    issuer: Organisation | None = None,
    author: User | None = None,
    reason: str = "",
) -> Instrument:
    """Put an instrument on its class's market. It trades from `first_day`, or at once."""
    instrument = Instrument(
        symbol=symbol,
        isin=isin,
        name=name,
        issuer=issuer,
        class_key=class_key,
        currency=currency,
        reference=reference,
        issued=issued,
        par=par,
        first_day=first_day,
        last_day=last_day,
        trading_unit=trading_unit,
        obligatory_unit=obligatory_unit,
        market_makers=list(market_makers),
    )
    intake = Intake()
    intake.add(instrument, band)
    intake.list_all(author, reason)
    return instrument


class Intake:
    """Lists many instruments in a few queries. It holds the outbox, so use it in a transaction."""

    def __init__(self) -> None:
        rules.send_calendar()
        self._rulebook = rules.current()
        self._symbols = set(Instrument.objects.values_list("symbol", flat=True))
        self._places = set(Instrument.objects.listed().values_list("isin", "market"))
        self._added: list[tuple[Instrument, int, rulebook.Timeline]] = []

    def add(self, instrument: Instrument, band: int = DEFAULT_BAND) -> None:
        """Check an unsaved instrument, and give it its class's market."""
        try:
            assignment = rulebook.Assignment(_ALWAYS, instrument.class_key, band)
            timeline = self._rulebook.timeline([assignment])
        except rulebook.RulebookError as error:
            raise rules.invalid_rules(error) from None
        instrument.market = timeline[0].rules.market
        instrument.timeline_digest = rules.digest(timeline)
        _check_names(instrument)
        _check_facts(instrument, timeline)
        names = {"symbol": instrument.symbol, "isin": instrument.isin}
        if instrument.symbol in self._symbols:
            raise Refusal("duplicate_symbol", _("The symbol %(symbol)s is taken.") % names)
        if (instrument.isin, instrument.market) in self._places:
            raise Refusal("duplicate_isin", _("%(isin)s is already listed on this market.") % names)
        self._symbols.add(instrument.symbol)
        self._places.add((instrument.isin, instrument.market))
        self._added.append((instrument, band, timeline))

    def list_all(self, author: User | None = None, reason: str = "") -> None:
        added, self._added = self._added, []
        Instrument.objects.bulk_create(instrument for instrument, _band, _timeline in added)
        ClassChange.objects.bulk_create(
            ClassChange(instrument=each, start=_ALWAYS, class_key=each.class_key, band=band)
            for each, band, _timeline in added
        )
        listings = [
            commands.ListInstrument(each.listing(), each.reference, timeline)
            for each, _band, timeline in added
        ]
        outbox.decide_all(listings, author, reason)


@transaction.atomic
def update_listing(
    instrument: Instrument, *, author: User | None = None, reason: str = "", **facts: Any
) -> Decision:
    """Change facts from now, such as `issued` when a new series joins the ISIN."""
    if not facts.keys() <= _FACTS:
        raise TypeError(f"Only these can change: {', '.join(sorted(_FACTS))}.")
    _lock(instrument)
    for name, value in facts.items():
        setattr(instrument, name, value)
    _check_facts(instrument, rules.current().timeline(instrument.history()))
    instrument.save(update_fields=list(facts))
    return outbox.decide(commands.UpdateListing(instrument.listing()), author, reason)


@transaction.atomic
def reclassify(
    instrument: Instrument,
    start: date,
    *,
    class_key: str = "",
    band: int | None = None,
    source: str,
    author: User | None = None,
) -> ClassChange:
    """Change the class (and with it the trading system) or the band. The engine awaits `start`."""
    _lock(instrument)
    check_reclassification(instrument, class_key, band)
    change = instrument.class_changes.create(
        start=start, class_key=class_key, band=band, source=source
    )
    rules.send_timelines([instrument], author, source)
    return change


def check_reclassification(instrument: Instrument, class_key: str, band: int | None) -> None:
    old = instrument.trading_class
    try:
        new = rules.current().rules(
            class_key or old.key, clock.today(), DEFAULT_BAND if band is None else band
        )
    except rulebook.RulebookError as error:
        raise rules.invalid_rules(error) from None
    if (new.market, new.kind) != (old.market, old.kind):
        raise Refusal(
            "wrong_class", _("The new class must be for the same market and kind of instrument.")
        )


@transaction.atomic
def suspend(
    instrument: Instrument,
    *,
    reason: str,
    cancel_orders: bool | None = None,
    author: User | None = None,
) -> Decision:
    """The Board's suspension: from now until `resume`. The chair cannot end it."""
    _lock(instrument)
    instrument.suspended_by_board = True
    instrument.save(update_fields=["suspended_by_board"])
    return outbox.decide(commands.Suspend(instrument.symbol, cancel_orders), author, reason)


@transaction.atomic
def resume(instrument: Instrument, *, reason: str, author: User | None = None) -> Decision:
    """End the Board's suspension. If its auction is outside the collars, the chair takes over."""
    _lock(instrument)
    instrument.suspended_by_board = False
    instrument.save(update_fields=["suspended_by_board"])
    return outbox.decide(commands.Resume(instrument.symbol), author, reason)


@transaction.atomic
def exclude(instrument: Instrument, *, reason: str, author: User | None = None) -> Decision:
    """End trading for good, and remove the orders. The symbol stays taken, and the ISIN is free."""
    _lock(instrument)
    instrument.excluded_on = clock.today()
    instrument.save(update_fields=["excluded_on"])
    return outbox.decide(commands.Delist(instrument.symbol), author, reason)


def _lock(instrument: Instrument) -> None:
    outbox.locked()
    instrument.refresh_from_db()
    if instrument.excluded_on:
        raise Refusal("excluded", _("%(symbol)s is no longer listed.") % {"symbol": instrument})


def _check_names(instrument: Instrument) -> None:
    names = {"isin": instrument.isin, "most": MAX_NAME}
    if not SYMBOL.fullmatch(instrument.symbol):
        raise _invalid(_("A symbol is 1 to 32 capital letters, digits, dots and dashes."))
    if not isins.is_valid(instrument.isin) or isins.compact(instrument.isin) != instrument.isin:
        raise _invalid(_("%(isin)s is not a valid ISIN.") % names)
    if not (0 < len(instrument.name) <= MAX_NAME and instrument.name.isprintable()):
        raise _invalid(_("A name is 1 to %(most)s printable characters.") % names)
    if not _CURRENCY.fullmatch(instrument.currency):
        raise _invalid(_("A currency is three capital letters, such as PLN."))


def _check_facts(instrument: Instrument, timeline: rulebook.Timeline) -> None:
    """Refuse what the engine would, by trying it on an empty one."""
    if not 0 < instrument.reference <= money.MAX_PRICE:
        most = money.to_text(money.MAX_PRICE)
        raise _invalid(_("A reference price is above 0 and up to %(most)s.") % {"most": most})
    if not 0 < instrument.issued <= money.MAX_ISSUED:
        raise _invalid(_("An issue size is from 1 to %(most)s.") % {"most": money.MAX_ISSUED})
    if (instrument.trading_unit or 0) > MAX_TRADING_UNIT:
        raise _invalid(_("A trading unit is from 1 to %(most)s.") % {"most": MAX_TRADING_UNIT})
    first, last = instrument.first_day, instrument.last_day
    if first and last and last < first:
        raise _invalid(_("The last trading day is before the first."))
    engine = Engine()
    engine.apply(commands.Clock(clock.now_ms()))
    listing = commands.ListInstrument(instrument.listing(), instrument.reference, timeline)
    for event in engine.apply(listing):
        if isinstance(event, Rejected):
            raise Refusal(event.reason, messages.render(event, _), event.rule)


def _invalid(message: str) -> Refusal:
    return Refusal("invalid", message)
