"""What the chair sees: every instrument's live state, with those that need a decision first."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from http import HTTPStatus
from typing import Final, NamedTuple

from django.utils.translation import gettext as _
from msgspec import Struct, msgpack

from exchange import clock, rulebook
from exchange.engine.views import Oversight, Quote
from exchange.refusal import Refusal
from exchange.rulebook.vocabulary import Phase
from exchange.trading import market_state
from exchange.trading.desk import citations, wording
from exchange.trading.models import Instrument

_TONES: Final = {"halted": "bad", "suspended": "warn", "continuous": "good", "closed": ""}


class Glance(Struct, frozen=True, gc=False):
    """The part of a `Quote` that a list shows. Decoding every book would take most of a refresh."""

    symbol: str
    market: str
    currency: str
    par: int | None
    phase: Phase
    next_phase: Phase | None
    next_phase_ms: int | None
    last: int | None
    trades: int


class _GlancedViews(Struct, array_like=True, gc=False):
    sequence: int
    quote: Glance
    oversight: Oversight


_decode: Final = msgpack.Decoder(_GlancedViews).decode


class Badge(NamedTuple):
    """A phase as a page shows it."""

    phase: Phase
    instruments: int = 1

    @property
    def label(self) -> str:
        return wording.label(self.phase)

    @property
    def tone(self) -> str:
        return _TONES.get(self.phase, "info")


@dataclass(slots=True)
class Watched:
    """One instrument. Its words are worked out only for the rows that are shown."""

    name: str
    suspended_by_board: bool
    quote: Quote | Glance
    oversight: Oversight

    @property
    def symbol(self) -> str:
        return self.quote.symbol

    @property
    def needs_decision(self) -> bool:
        """Whether it stays interrupted until the chair acts."""
        return self.oversight.waits_for_chair and not self.suspended_by_board

    @property
    def urgency(self) -> tuple[bool, bool, bool, int, str]:
        """Sorts haltings that wait for the chair first, and the Board's suspensions last."""
        state = self.oversight
        rank = (state.cause is None, self.suspended_by_board or state.cause == "suspension")
        return (*rank, not self.needs_decision, state.since_ms or 0, self.symbol)

    @property
    def badge(self) -> Badge:
        return Badge(self.quote.phase)

    @property
    def market_title(self) -> str:
        return wording.market_title(self.quote.market)

    @property
    def unit(self) -> str:
        return wording.price_unit(self.quote.currency, self.quote.par)

    @property
    def cause(self) -> str:
        if self.suspended_by_board:
            return _("Suspended by the Board")
        if self.oversight.embargo is not None:
            return _("Suspended under the rules")
        if self.oversight.cause == "suspension":
            return _("Suspended by the chair")
        return str(wording.CAUSES.get(self.oversight.cause or "", ""))

    @property
    def citation(self) -> str:
        return "" if self.suspended_by_board else citations.for_interruption(self.oversight)

    @property
    def obstacle(self) -> str:
        return str(wording.CAUSES.get(self.oversight.obstacle or "", ""))

    @property
    def entry(self) -> str:
        return str(wording.ENTRY.get(self.oversight.suspension_entry or "", ""))

    @property
    def pending_auction(self) -> str:
        return wording.label(self.oversight.pending_auction or "")

    @property
    def next_phase(self) -> str:
        return wording.label(self.quote.next_phase or "")

    @property
    def next_phase_at(self) -> datetime | None:
        return _moment(self.quote.next_phase_ms)

    @property
    def since(self) -> datetime | None:
        return _moment(self.oversight.since_ms)

    @property
    def ends(self) -> datetime | None:
        return _moment(self.oversight.ends_ms)


@dataclass(slots=True)
class Inspected(Watched):
    """One instrument with its whole quote."""

    quote: Quote


class MarketSummary(NamedTuple):
    key: str
    title: str
    phases: list[Badge]
    trades: int
    next_change: datetime | None
    can_postpone: bool


def everything() -> list[Watched]:
    """Every listed instrument, most urgent first, in one query. Raises Refusal with no worker."""
    live = {each.quote.symbol: each for each in map(_decode, market_state.all_encoded())}
    listed = Instrument.objects.listed().values_list("symbol", "name", "suspended_by_board")
    watched = [
        Watched(name, by_board, live[symbol].quote, live[symbol].oversight)
        for symbol, name, by_board in listed
        if symbol in live
    ]
    return sorted(watched, key=lambda each: each.urgency)


def one(instrument: Instrument) -> Inspected:
    views = market_state.views(instrument.symbol)
    if views is None:
        message = _("%(symbol)s has not reached the matching worker yet. Try again shortly.")
        status = HTTPStatus.SERVICE_UNAVAILABLE
        raise Refusal("unavailable", message % {"symbol": instrument}, status=status)
    return Inspected(instrument.name, instrument.suspended_by_board, views.quote, views.oversight)


def interrupted(watched: Iterable[Watched]) -> list[Watched]:
    return [each for each in watched if each.oversight.cause]


def matching(
    watched: Iterable[Watched], search: str = "", market: str = "", phase: str = ""
) -> list[Watched]:
    text = search.casefold()
    return [
        each
        for each in watched
        if market in ("", each.quote.market)
        and phase in ("", each.quote.phase)
        and (text in each.symbol.casefold() or text in each.name.casefold())
    ]


def markets(watched: Sequence[Watched]) -> list[MarketSummary]:
    summaries = []
    for key in rulebook.load().markets:
        own = [each for each in watched if each.quote.market == key]
        phases = Counter(each.quote.phase for each in own)
        changes = [at_ms for each in own if (at_ms := each.quote.next_phase_ms)]
        summaries.append(
            MarketSummary(
                key,
                wording.market_title(key),
                [Badge(phase, count) for phase, count in phases.most_common()],
                sum(each.quote.trades for each in own),
                _moment(min(changes, default=None)),
                any("postpone" in each.oversight.actions for each in own),
            )
        )
    return summaries


def _moment(at_ms: int | None) -> datetime | None:
    return None if at_ms is None else clock.from_ms(at_ms)
