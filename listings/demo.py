"""Listing cases at each stage for both demo issuers, and made-up exchange rates."""

from decimal import Decimal
from enum import IntEnum, auto
from string import ascii_uppercase
from typing import Any, Final, NamedTuple

from django.db import transaction

from exchange import clock
from exchange.accounts.demo import demo_user
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.models import Case, Proposal
from exchange.board.samples import complete_with_placeholders
from exchange.board.services import effects
from exchange.board.vocabulary import Choice, Outcome
from exchange.rulebook import business_calendar
from exchange.trading import rules
from listings import applications, rates, samples
from listings.models import ExchangeRate
from listings.scope import Kind, Purpose, Scope


class Stage(IntEnum):
    DRAFT = auto()
    SUBMITTED = auto()
    INFORMATION_REQUESTED = auto()
    ON_THE_AGENDA = auto()
    GRANTED = auto()
    LISTED = auto()
    REFUSED = auto()
    UNDER_RECONSIDERATION = auto()


class Issuer(NamedTuple):
    account: str
    bond_prefix: str
    draft: Scope
    draft_answers: dict[str, Any]
    last_stage: Stage


_ISSUERS: Final = (
    Issuer(
        "issuer_a",
        "FFD",
        Scope(Purpose.INTRODUCTION, "main", Kind.PRE_EMPTIVE_RIGHTS),
        {"symbol": "FICTFOODPP", "share_close": 35, "new_share_price": 28},
        Stage.REFUSED,
    ),
    Issuer(
        "issuer_b",
        "MBE",
        Scope(Purpose.BOTH, "main", Kind.SHARES),
        {"symbol": "MBENERGY", "months_traded": 14, "float_shares": 2_000_000},
        Stage.UNDER_RECONSIDERATION,
    ),
)
_BONDS: Final = Scope(Purpose.INTRODUCTION, "catalyst", Kind.CORPORATE_DEBT)
_BOND_ADMISSION: Final = Scope(Purpose.ADMISSION, "main", Kind.CORPORATE_DEBT)
_RATES: Final = {"EUR": Decimal("4.25"), "USD": Decimal("3.75")}


@transaction.atomic
def seed() -> None:
    _seed_rates()
    for index, issuer in enumerate(_ISSUERS, start=1):
        filer = demo_user(issuer.account)
        if Case.objects.filter(procedure_key=applications.KEY, opened_by=filer).exists():
            continue
        stages = [issuer.last_stage, *(each for each in reversed(Stage) if each < Stage.REFUSED)]
        for series, stage in zip(ascii_uppercase, stages, strict=False):
            scope, particulars = _plan(issuer, stage, series)
            answers = samples.answers(scope, 100 * index + stage) | {"series": series}
            _advance(applications.start(filer, scope, answers | particulars), filer, stage)


def _seed_rates() -> None:
    if not ExchangeRate.objects.exists():
        days = [business_calendar().add(clock.today(), -back) for back in range(1, 6)]
        rates.record([rates.Quote(day, *rate) for day in days for rate in _RATES.items()], None)


def _plan(issuer: Issuer, stage: Stage, series: str) -> tuple[Scope, dict[str, Any]]:
    if stage == Stage.DRAFT:
        return issuer.draft, issuer.draft_answers
    return _BOND_ADMISSION if stage == Stage.SUBMITTED else _BONDS, {
        "symbol": f"{issuer.bond_prefix}-{series}",
        "first_day": rules.calendar().add(clock.today(), 1 if stage == Stage.LISTED else 20),
        "document_required": False,
    }


def _advance(case: Case, issuer: User, stage: Stage) -> None:
    if stage == Stage.DRAFT:
        return
    officer = demo_user("officer")
    complete_with_placeholders(case, issuer)
    services.submit(case, issuer)
    if stage == Stage.INFORMATION_REQUESTED:
        text = "The terms of issue do not say how the bonds are secured. Please explain."
        services.request_information(case, officer, text)
    elif stage >= Stage.REFUSED:
        reasons = "The terms let the issuer defer interest without limit, which endangers holders."
        _vote(services.propose(case, officer, Outcome.REFUSED, reasons=reasons))
    elif stage >= Stage.ON_THE_AGENDA:
        services.complete(case, officer)
        proposal = services.propose(case, officer)
        if stage >= Stage.GRANTED:
            _vote(proposal)
    if stage == Stage.LISTED:
        for condition, met in effects.conditions(case):
            if not met and condition.is_confirmed_by_hand:
                services.confirm_condition(case, officer, condition.key)
    elif stage == Stage.UNDER_RECONSIDERATION:
        services.ask_to_reconsider(
            case, issuer, "The holders have since voted to remove that term."
        )


def _vote(proposal: Proposal) -> None:
    for member in User.objects.with_role(Role.BOARD_MEMBER):
        if services.vote(proposal, member, Choice.FOR):
            return
