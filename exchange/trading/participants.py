"""Who may trade, and in whose name."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import MEMBER_ROLES, Kind, Role
from exchange.accounts.signals import announce_access_change
from exchange.engine.commands import CancelAll
from exchange.refusal import Forbidden, Refusal
from exchange.trading import outbox
from exchange.trading.models import Participant


class Standing(NamedTuple):
    """What one person may do in one member's name. All of them may see and cancel its orders."""

    member: str
    user: str
    is_trader: bool
    member_active: bool

    def require_trading(self) -> None:
        if not self.is_trader:
            raise Forbidden(
                _("Only a trader can enter or change orders."), "Detailed Rules III § 3"
            )
        if not self.member_active:
            raise Forbidden(_("Your firm's right to trade has been withdrawn."))


def standing(user: User) -> Standing:
    """Raises Forbidden unless the person works for a participant."""
    require_role(user, *MEMBER_ROLES)
    participant = Participant.objects.filter(organisation=user.organisation_id).first()
    if participant is None:
        raise Forbidden(_("The exchange has not yet given your firm the right to trade."))
    return Standing(participant.code, str(user.pk), user.has_role(Role.TRADER), participant.active)


@transaction.atomic
def admit(organisation: Organisation, code: str, *, by: User | None) -> Participant:
    """Give a member firm its code and the right to trade."""
    if organisation.kind != Kind.MEMBER:
        raise Refusal("not_a_member", _("Only a member firm can trade."), field="organisation")
    participant = Participant(organisation=organisation, code=code)
    try:
        participant.full_clean()
    except ValidationError as error:
        field, problems = next(iter(error.message_dict.items()))
        raise Refusal("invalid", problems[0], field=field) from None
    participant.save()
    _record(by, "participant.admitted", _("Let %(firm)s trade as %(code)s."), participant)
    return participant


@transaction.atomic
def withdraw(participant: Participant, *, by: User | None, reason: str) -> None:
    """End the right to trade, also on open connections, and cancel the member's orders."""
    if _set_active(participant, False):
        outbox.decide(CancelAll(participant.code), by, reason)
        summary = _("Withdrew the right of %(firm)s to trade.")
        _record(by, "participant.withdrawn", summary, participant, reason=reason)


@transaction.atomic
def restore(participant: Participant, *, by: User | None, reason: str) -> None:
    if _set_active(participant, True):
        summary = _("Restored the right of %(firm)s to trade.")
        _record(by, "participant.restored", summary, participant, reason=reason)


def _set_active(participant: Participant, active: bool) -> bool:
    participant.active = active
    announce_access_change(participant.organisation.people.values_list("pk", flat=True))
    return bool(
        Participant.objects.filter(pk=participant.pk, active=not active).update(active=active)
    )


def _record(by: User | None, action: str, summary: str, whom: Participant, **details: str) -> None:
    names = {"firm": whom.organisation.name, "code": whom.code}
    audit.record(
        by, action, summary % names, subject=whom, organisation=whom.organisation, **details
    )
