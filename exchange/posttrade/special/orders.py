"""Orders that are addressed to one member, and their acceptance (Detailed Rules VI § 5-9).

An order waits here, outside the engine. The gate and the engine check it when it is sent, and
check both sides again as they make the trade. `outcomes` records what they said.
"""

from datetime import date
from http import HTTPStatus
from typing import Any, Final

from django.db import transaction
from django.db.models import Q, QuerySet, Sum
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board.time_limits import start_of
from exchange.engine import commands
from exchange.posttrade.models.special import (
    BlockConsent,
    Indication,
    SpecialKind,
    SpecialOrder,
    SpecialSide,
    SpecialState,
)
from exchange.posttrade.special import checks, conditions, senders
from exchange.posttrade.special.senders import Account
from exchange.refusal import Forbidden, Refusal
from exchange.trading import outbox, participants
from exchange.trading.models import Instrument, Participant
from exchange.trading.participants import Standing

MAX_OPEN: Final = 500
"""Orders that one member can have waiting."""
_TERMS: Final = ("instrument", "kind", "qty", "price", "settles_on")
_UNSEEN: Final = (SpecialState.PENDING, SpecialState.REFUSED)


def visible_to(who: Standing) -> QuerySet[SpecialOrder]:
    """One's own, and those addressed to one that have passed their checks."""
    addressed = Q(addressee__code=who.member) & ~Q(state__in=_UNSEEN)
    if who.client:
        addressed &= Q(addressee_client=who.client)
    rows = SpecialOrder.objects.filter(senders.sent_by(who) | addressed, accepts=None)
    return rows.select_related("instrument", "member__organisation", "addressee__organisation")


def waiting_for(who: Standing) -> QuerySet[SpecialOrder]:
    own = {"addressee__code": who.member, "addressee_client": who.client, "offer": None}
    rows: QuerySet[SpecialOrder] = SpecialOrder.objects.open().filter(**own)
    return rows.select_related("instrument", "member__organisation", "addressee__organisation")


def is_addressed_to(who: Standing, order: SpecialOrder) -> bool:
    return (order.addressee.code, order.addressee_client) == (who.member, who.client)


def counterparty(who: Standing, order: SpecialOrder) -> Participant | None:
    """None where it is anonymous: the poster of such an indication, and either in a correction."""
    if senders.is_own(who, order):
        return None if order.anonymous else order.addressee
    return None if order.correction_id else order.member


@transaction.atomic
def send(
    actor: User,
    instrument: Instrument,
    side: str,
    to: Participant,
    *,
    qty: int,
    price: int,
    settles_on: date | None = None,
    reference: str = "",
    account: Account | None = None,
) -> SpecialOrder:
    """Send a block order. It trades at once if `to` has sent the opposite one."""
    senders.take_turn()
    order = SpecialOrder(
        instrument=instrument,
        kind=SpecialKind.BLOCK,
        side=side,
        addressee=to,
        qty=qty,
        price=price,
        settles_on=settles_on or checks.usual_settlement(),
        reference=reference,
        **senders.signature(actor, account),
    )
    if earlier := _sent_before(order):
        return earlier
    opposite = waiting_for(participants.standing(actor)).filter(
        member=to, side=order.other_side, correction=None, **_terms_of(order)
    )
    if first := opposite.last():
        return match(actor, first, account, reference)
    order.consent = _unused_consent(order)
    return submit(order)


@transaction.atomic
def respond(
    actor: User,
    indication: Indication,
    *,
    qty: int,
    price: int,
    settles_on: date | None = None,
    reference: str = "",
    account: Account | None = None,
) -> SpecialOrder:
    """Answer an indication. The terms need not be the ones that it names (VI § 5(3))."""
    senders.take_turn()
    order = SpecialOrder(
        instrument=indication.instrument,
        kind=indication.kind,
        side=SpecialSide.SELL if indication.side == SpecialSide.BUY else SpecialSide.BUY,
        addressee=indication.member,
        addressee_client=indication.client,
        indication=indication,
        anonymous=indication.anonymous,
        qty=qty,
        price=price,
        settles_on=settles_on or indication.settles_on or checks.usual_settlement(),
        reference=reference,
        **senders.signature(actor, account),
    )
    if earlier := _sent_before(order):
        return earlier
    if not Indication.objects.open().filter(pk=indication.pk).exists():
        raise _gone(_("This indication is no longer open."))
    if order.kind == SpecialKind.BISO:
        senders.require_member(order.client)
        _check_need(order)
    return submit(order)


@transaction.atomic
def accept(actor: User, order: SpecialOrder, account: Account | None = None) -> SpecialOrder:
    """Send the opposite order, which cannot be taken back (VI § 6(2)). Returns that order."""
    senders.take_turn()
    _require_addressee(actor, order)
    if order.kind == SpecialKind.BISO and order.indication:
        _check_need(order)
        if (account or {}).get("account") != order.indication.origin["account"]:
            message = _("Trade for the account that your indication was for.")
            rule = conditions.of(order.instrument).general.biso_rule
            raise Refusal("ground", message, rule, field="account")
    if order.correction and order.correction.order.trade_is_cancelled:
        raise _gone(_("The trade that this would correct has been cancelled."))
    return match(actor, order, account)


@transaction.atomic
def withdraw(actor: User, order: SpecialOrder) -> None:
    senders.take_turn()
    if not senders.is_own(participants.standing(actor), order):
        raise Forbidden(_("Only its sender can withdraw an order."))
    _move(order, SpecialState.WITHDRAWN)
    sentence = _("Withdrew special order %(number)s in %(symbol)s.")
    senders.record(actor, "special_order.withdrawn", sentence, order)


@transaction.atomic
def decline(actor: User, order: SpecialOrder) -> None:
    senders.take_turn()
    _require_addressee(actor, order)
    _move(order, SpecialState.DECLINED)
    sentence = _("Declined special order %(number)s in %(symbol)s.")
    senders.record(actor, "special_order.declined", sentence, order)


def submit(order: SpecialOrder) -> SpecialOrder:
    """Save a new order and have it checked. The caller has taken its turn."""
    deal = checks.deal_of(order)
    _check_account(order)
    waiting = SpecialOrder.objects.counting().filter(member=order.member, trade_number=None)
    if waiting.count() >= MAX_OPEN:
        raise Refusal("too_many", _("Your firm already has %d orders waiting.") % MAX_OPEN)
    order.expires_at = min(checks.expiry_of(order), order.expires_at or checks.expiry_of(order))
    order.save()
    _decide(order, commands.SpecialOrder(order.instrument.symbol, order.leg, deal))
    sentence = _("Sent special order %(number)s in %(symbol)s.")
    senders.record(order.entered_by, "special_order.sent", sentence, order)
    return order


def match(
    actor: User, first: SpecialOrder, account: Account | None, reference: str = ""
) -> SpecialOrder:
    """Have an open order traded with its opposite. The caller has taken its turn."""
    _move(first, SpecialState.MATCHED)
    second = SpecialOrder(
        accepts=first,
        side=first.other_side,
        addressee=first.member,
        addressee_client=first.client,
        state=SpecialState.MATCHED,
        expires_at=first.expires_at,
        reference=reference,
        **_terms_of(first),
        **senders.signature(actor, account),
    )
    deal = checks.deal_of(first)
    _check_account(second)
    second.save()
    _decide(second, commands.SpecialTrade(first.instrument.symbol, first.leg, second.leg, deal))
    sentence = _("Accepted special order %(number)s in %(symbol)s.")
    senders.record(actor, "special_order.accepted", sentence, first)
    return second


def _decide(order: SpecialOrder, command: commands.Command) -> None:
    order.decision = outbox.decide(command, order.entered_by)
    order.save(update_fields=["decision"])


def _move(order: SpecialOrder, state: SpecialState) -> None:
    if not SpecialOrder.objects.open().filter(pk=order.pk).update(state=state):
        order.refresh_from_db(fields=["state"])
        raise _gone(_("This order is not open. Its status is “%s”.") % order.status.label)


def _require_addressee(actor: User, order: SpecialOrder) -> None:
    who = participants.standing(actor)
    who.require_trading()
    if not is_addressed_to(who, order):
        raise Forbidden(_("This order is addressed to somebody else."), "Detailed Rules VI § 9(2)")
    if order.offer_id:
        raise Refusal("in_offer", _("The agent buys these together, against its schedule."))


def _sent_before(order: SpecialOrder) -> SpecialOrder | None:
    """A resend with the same reference gets the first order, and never makes a second."""
    today = SpecialOrder.objects.filter(entered_at__gte=start_of(clock.today()))
    own = today.filter(member=order.member, client=order.client, reference=order.reference)
    earlier = own.exclude(state=SpecialState.REFUSED).first() if order.reference else None
    if earlier and (_terms_of(earlier), earlier.side) != (_terms_of(order), order.side):
        message = _("Another order has had this reference today.")
        raise Refusal("duplicate_id", message, field="reference", status=HTTPStatus.CONFLICT)
    return earlier


def _check_need(order: SpecialOrder) -> None:
    """All the trades of a buy-in together cover no more than is missing (VI § 23(1))."""
    assert order.indication is not None
    taken = order.indication.responses.filter(state__in=(SpecialState.MATCHED, SpecialState.TRADED))
    done = taken.exclude(pk=order.pk).aggregate(qty=Sum("qty", default=0))["qty"]
    left = (order.indication.qty or 0) - done
    if order.qty > left:
        rule = conditions.of(order.instrument).general.biso_rule
        message = _("The settlement needs only %d more.") % left
        raise Refusal("more_than_needed", message, rule, field="qty")


def _check_account(order: SpecialOrder) -> None:
    rule = conditions.of(order.instrument).general.market_maker_rule
    makes_market = order.member.code in order.instrument.market_makers
    is_own_block = order.kind == SpecialKind.BLOCK and order.origin["account"] == "own"
    if rule and makes_market and is_own_block:
        message = _("You make a market in %s, so use your market maker's account.")
        raise Refusal("market_maker_account", message % order.instrument, rule, field="account")


def _unused_consent(order: SpecialOrder) -> BlockConsent | None:
    buyer, seller = (order.member, order.addressee)[:: 1 if order.side == SpecialSide.BUY else -1]
    terms = {name: value for name, value in _terms_of(order).items() if name != "kind"}
    given = BlockConsent.objects.filter(buyer=buyer, seller=seller, day=clock.today(), **terms)
    return given.exclude(orders__in=SpecialOrder.objects.counting()).first()


def _terms_of(order: SpecialOrder) -> dict[str, Any]:
    return {name: getattr(order, name) for name in _TERMS}


def _gone(message: str) -> Refusal:
    return Refusal("not_open", message, status=HTTPStatus.CONFLICT)
