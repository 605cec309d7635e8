"""Cases at several stages, a market maker's agreement for each demo member, and long codes."""

from typing import Any, Final

from exchange.accounts.demo import address_of, demo_user, fictional_lei
from exchange.accounts.models import Grant, Organisation, User
from exchange.accounts.roles import Kind, Role
from exchange.board import services
from exchange.board.models import Case
from exchange.board.samples import complete_with_placeholders
from exchange.trading.demo.catalogue import BOT_FIRMS, CLIENT_CODES
from exchange.trading.models import Participant
from members import samples
from members.codes.mappings import Mapping
from members.codes.providing import Delivery
from members.models import CodeType

_MARKETS_MADE: Final = {
    "a": {"instrument": "FICTFOOD", "standard": "incentive"},
    "b": {"instrument": "ETFUNREAL", "standard": "minimum"},
}


def seed() -> None:
    if User.objects.filter(email=address_of("applicant")).exists():
        return
    officer = demo_user("officer")
    for letter, market in _MARKETS_MADE.items():
        filer, trader = demo_user(f"supervisor_{letter}"), demo_user(f"trader_{letter}")
        agreement = _file("members.market_making", filer, market)
        services.complete(agreement, officer)
        services.propose(agreement, officer)
        certificate = _file(
            "members.certificate", filer, samples.answers("members.certificate", trader)
        )
        if letter == "b":
            services.request_information(
                certificate, officer, "When did the broker do the training?"
            )
        services.open_case("members.terminal", filer, samples.answers("members.terminal", filer))
        algorithm = Mapping(900, CodeType.ALGORITHM, "QUOTER-1")
        _provide(filer.organisation.participant, [algorithm, *_clients(range(101, 104))])
    for bots in Participant.objects.filter(code__in=BOT_FIRMS):
        _provide(bots, _clients(CLIENT_CODES))
    _file("members.application", _applicant(), {})


def _file(key: str, filer: User, answers: dict[str, Any]) -> Case:
    case = services.open_case(key, filer, samples.answers(key, filer) | answers)
    complete_with_placeholders(case, filer)
    services.submit(case, filer)
    return case


def _clients(codes: range) -> list[Mapping]:
    return [Mapping(code, CodeType.ENTITY, fictional_lei(f"investor{code}")) for code in codes]


def _provide(member: Participant, mappings: list[Mapping]) -> None:
    delivery = Delivery(member)
    for mapping in mappings:
        delivery.add(mapping)
    delivery.keep(None)


def _applicant() -> User:
    firm = Organisation.objects.create(
        kind=Kind.MEMBER,
        name="Would-Be Brokers S.A.",
        lei=fictional_lei("applicant"),
        address="3 Example Street, 00-000 Warsaw",
        verified=True,
    )
    person = User(email=address_of("applicant"), name="Applicant", organisation=firm)
    person.set_unusable_password()
    person.save()
    Grant.objects.create(user=person, role=Role.SUPERVISING_BROKER)
    return person
