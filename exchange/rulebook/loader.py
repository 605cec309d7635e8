"""Read the rulebook's TOML files, lay amendments over them, and resolve classes by date."""

import tomllib
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from importlib.resources import files
from typing import Any, Final, TypeVar

import msgspec
from msgspec import Struct

from exchange.rulebook.bounds import excesses
from exchange.rulebook.descriptions import TITLES
from exchange.rulebook.rules import Period, Rules, Step, Timeline
from exchange.rulebook.vocabulary import Kind, System

T = TypeVar("T")

DEFAULT_BAND: Final = 6
"""The band of an instrument that has none yet (Detailed Rules IV § 70(7))."""
_SECRET: Final = frozenset({"refusals_to_halt"})  # BondSpot Rules Annex 2 § 18(4)
_ABOUT_A_TABLE: Final = frozenset({"like", "source", "sources", "assumed"})


class RulebookError(ValueError):
    """The rulebook or an amendment is invalid, or a class does not exist."""


class Market(Struct, frozen=True, forbid_unknown_fields=True):
    key: str
    title: str
    rulebook: str


class TradingClass(Struct, frozen=True):
    key: str
    title: str
    market: str
    kind: Kind
    system: System
    debut: bool
    """Whether the class ends by itself."""


class Amendment(Struct, frozen=True, forbid_unknown_fields=True):
    """A new value for one parameter of one class. `value` is plain data, as in the TOML."""

    class_key: str
    parameter: str
    value: Any
    effective: date
    source: str


class Assignment(Struct, frozen=True):
    """An instrument's class and liquidity band from a date."""

    start: date
    class_key: str
    band: int = DEFAULT_BAND


class Parameter(Struct, frozen=True):
    """A parameter in force. `descriptions.describe` puts it into words."""

    name: str
    value: Any
    source: str
    assumed: bool = False
    since: date | None = None
    """The day its amendment took effect, if it was amended."""


class Rulebook:
    """Every market and class. Building one validates every version of every class."""

    def __init__(self, document: dict[str, Any], amendments: Iterable[Amendment] = ()) -> None:
        self.markets = {
            key: _convert({"key": key, **table}, Market, key)
            for key, table in document["market"].items()
        }
        self._bands = _liquidity_bands(document["liquidity_ticks"]["rows"])
        tables = document["template"] | document["class"]
        self._written = {key: _inherit(key, tables) for key in document["class"]}
        published = _convert(document.get("amendment", []), list[Amendment], "amendment")
        self._amendments = sorted([*published, *amendments], key=lambda each: each.effective)
        self._resolved: dict[tuple[str, int, int], Rules] = {}
        self.classes = {key: self._summarise(key) for key in self._written}
        for amendment in self._amendments:
            if amendment.parameter not in TITLES:
                raise RulebookError(f"{amendment.parameter!r} is not a parameter")
            if not amendment.source.strip():
                raise RulebookError(f"the amendment of {amendment.parameter} needs a source")
            self.rules(amendment.class_key, amendment.effective)

    def rules(self, class_key: str, day: date, band: int = DEFAULT_BAND) -> Rules:
        """A class's rules on a day, with the ticks of a liquidity band where they depend on it."""
        if band not in self._bands:
            raise RulebookError(f"a liquidity band is from 1 to {len(self._bands)}, not {band}")
        version = (class_key, len(self._amended(class_key, day)), band)
        if version not in self._resolved:
            values = {name: each.value for name, each in self._in_force(class_key, day).items()}
            rules = _convert({"key": class_key, **values}, Rules, class_key)
            for excess in excesses(rules):
                raise RulebookError(f"{class_key}: {excess}")
            if not rules.ticks and not rules.ticks_by_par:
                rules = msgspec.structs.replace(rules, ticks=self._bands[rules.tick_band or band])
            self._resolved[version] = rules
        return self._resolved[version]

    def parameters(self, class_key: str, day: date) -> list[Parameter]:
        """A class's public parameters on a day, typed as in `Rules`, each with its citation."""
        rules, in_force = self.rules(class_key, day), self._in_force(class_key, day)
        return [
            msgspec.structs.replace(in_force[name], value=getattr(rules, name))
            for name in TITLES
            if name in in_force and name not in _SECRET
        ]

    def timeline(self, history: Sequence[Assignment]) -> Timeline:
        """An instrument's rules over time, from its classes and bands and their amendments."""
        if not history:
            raise RulebookError("an instrument needs a class")
        history = sorted(history, key=lambda each: each.start)
        starts = {each.start for each in history}
        starts |= {each.effective for each in self._amendments if each.effective > history[0].start}
        periods: list[Period] = []
        for start in sorted(starts):
            assigned = [each for each in history if each.start <= start][-1]
            rules, *successors = self._succession(assigned.class_key, start, assigned.band)
            period = Period(start, rules, tuple(successors))
            if not periods or msgspec.structs.replace(periods[-1], start=start) != period:
                periods.append(period)
        return tuple(periods)

    def _succession(self, class_key: str, day: date, band: int) -> list[Rules]:
        chain = [self.rules(class_key, day, band)]
        while successor := chain[-1].successor:
            if any(rules.key == successor for rules in chain):
                raise RulebookError(f"{class_key}: its successors run in a circle")
            chain.append(self.rules(successor, day, band))
        return chain

    def _amended(self, class_key: str, day: date) -> list[Amendment]:
        return [a for a in self._amendments if a.class_key == class_key and a.effective <= day]

    def _in_force(self, class_key: str, day: date) -> dict[str, Parameter]:
        if class_key not in self._written:
            raise RulebookError(f"there is no class {class_key!r}")
        return self._written[class_key] | {
            each.parameter: Parameter(each.parameter, each.value, each.source, since=each.effective)
            for each in self._amended(class_key, day)
        }

    def _summarise(self, key: str) -> TradingClass:
        rules, *successors = self._succession(key, date.min, DEFAULT_BAND)
        if rules.market not in self.markets:
            raise RulebookError(f"{key}: there is no market {rules.market!r}")
        return TradingClass(
            key, rules.title, rules.market, rules.kind, rules.system, debut=bool(successors)
        )


def load(amendments: Iterable[Amendment] = ()) -> Rulebook:
    """The rulebook, with the Board's amendments on top. Raises RulebookError if one is invalid.

    Amendments of one day apply in the order given. Each changes its own class alone.
    """
    amendments = list(amendments)
    return Rulebook(read_document(), amendments) if amendments else _unamended()


@cache
def _unamended() -> Rulebook:
    return Rulebook(read_document())


@cache
def read_document() -> dict[str, Any]:
    """The packaged TOML files as one document. It is shared, so copy it before changing it."""
    document: dict[str, Any] = {}
    for path in sorted((files(__package__) / "data").iterdir(), key=lambda path: path.name):
        for section, content in tomllib.loads(path.read_text(encoding="utf-8")).items():
            if isinstance(content, list):
                document.setdefault(section, []).extend(content)
            else:
                document.setdefault(section, {}).update(content)
    return document


def _inherit(key: str, tables: dict[str, Any]) -> dict[str, Parameter]:
    """A class's parameters. One that no table cites by name takes the class's own `source`."""
    source = tables[key].get("source")
    if not source:
        raise RulebookError(f"{key}: a class needs a source")
    values: dict[str, Any] = {}
    sources: dict[str, str] = {}
    assumed: set[str] = set()
    for table in _ancestry(key, tables, ()):
        values |= {name: value for name, value in table.items() if name not in _ABOUT_A_TABLE}
        sources |= table.get("sources", {})
        assumed = assumed.difference(table).union(table.get("assumed", ()))
    return {
        name: Parameter(name, value, sources.get(name, source), name in assumed)
        for name, value in values.items()
    }


def _ancestry(key: str, tables: dict[str, Any], heirs: tuple[str, ...]) -> list[dict[str, Any]]:
    """The tables that `key` is `like`, in order, and then its own."""
    if key not in tables or key in heirs:
        raise RulebookError(f"{heirs[-1]}: cannot be like {key!r}")
    like = tables[key].get("like", [])
    parents = [like] if isinstance(like, str) else like
    inherited = [table for parent in parents for table in _ancestry(parent, tables, (*heirs, key))]
    return [*inherited, tables[key]]


def _liquidity_bands(rows: list[list[str]]) -> dict[int, tuple[Step, ...]]:
    return {
        band: _convert(
            [{"from": row[0], "value": row[band]} for row in rows], tuple[Step, ...], "ticks"
        )
        for band in range(1, len(rows[0]))
    }


def _convert(data: object, kind: type[T], where: str) -> T:
    try:
        return msgspec.convert(data, kind)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise RulebookError(f"{where}: {error}") from None
