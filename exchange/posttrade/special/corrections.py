"""Correcting a block trade: both parties apply, the chair approves, and they trade anew.

The new trade then takes the old one's place (ATS Trading Rules § 91a-91f).
"""

from datetime import date, datetime, time, timedelta
from typing import Final

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices, regulator
from exchange.board.time_limits import start_of
from exchange.posttrade.models.special import (
    BlockCorrection,
    CorrectionApplication,
    SpecialKind,
    SpecialOrder,
    SpecialState,
)
from exchange.posttrade.special import checks, conditions, orders, senders
from exchange.refusal import Forbidden, Refusal
from exchange.trading import participants, reversals
from exchange.trading.models import Trade
from exchange.trading.participants import Standing

State = BlockCorrection.State
DECIDERS: Final = (Role.CHAIR, Role.BOARD_MEMBER)
LAST_TRADE: Final = time(16, 30)
TO_APPLY: Final = timedelta(minutes=15)
TO_DECIDE: Final = timedelta(minutes=5)
TO_TRADE: Final = timedelta(minutes=15)
LAST_ORDER: Final = time(17, 5)


def visible_to(user: User) -> QuerySet[BlockCorrection]:
    rows = BlockCorrection.objects.select_related("order__instrument")
    if user.is_exchange_staff:
        return rows if user.has_role(*DECIDERS) else rows.none()
    return rows.filter(order__in=orders.visible_to(participants.standing(user)))


def under_way(user: User) -> list[BlockCorrection]:
    today = visible_to(user).filter(due_at__gte=start_of(clock.today()))
    live = (State.APPLIED, State.AGREED, State.APPROVED)
    return [each for each in today.filter(state__in=live) if each.status in live]


def applications_for(user: User, correction: BlockCorrection) -> QuerySet[CorrectionApplication]:
    """A party reads its own reasons only."""
    rows = correction.applications.select_related("member__organisation")
    return (
        rows if user.is_exchange_staff else rows.filter(member__organisation=user.organisation_id)
    )


def rule_of(order: SpecialOrder) -> str:
    return conditions.of(order.instrument).general.correction_rule


def decider_of(correction: BlockCorrection) -> Role:
    return Role.BOARD_MEMBER if correction.is_late else Role.CHAIR


def deadline_to_apply(order: SpecialOrder) -> datetime:
    """Raises Refusal if the order's trade cannot be corrected, or no longer."""
    general = conditions.of(order.instrument).general
    rule = general.correction_rule
    if not rule or order.kind != SpecialKind.BLOCK or order.traded_at is None:
        raise Refusal("not_offered", _("Only a block trade outside BondSpot can be corrected."))
    made = order.traded_at.astimezone(clock.WARSAW)
    if order.settles_on == made.date() or made.time() > LAST_TRADE:
        message = _("A block made after 16:30, or settling on its own day, cannot be corrected.")
        raise Refusal("not_correctable", message, rule)
    if order.trade_is_cancelled:
        raise Refusal("not_correctable", _("This trade has been cancelled."), rule)
    deadline = made + TO_APPLY
    if general.board_allows_late_correction:
        deadline = datetime.combine(made.date(), LAST_ORDER, clock.WARSAW)
    if clock.now() > deadline:
        raise Refusal("too_late", _("The time to apply for a correction is over."), rule)
    return deadline


@transaction.atomic
def apply(
    actor: User,
    order: SpecialOrder,
    *,
    qty: int,
    price: int,
    settles_on: date,
    reasons: str,
    client_reasons: str = "",
) -> BlockCorrection:
    """The first party names the new terms. The second must name the same."""
    member = participants.supervised_by(actor)
    senders.take_turn()
    order.refresh_from_db()
    deadline, sides = deadline_to_apply(order), _sides(order)
    own = [each for each in sides if each.member == member]
    if not own:
        raise Forbidden(_("Only a party to the trade can apply."), rule_of(order))
    if any(each.client for each in own) and not client_reasons:
        message = _("Your sponsored client made this trade, so give its explanation too.")
        raise Refusal("invalid", message, rule_of(order), field="client_reasons")
    checks.check_step(order.instrument, price)
    checks.check_minimum(order.instrument, price, qty)
    checks.check_settlement(order.instrument, settles_on, clock.today())

    terms = {"qty": qty, "price": price, "settles_on": settles_on}
    correction, _new = BlockCorrection.objects.get_or_create(
        terms | {"due_at": deadline}, order=order
    )
    _require(correction, State.APPLIED)
    others = correction.applications.exclude(member=member).exists()
    for name, value in terms.items():
        if others and getattr(correction, name) != value:
            message = _("This differs from the other party's application.")
            raise Refusal("terms_differ", message, rule_of(order), field=name)
        setattr(correction, name, value)
    said = {"reasons": reasons, "client_reasons": client_reasons, "made_at": clock.now()}
    correction.applications.update_or_create(member=member, defaults=said)
    sentence = _("A party has applied to correct trade %s.")
    explanations = f"{member.organisation}: {reasons}\n\n{client_reasons}".strip()
    _record(actor, "correction.applied", sentence, correction, explanations)
    if others or len(own) == len(sides):
        _put_to_the_exchange(correction)
    else:
        other = next(each.member for each in sides if each.member != member)
        title = _("The other party asks to correct trade %s") % order.trade_number
        notices.notify(senders.supervisors_of(other), title, link=correction.get_absolute_url())
    correction.save()
    return correction


@transaction.atomic
def decide(actor: User, correction: BlockCorrection, *, approve: bool, reason: str) -> None:
    senders.take_turn()
    correction.refresh_from_db()
    require_role(actor, decider_of(correction))
    _require(correction, State.AGREED)
    order, last_order = correction.order, checks.today_at(LAST_ORDER)
    if approve and clock.now() >= last_order:
        raise Refusal("too_late", _("The new orders had to come by 17:05."), rule_of(order))
    correction.state, correction.ruling = State.APPROVED if approve else State.REFUSED, reason
    correction.due_at = min(clock.now() + TO_TRADE, last_order)
    correction.save()
    sentence = (
        _("The correction of trade %s is approved.")
        if approve
        else _("The correction of trade %s is refused.")
    )
    _record(actor, f"correction.{correction.state}", sentence, correction, reason)
    sides = _sides(order)
    people = {user for each in sides for user in senders.traders_of(each.member, each.client)}
    people |= set(senders.supervisors_of(*(each.member for each in sides)))
    notices.notify(
        people, sentence % order.trade_number, reason, link=correction.get_absolute_url()
    )


@transaction.atomic
def enter(actor: User, correction: BlockCorrection) -> SpecialOrder:
    """Send one's side again on the approved terms, for the same account. The second one trades."""
    senders.take_turn()
    correction.refresh_from_db()
    _require(correction, State.APPROVED)
    old = side_to_enter(participants.standing(actor), correction)
    if old is None:
        raise Refusal("nothing_to_enter", _("You have no order to enter for this correction."))
    account = {name: value for name, value in old.origin.items() if name != "trader"}
    if first := SpecialOrder.objects.counting().filter(correction=correction).first():
        return orders.accept(actor, first, account)
    new = SpecialOrder(
        instrument=old.instrument,
        kind=old.kind,
        side=old.side,
        addressee=old.addressee,
        addressee_client=next(each.client for each in _sides(correction.order) if each != old),
        correction=correction,
        anonymous=True,
        qty=correction.qty,
        price=correction.price,
        settles_on=correction.settles_on,
        expires_at=correction.due_at,
        **senders.signature(actor, account),
    )
    return orders.submit(new)


def side_to_enter(who: Standing, correction: BlockCorrection) -> SpecialOrder | None:
    """The old order that this person has yet to send again, if any."""
    sent = SpecialOrder.objects.counting().filter(correction=correction).first()
    for old in _sides(correction.order):
        is_own = (old.member.code, old.client) == (who.member, who.client)
        if is_own and not (sent and sent.side == old.side):
            return old
    return None


def complete(correction: BlockCorrection, new_number: int) -> None:
    """The new trade is made, so the old one goes. Runs in the projector's transaction."""
    correction.state, correction.new_trade_number = State.DONE, new_number
    correction.save(update_fields=["state", "new_trade_number"])
    numbers = {"old": correction.order.trade_number, "new": new_number}
    text = _("Block trade %(old)s is void. Trade %(new)s takes its place.") % numbers
    reversals.cancel(Trade.objects.filter(number=numbers["old"] or 0), by=None, reason=text)
    symbol, rule = correction.order.instrument.symbol, rule_of(correction.order)
    notices.publish(_("Corrected block trade in %s") % symbol, text, source=rule, subject=symbol)
    _record(None, "correction.done", _("Trade %s has been corrected."), correction, text)


def _put_to_the_exchange(correction: BlockCorrection) -> None:
    order = correction.order
    assert order.traded_at is not None
    correction.is_late = clock.now() > order.traded_at + TO_APPLY
    correction.state, correction.due_at = State.AGREED, clock.now() + TO_DECIDE
    title = _("Decide on the correction of trade %s") % order.trade_number
    deciders = User.objects.with_role(decider_of(correction))
    notices.notify(deciders, title, link=correction.get_absolute_url())


def _sides(order: SpecialOrder) -> list[SpecialOrder]:
    both = Q(pk=order.pk) | Q(accepts=order, state=SpecialState.TRADED)
    return list(SpecialOrder.objects.filter(both).select_related("member").order_by("pk"))


def _require(correction: BlockCorrection, state: BlockCorrection.State) -> None:
    if correction.status != state:
        message = _("This cannot be done now. The correction's status is “%s”.")
        raise Refusal("wrong_state", message % correction.status.label, status=409)


def _record(
    actor: User | None, action: str, sentence: str, correction: BlockCorrection, details: str
) -> None:
    """The regulator is owed each step, with the explanations."""
    title, symbol = sentence % correction.order.trade_number, correction.order.instrument.symbol
    audit.record(actor, action, title, subject=correction)
    regulator.tell(title, details, source="ATS Trading Rules § 91f", subject=symbol, by=actor)
