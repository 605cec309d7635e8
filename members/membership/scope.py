"""What a member may trade: on which markets, and which instruments for whose account."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Final, Self

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from exchange import rulebook
from exchange.board.questions import Fact, Finding
from exchange.trading.gate.permissions import Capacity, Scope

TYPES: Final[dict[str, tuple[StrOrPromise, tuple[str, ...]]]] = {
    "equity": (
        gettext_lazy("Shares and rights"),
        ("shares", "rights_to_shares", "pre_emptive_rights"),
    ),
    "debt": (gettext_lazy("Debt"), ("debt",)),
    "funds": (
        gettext_lazy("Certificates, ETFs, ETCs and ETNs"),
        ("certificates", "etf", "etc_etn"),
    ),
}
"""The types of instrument by which a scope is granted, each with its title and kinds."""


@dataclass(frozen=True)
class MemberScope:
    markets: frozenset[str] = frozenset()
    own: frozenset[str] = frozenset()
    """The `TYPES` for its own account."""
    client: frozenset[str] = frozenset()

    @classmethod
    def everything(cls) -> Self:
        return cls(frozenset(rulebook.load().markets), frozenset(TYPES), frozenset(TYPES))

    @classmethod
    def load(cls, given: Mapping[str, Any]) -> Self:
        """From what `dump` gave, or from the answers to `questions`."""
        return cls(*(frozenset(given[key] or ()) for key in ("markets", "own", "client")))

    def dump(self) -> dict[str, list[str]]:
        return {
            "markets": [key for key in rulebook.load().markets if key in self.markets],
            "own": [key for key in TYPES if key in self.own],
            "client": [key for key in TYPES if key in self.client],
        }

    def __bool__(self) -> bool:
        return bool(self.markets and (self.own or self.client))

    def __and__(self, other: Self) -> Self:
        both = type(self)(
            self.markets & other.markets, self.own & other.own, self.client & other.client
        )
        return both or type(self)()

    def within(self, other: Self) -> bool:
        return not self or self & other == self

    def for_own_account(self, market: str, kind: str | None) -> bool:
        kinds = _kinds(self.own)
        return market in self.markets and (kind in kinds if kind else bool(kinds))

    def for_the_gate(self) -> list[Scope]:
        markets = tuple(sorted(self.markets))
        sides: dict[Capacity, frozenset[str]] = {"own": self.own, "client": self.client}
        return [
            Scope(markets, _kinds(types), (capacity,))
            for capacity, types in sides.items()
            if markets and types
        ]

    @property
    def words(self) -> dict[str, str]:
        """Each part as people read it."""
        titles = _market_titles() | {key: title for key, (title, _kinds) in TYPES.items()}
        return {
            part: "; ".join(str(titles[key]) for key in keys) for part, keys in self.dump().items()
        }

    def __str__(self) -> str:
        if not self:
            return _("Nothing")
        if self == self.everything():
            return _("All markets and instruments, for its own account and for clients")
        words = self.words
        parts = [
            words["markets"],
            words["own"] and _("Own account: %s") % words["own"],
            words["client"] and _("Clients' account: %s") % words["client"],
        ]
        return ". ".join(filter(None, parts))


def questions(source: str, initial: MemberScope | None = None) -> Iterator[Fact]:
    start = (initial or MemberScope()).dump()
    types = {key: title for key, (title, _kinds) in TYPES.items()}
    for key, title, choices in (
        ("markets", _("Markets"), _market_titles()),
        ("own", _("For its own account"), types),
        ("client", _("For clients' account"), types),
    ):
        field = forms.MultipleChoiceField(
            choices=list(choices.items()),
            widget=forms.CheckboxSelectMultiple,
            required=key == "markets",
            initial=start[key],
        )
        yield Fact(key, title, field, source)


def not_empty(answers: Mapping[str, Any], source: str) -> Finding:
    title = _("The scope has a type of instrument, for either account")
    return Finding("scope", title, bool(answers["own"] or answers["client"]), source)


def _market_titles() -> dict[str, StrOrPromise]:
    return {key: _(market.title) for key, market in rulebook.load().markets.items()}


def _kinds(types: frozenset[str]) -> tuple[str, ...]:
    return tuple(kind for key in sorted(types) for kind in TYPES[key][1])
