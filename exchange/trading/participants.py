"""Who may trade, and in whose name."""

from collections.abc import Iterable
from typing import Any, Final, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import TRADING_ROLES, Kind, Role
from exchange.accounts.signals import announce_access_change
from exchange.refusal import Forbidden, Refusal
from exchange.trading import rights
from exchange.trading.gate import ids
from exchange.trading.gate.permissions import Admission, Bar, Scope
from exchange.trading.models import Client, Order, Participant, Trade

_RULE: Final = "Detailed Rules III § 2"


class Standing(NamedTuple):
    """What one person may do in one member's name. All of them may see and cancel its orders.

    A sponsored client's people may do so only for that client's.
    """

    member: str
    user: str
    is_trader: bool
    member_active: bool
    client: str = ""
    """The short code of the sponsored client for which the person works."""

    @property
    def prefix(self) -> str:
        """What the exchange puts before this person's order ids, and hides from them."""
        return ids.prefix_for(self.client)

    def own_id(self, member: str, order_id: str) -> str | None:
        """An order's id as this person knows it, or None if it is not theirs to see."""
        theirs = member == self.member and order_id.startswith(self.prefix)
        return order_id.removeprefix(self.prefix) if theirs else None

    def orders(self) -> QuerySet[Order]:
        orders = Order.objects.filter(member=self.member)
        return orders.filter(order_id__startswith=self.prefix) if self.client else orders

    def trades(self) -> QuerySet[Trade]:
        bought, sold = Q(buy_member=self.member), Q(sell_member=self.member)
        if self.client:
            bought &= Q(buy_id__startswith=self.prefix)
            sold &= Q(sell_id__startswith=self.prefix)
        return Trade.objects.filter(bought | sold)

    def require_trading(self) -> None:
        if not self.is_trader:
            raise Forbidden(
                _("Only a trader can enter or change orders."), "Detailed Rules III § 3"
            )
        if not self.member_active:
            message = _("Your firm's right to trade has been withdrawn.")
            raise Forbidden(message, _RULE)


def standing(user: User) -> Standing:
    """Raises Forbidden unless the person works for a participant, or for a client of one."""
    require_role(user, *TRADING_ROLES)
    if user.organisation.kind == Kind.CLIENT:
        return _client_standing(user)
    participant = _participant(user)
    return Standing(participant.code, str(user.pk), user.has_role(Role.TRADER), participant.active)


def supervised_by(user: User) -> Participant:
    """Raises Forbidden unless the person is a participant's supervising broker."""
    require_role(user, Role.SUPERVISING_BROKER)
    return _participant(user)


def member_of(whose: Participant | Client | User) -> Participant | None:
    """The member in whose name somebody trades."""
    if isinstance(whose, User):
        firm = whose.organisation.sponsor_id or whose.organisation_id
        return Participant.objects.filter(organisation=firm).first()
    return whose.participant if isinstance(whose, Client) else whose


def acts_for(whose: Client | User, member: Participant) -> bool:
    return member_of(whose) == member


def brokers_of(member: Participant) -> QuerySet[User]:
    """Everybody who can enter orders in a member's name, its sponsored clients' people too."""
    firm = member.organisation_id
    people = User.objects.with_role(Role.TRADER, Role.CLIENT_BROKER).select_related("organisation")
    return people.filter(Q(organisation=firm) | Q(organisation__sponsor=firm))


@transaction.atomic
def admit(
    organisation: Organisation,
    code: str,
    *,
    by: User | None,
    scopes: Iterable[Scope] | None = None,
) -> Participant:
    """Give a member firm its code and the right to trade, by default in everything.

    With empty `scopes` it can connect, and trades once `rights.set_scope` lets it.
    """
    if organisation.kind != Kind.MEMBER:
        raise Refusal("not_a_member", _("Only a member firm can trade."), field="organisation")
    if not organisation.verified:
        message = _("Verify the firm's registration first.")
        raise Refusal("not_verified", message, field="organisation")
    participant = Participant(organisation=organisation, code=code)
    try:
        participant.full_clean()
    except ValidationError as error:
        field, problems = next(iter(error.message_dict.items()))
        raise Refusal("invalid", problems[0], field=field) from None
    participant.save()
    if scopes is not None:
        rights.put(participant, "scope:0", Admission(scopes=tuple(scopes)), by=by)
    _record(by, "participant.admitted", _("Let %(firm)s trade as %(code)s."), participant)
    return participant


@transaction.atomic
def withdraw(participant: Participant, *, by: User | None, reason: str) -> None:
    """End the right to trade, also on open connections, and cancel the member's orders."""
    if _set_active(participant, False):
        bar = Bar(cause="withdrawn", rule=_RULE)
        rights.put(participant, "withdrawn", bar, by=by, reason=reason)
        summary = _("Withdrew the right of %(firm)s to trade.")
        _record(by, "participant.withdrawn", summary, participant, reason=reason)


@transaction.atomic
def restore(participant: Participant, *, by: User | None, reason: str) -> None:
    if _set_active(participant, True):
        rights.revoke(participant, "withdrawn", by=by, reason=reason)
        summary = _("Restored the right of %(firm)s to trade.")
        _record(by, "participant.restored", summary, participant, reason=reason)


def follow_organisation(organisation: Organisation, by: User, **signal: Any) -> None:
    """Nobody can watch a deactivated firm's orders, so they leave the book with its people.

    The bar has a key of its own: reactivation never undoes a withdrawal or a stop.
    """
    sponsorships = Client.objects.filter(organisation=organisation)
    parties = [(member, "") for member in Participant.objects.filter(organisation=organisation)]
    parties += [(client.participant, str(client.code)) for client in sponsorships]
    for member, client in parties:
        key = f"deactivated:{client}"
        if organisation.is_active:
            rights.revoke(member, key, by=by)
        else:
            bar = Bar(cause="suspended" if client else "withdrawn", client=client, rule=_RULE)
            rights.put(member, key, bar, by=by)


def _participant(user: User) -> Participant:
    participant = Participant.objects.filter(organisation=user.organisation_id).first()
    if participant is None:
        raise Forbidden(_("The exchange has not yet given your firm the right to trade."))
    return participant


def _client_standing(user: User) -> Standing:
    sponsorships = Client.objects.filter(organisation=user.organisation_id)
    client = sponsorships.select_related("participant__organisation").order_by("pk").last()
    if client is None:
        raise Forbidden(_("Your firm has no sponsored access."), "Detailed Rules II § 1e")
    member = client.participant
    active = member.active and member.organisation.is_active and client.ended_on is None
    return Standing(member.code, str(user.pk), True, active, str(client.code))


def _set_active(participant: Participant, active: bool) -> bool:
    participant.active = active
    firm = participant.organisation_id
    people = User.objects.filter(Q(organisation=firm) | Q(organisation__sponsor=firm))
    announce_access_change(people.values_list("pk", flat=True))
    return bool(
        Participant.objects.filter(pk=participant.pk, active=not active).update(active=active)
    )


def _record(by: User | None, action: str, summary: str, whom: Participant, **details: str) -> None:
    names = {"firm": whom.organisation.name, "code": whom.code}
    audit.record(
        by, action, summary % names, subject=whom, organisation=whom.organisation, **details
    )
