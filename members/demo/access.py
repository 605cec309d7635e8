"""A sponsored client for each demo member, a direct one, an algorithm and placeholder texts."""

from typing import Any, Final

from exchange.accounts.demo import demo_user, fictional_lei
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.models import Case
from exchange.board.samples import complete_with_placeholders, placeholder_pdf
from exchange.board.vocabulary import Choice
from members.access import legal_texts, samples
from members.access.algorithms import AlgorithmNotice
from members.access.direct_access import DirectAccess
from members.access.sponsored_access import SponsoredAccess
from members.models.access import LegalText

_SPONSORS: Final = {"client_a": ("supervisor_a", 7001), "client_b": ("supervisor_b", 7002)}


def seed() -> None:
    if LegalText.objects.exists():
        return
    for kind in LegalText.Kind.values:
        legal_texts.upload(demo_user("officer"), kind, placeholder_pdf(f"Regulation S {kind}"))
    for account, (sponsor, code) in _SPONSORS.items():
        broker = demo_user(account)
        answers = samples.client(broker.organisation.name, broker.organisation.lei, code)
        answers |= samples.sponsorship(broker.name, broker.email)
        _grant(_file(SponsoredAccess.key, sponsor, answers))
    direct = samples.client("Notional Asset Management S.A.", fictional_lei("direct_a"), 7003)
    _file(DirectAccess.key, "supervisor_a", direct)
    row = {"code": 7101, "identifier": "SLICER1", "reason": "new", "testing": "Replayed ten days."}
    notice = {"algorithms": [row], "tested_in": ["other"], "venues": ["regulated"]}
    _file(AlgorithmNotice.key, "supervisor_b", notice)


def _file(key: str, account: str, answers: dict[str, Any]) -> Case:
    filer = demo_user(account)
    case = services.open_case(key, filer, answers)
    complete_with_placeholders(case, filer)
    services.submit(case, filer)
    return case


def _grant(case: Case) -> None:
    officer = demo_user("officer")
    services.complete(case, officer)
    proposal = services.propose(case, officer)
    for member in User.objects.with_role(Role.BOARD_MEMBER):
        if services.vote(proposal, member, Choice.FOR):
            return
