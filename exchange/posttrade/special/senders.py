"""In whose name an indication or an order is sent, and who hears of it."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from msgspec.structs import asdict

from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.engine.terms import Origin
from exchange.posttrade.models.special import Submission
from exchange.refusal import Forbidden
from exchange.trading import outbox, participants, signing
from exchange.trading.models import Participant
from exchange.trading.participants import Standing

Account = Mapping[str, Any]
"""The account type and short codes of an order: some fields of `Origin`."""


def take_turn() -> None:
    """Wait for every other change to a special trade, until the transaction ends.

    Each ends in the outbox anyway, so its lock orders them all: of two people who accept or
    withdraw at once, the second sees what the first did.
    """
    outbox.locked()


def signature(actor: User, account: Account | None) -> dict[str, Any]:
    """The fields of a `Submission` that say who sends it. Only a trader can."""
    who = participants.standing(actor)
    who.require_trading()
    origin = signing.for_client(Origin(**(account or {}), trader=who.user), who)
    member = Participant.objects.select_related("organisation").get(code=who.member)
    return {"member": member, "client": who.client, "origin": asdict(origin), "entered_by": actor}


def require_member(client: str) -> None:
    if client:
        message = _("A sponsored client can make block trades only.")
        raise Forbidden(message, "Detailed Rules VI § 6b")


def sent_by(who: Standing) -> Q:
    """A member answers for its sponsored clients, so it sees theirs too."""
    return Q(member__code=who.member, **({"client": who.client} if who.client else {}))


def is_own(who: Standing, sent: Submission) -> bool:
    return sent.member.code == who.member and who.client in ("", sent.client)


def traders_of(member: Participant, client: str = "") -> QuerySet[User]:
    if client:
        firms = member.clients.filter(code=int(client)).values("organisation")
        return User.objects.with_role(Role.CLIENT_BROKER).filter(organisation__in=firms)
    return User.objects.with_role(Role.TRADER).filter(organisation=member.organisation_id)


def supervisors_of(*members: Participant) -> QuerySet[User]:
    firms = [member.organisation_id for member in members]
    return User.objects.with_role(Role.SUPERVISING_BROKER).filter(organisation__in=firms)


def record(actor: User, action: str, sentence: str, sent: Submission) -> None:
    words = {"number": sent.pk, "symbol": sent.instrument.symbol}
    audit.record(actor, action, sentence % words, subject=sent)
