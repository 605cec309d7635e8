"""What importing a file would do. Planning writes nothing, so it is also the preview."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import Final, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange import clock
from exchange.rulebook import Rulebook, TradingClass, money
from exchange.rulebook.loader import DEFAULT_BAND
from exchange.tables import Hints, Problem, Row, TableError, fold, read_records
from exchange.tables.problems import abridge, refusal
from exchange.trading import rules
from exchange.trading.history import Day
from exchange.trading.importing.candidates import Candidate, read_candidate
from exchange.trading.importing.classes import find_class
from exchange.trading.importing.columns import COLUMNS, OTHER_SHEETS
from exchange.trading.importing.sessions import session_of
from exchange.trading.models import Instrument

MAX_INSTRUMENTS: Final = 2000

# Where one ISIN has several markets, the first of these keeps the plain symbol.
_SYMBOL_ENDINGS: Final = {
    "main": ".GPW",
    "newconnect": ".NC",
    "catalyst": ".CAT",
    "globalconnect": ".GC",
    "bondspot": ".BS",
}


@dataclass(frozen=True)
class Source:
    """A file, and what a person said about it."""

    name: str
    data: bytes
    hints: Hints = field(default_factory=Hints)
    default_class: str = ""
    """For the rows that name neither a class nor a market."""


class Status(StrEnum):
    NEW = "new"
    LISTED = "listed"
    EXCLUDED = "excluded"
    """Only the Board can bring back an instrument that it has excluded."""


@dataclass
class Item:
    instrument: Candidate
    row: Row
    status: Status = Status.NEW
    sessions: list[Day] = field(default_factory=list)


@dataclass
class Plan:
    items: list[Item]
    """In the file's order."""
    roundings: list[Problem]
    notices: list[Problem]

    @property
    def new(self) -> list[Item]:
        return [item for item in self.items if item.status is Status.NEW]

    @property
    def left_alone(self) -> list[Item]:
        return [item for item in self.items if item.status is not Status.NEW]


class _TooManyInstruments(Exception):
    """Stops the reader at once, where a row's error would let it go on."""


class _Reading(NamedTuple):
    row: Row
    candidate: Candidate

    @property
    def day(self) -> date:
        return self.row.get_day("day") or date.min


def make_plan(source: Source) -> Plan:
    """Raises TableError, with each problem's row, unless the whole file can be imported."""
    listings, notices = _read(source)
    problems: list[Problem] = []
    items = [_merge(readings, problems, notices) for readings in listings]
    _refuse(problems)
    place_among_listed(items)
    plan = Plan(items, roundings=[], notices=[])
    plan.roundings = abridge([each for item in plan.new if (each := _rounding(item))])
    bands = [each for item in plan.new if (each := _inferred_band(item))]
    plan.notices = abridge([*_assumptions(plan.new), *bands, *notices])
    return plan


def _read(source: Source) -> tuple[list[list[_Reading]], list[Problem]]:
    """The rows of each ISIN on each market, and the reader's notices."""
    book = rules.current()
    default_class = _default_class(book, source.default_class)
    listings: dict[tuple[str, str], list[_Reading]] = defaultdict(list)

    def collect(row: Row) -> None:
        candidate = read_candidate(row, book, default_class)
        listings[candidate.isin, candidate.trading_class.market].append(_Reading(row, candidate))
        if len(listings) > MAX_INSTRUMENTS:
            raise _TooManyInstruments

    try:
        table = read_records(source.data, COLUMNS, collect, hints=source.hints, ignore=OTHER_SHEETS)
    except _TooManyInstruments:
        message = _("The file has more than %(limit)d instruments. Split it.")
        raise refusal(message % {"limit": MAX_INSTRUMENTS}) from None
    return list(listings.values()), table.notices


def _default_class(book: Rulebook, name: str) -> TradingClass | None:
    try:
        return find_class(book, name) if name else None
    except ValueError as error:
        raise refusal(str(error)) from None


def _merge(readings: list[_Reading], problems: list[Problem], notices: list[Problem]) -> Item:
    """One instrument's rows. Each day adds to its history, and the last gives its terms."""
    by_day: dict[date, _Reading] = {}
    for reading in readings:
        first = by_day.setdefault(reading.day, reading)
        values = {"isin": first.candidate.isin, "row": first.row.place().row}
        if first.candidate != reading.candidate:
            message = _("%(isin)s is also in row %(row)d, with other terms. Keep one of the rows.")
            problems.append(Problem(message % values, reading.row.place("isin")))
        elif first is not reading:
            message = _("%(isin)s repeats row %(row)d, and counts once.")
            notices.append(Problem(message % values, reading.row.place()))
    row, candidate = by_day[max(by_day)]
    sessions = (session_of(each.row, candidate.symbol, candidate.par) for each in by_day.values())
    return Item(candidate, row, sessions=[session for session in sessions if session])


def place_among_listed(items: list[Item]) -> None:
    """Mark what the exchange has by now, and give the rest free symbols, or raise TableError."""
    problems = []
    isins_by_symbol: dict[str, str] = {}
    known: dict[tuple[str, str], tuple[str, Status]] = {}
    for symbol, isin, market, excluded_on in Instrument.objects.values_list(
        "symbol", "isin", "market", "excluded_on"
    ):
        isins_by_symbol[symbol] = isin
        if not excluded_on or (isin, market) not in known:
            known[isin, market] = symbol, Status.EXCLUDED if excluded_on else Status.LISTED

    markets = list(_SYMBOL_ENDINGS)
    for item in sorted(items, key=lambda item: markets.index(item.instrument.trading_class.market)):
        symbol, isin = item.instrument.symbol, item.instrument.isin
        market = item.instrument.trading_class.market
        if (isin, market) in known:
            symbol, item.status = known[isin, market]
        else:
            if isins_by_symbol.get(symbol) == isin:
                symbol += _SYMBOL_ENDINGS[market]
            if symbol in isins_by_symbol:
                problems.append(_symbol_taken(item.row, symbol, isins_by_symbol[symbol]))
            isins_by_symbol.setdefault(symbol, isin)
        item.instrument = replace(item.instrument, symbol=symbol)
        item.sessions = [session._replace(symbol=symbol) for session in item.sessions]
    _refuse(problems)


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise TableError(*sorted(problems, key=lambda problem: problem.place))


def _symbol_taken(row: Row, symbol: str, owner: str) -> Problem:
    message = _("The symbol %(symbol)s belongs to %(isin)s. Give another in a column “Symbol”.")
    place = row.place("symbol" if row.text("symbol") else "name")
    return Problem(message % {"symbol": symbol, "isin": owner}, place)


def _rounding(item: Item) -> Problem | None:
    stated, used = item.row.number("reference"), money.to_decimal(item.instrument.reference)
    if stated == used:
        return None
    message = _("%(stated)s is not on the tick, so the reference price is %(used)s.")
    return Problem(message % {"stated": f"{stated:f}", "used": used}, item.row.place("reference"))


def _inferred_band(item: Item) -> Problem | None:
    instrument = item.instrument
    if instrument.band == DEFAULT_BAND or item.row.get_number("band"):
        return None
    message = _("%(symbol)s gets liquidity band %(band)d, the highest whose tick its price fits.")
    values = {"symbol": instrument.symbol, "band": instrument.band}
    return Problem(message % values, item.row.place("reference"))


def _assumptions(items: list[Item]) -> list[Problem]:
    today = clock.today()
    matured = sum((item.row.get_day("maturity") or today) < today for item in items)
    moved = sum(fold(item.row.text("market")) == "bsrr" for item in items)
    unsized = sum(item.instrument.issued is None for item in items)
    uncharted = sum(
        bool(item.row.get_day("day") and item.row.get_number("volume") and not item.sessions)
        for item in items
    )
    sentences = {
        ngettext(
            "%(count)d session is not charted: it is in the future, or its prices disagree.",
            "%(count)d sessions are not charted: they are in the future, or their prices disagree.",
            uncharted,
        ): uncharted,
        ngettext(
            "%(count)d bond is past maturity. It trades until the Board excludes it.",
            "%(count)d bonds are past maturity. They trade until the Board excludes them.",
            matured,
        ): matured,
        ngettext(
            "%(count)d bond from BondSpot's regulated market trades under the BondSpot Rules.",
            "%(count)d bonds from BondSpot's regulated market trade under the BondSpot Rules.",
            moved,
        ): moved,
        ngettext(
            "%(count)d instrument has no issue size. Its volume limits assume 100 million.",
            "%(count)d instruments have no issue size. Their volume limits assume 100 million.",
            unsized,
        ): unsized,
    }
    return [Problem(text % {"count": count}) for text, count in sentences.items() if count]
