"""What an application is for: a purpose, a market and a kind of instrument."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Final

from django.conf import settings
from django.db.models import TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import rulebook
from exchange.accounts.models import Organisation
from exchange.board.models import Case
from exchange.refusal import Refusal

Answers = Mapping[str, Any]

REGULATED: Final = "main"
BONDSPOT: Final = "bondspot"


class Purpose(TextChoices):
    BOTH = "both", _("Admission and introduction")
    ADMISSION = "admission", _("Admission")
    INTRODUCTION = "introduction", _("Introduction")


class Kind(TextChoices):
    SHARES = "shares", _("Shares")
    RIGHTS_TO_SHARES = "rights_to_shares", _("Rights to shares")
    PRE_EMPTIVE_RIGHTS = "pre_emptive_rights", _("Pre-emptive rights")
    CORPORATE_DEBT = "corporate_debt", _("Corporate and municipal debt")
    TREASURY_DEBT = "treasury_debt", _("Treasury bonds")
    CERTIFICATES = "certificates", _("Investment certificates")
    ETF = "etf", _("ETFs")
    ETC_ETN = "etc_etn", _("ETCs and ETNs")
    STRUCTURED = "structured", _("Structured products")


EQUITY: Final = (Kind.SHARES, Kind.RIGHTS_TO_SHARES)
DEBT: Final = (Kind.CORPORATE_DEBT, Kind.TREASURY_DEBT)

_NOUNS: Final = {
    Kind.SHARES: _("shares"),
    Kind.RIGHTS_TO_SHARES: _("rights to shares"),
    Kind.PRE_EMPTIVE_RIGHTS: _("pre-emptive rights"),
    Kind.CORPORATE_DEBT: _("debt instruments"),
    Kind.TREASURY_DEBT: _("Treasury bonds"),
    Kind.CERTIFICATES: _("investment certificates"),
    Kind.ETF: _("ETF units"),
    Kind.ETC_ETN: _("ETCs or ETNs"),
    Kind.STRUCTURED: _("structured products"),
}

KINDS_BY_MARKET: Final[Mapping[str, tuple[Kind, ...]]] = {
    REGULATED: tuple(Kind),
    "newconnect": (*EQUITY, Kind.PRE_EMPTIVE_RIGHTS),
    "catalyst": DEBT,
    "globalconnect": (Kind.SHARES, Kind.ETF),
    BONDSPOT: (Kind.TREASURY_DEBT,),
}


@dataclass(frozen=True)
class Scope:
    purpose: Purpose
    market: str
    kind: Kind

    @classmethod
    def of(cls, answers: Answers) -> "Scope":
        return cls(Purpose(answers["purpose"]), answers["market"], Kind(answers["kind"]))

    @classmethod
    def if_chosen(cls, answers: Answers) -> "Scope | None":
        chosen = all(answers.get(key) for key in ("purpose", "market", "kind"))
        return cls.of(answers) if chosen else None

    @property
    def admits(self) -> bool:
        return self.purpose != Purpose.INTRODUCTION

    @property
    def introduces(self) -> bool:
        return self.purpose != Purpose.ADMISSION

    @property
    def regulated(self) -> bool:
        return self.market == REGULATED

    @property
    def noun(self) -> str:
        """The kind as it reads in a sentence."""
        return str(_NOUNS[self.kind])

    @property
    def class_kind(self) -> str:
        """The kind as the rulebook's classes name it."""
        return "debt" if self.kind in DEBT else self.kind.value

    @property
    def market_title(self) -> str:
        return market_title(self.market)


def market_title(market: str) -> str:
    return gettext(rulebook.load().markets[market].title)


def market_choices() -> list[tuple[str, str]]:
    return [(market, market_title(market)) for market in KINDS_BY_MARKET]


def issuer_of(case: Case) -> Organisation:
    assert case.organisation is not None
    return case.organisation


def is_state_treasury(issuer: Organisation) -> bool:
    return issuer.lei == settings.STATE_TREASURY_LEI


def check_applicant(scope: Scope, issuer: Organisation) -> None:
    """Refuse an application that this market does not take, or not from this issuer."""
    treasury = is_state_treasury(issuer)
    if scope.market == BONDSPOT and not treasury:
        message = _("Only the State Treasury may apply to BondSpot.")
        raise Refusal("treasury_only", message, "BondSpot Rules § 1(3)", field="market")
    if scope.kind not in KINDS_BY_MARKET[scope.market]:
        taken = ", ".join(str(kind.label) for kind in KINDS_BY_MARKET[scope.market])
        about = {"market": scope.market_title, "kinds": taken}
        raise Refusal("wrong_kind", _("%(market)s takes only: %(kinds)s.") % about, field="kind")
    if scope.kind == Kind.TREASURY_DEBT and not treasury:
        message = _("Only the State Treasury applies for Treasury bonds.")
        raise Refusal("treasury_only", message, "Detailed Rules I § 27(1)", field="kind")
    if scope.kind != Kind.TREASURY_DEBT and treasury:
        message = _("The State Treasury applies for Treasury bonds only.")
        raise Refusal("wrong_kind", message, "Detailed Rules I § 22(1)", field="kind")
    if scope.admits and not scope.regulated:
        message = _("Admission is a step of the regulated market. On %s, apply for introduction.")
        raise Refusal("no_admission_step", message % scope.market_title, field="purpose")
