"""Listing cases at each stage for both demo issuers, and made-up exchange rates."""

from decimal import Decimal
from enum import IntEnum, auto
from typing import Any, Final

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


_SHARES: Final = Scope(Purpose.BOTH, "main", Kind.SHARES)
_SMALL_SHARES: Final = Scope(Purpose.INTRODUCTION, "newconnect", Kind.SHARES)
_BONDS: Final = Scope(Purpose.INTRODUCTION, "catalyst", Kind.CORPORATE_DEBT)
_BOND_ADMISSION: Final = Scope(Purpose.ADMISSION, "main", Kind.CORPORATE_DEBT)
_ISSUERS: Final = {
    "issuer_a": ("FOODS", _SHARES, Stage.REFUSED),
    "issuer_b": ("ENERGY", _SMALL_SHARES, Stage.UNDER_RECONSIDERATION),
}
_STAGES: Final = [stage for stage in Stage if stage < Stage.REFUSED]
_RATES: Final = {"EUR": Decimal("4.25"), "USD": Decimal("3.75")}


@transaction.atomic
def seed() -> None:
    _seed_rates()
    for index, (name, (symbol, shares, after_refusal)) in enumerate(_ISSUERS.items(), start=1):
        issuer = demo_user(name)
        if Case.objects.filter(procedure_key=applications.KEY, opened_by=issuer).exists():
            continue
        for stage in reversed([*_STAGES, after_refusal]):
            scope = {Stage.LISTED: shares, Stage.SUBMITTED: _BOND_ADMISSION}.get(stage, _BONDS)
            answers = samples.answers(scope, 100 * index + stage) | _particulars(stage, symbol)
            _advance(applications.start(issuer, scope, answers), name, stage)


def _seed_rates() -> None:
    if not ExchangeRate.objects.exists():
        days = [business_calendar().add(clock.today(), -back) for back in range(1, 6)]
        rates.record([rates.Quote(day, *rate) for day in days for rate in _RATES.items()], None)


def _particulars(stage: Stage, symbol: str) -> dict[str, Any]:
    if stage == Stage.LISTED:
        return {
            "series": "A",
            "symbol": symbol,
            "first_day": rules.calendar().add(clock.today(), 1),
        }
    series = chr(ord("A") + len(Stage) + 1 - stage)
    first_day = rules.calendar().add(clock.today(), 20)
    bonds = {"series": series, "symbol": symbol + series, "first_day": first_day}
    return bonds | {"document_required": False}


def _advance(case: Case, filer: str, stage: Stage) -> None:
    if stage == Stage.DRAFT:
        return
    issuer, officer = demo_user(filer), demo_user("officer")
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
            if not met:
                services.confirm_condition(case, officer, condition.key)
    elif stage == Stage.UNDER_RECONSIDERATION:
        services.ask_to_reconsider(
            case, issuer, "The holders have since voted to remove that term."
        )


def _vote(proposal: Proposal) -> None:
    for member in User.objects.with_role(Role.BOARD_MEMBER):
        if services.vote(proposal, member, Choice.FOR):
            return
