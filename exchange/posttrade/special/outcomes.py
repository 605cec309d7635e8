"""What the gate and the engine made of an indication or an order, as the projector reports it."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import notices
from exchange.engine import commands, events
from exchange.posttrade.models.special import Indication, SpecialOrder, SpecialState, Submission
from exchange.posttrade.special import conditions, corrections, offers, senders, wording
from exchange.refusal import Refusal
from exchange.trading import entry, outbox
from exchange.trading.gate.permissions import Bar, SetPermission
from exchange.trading.models import Decision


def follow(decision: Decision, events: Sequence[events.Event], **_signal: Any) -> None:
    command = decision.command
    if isinstance(command, commands.SpecialOrder):
        _open_or_refuse(decision, SpecialOrder if command.deal else Indication)
    elif isinstance(command, commands.SpecialTrade):
        _conclude(decision, events)
    elif isinstance(command, SetPermission) and isinstance(command.permission, Bar):
        _void(command.member, command.permission, decision.applied_ms or 0)


def settled(sent: Submission) -> bool:
    """Wait for the answer to something just sent. False if it is late. Raises its Refusal."""
    answered = sent.decision is not None and outbox.await_outcome(sent.decision)
    sent.refresh_from_db()
    if sent.refusal:
        said = sent.refusal
        field = next(iter(said["fields"]), None)
        raise Refusal(said["reason"], said["message"], said["rule"], field=field)
    return answered


def all_settled(sent: Sequence[Submission]) -> bool:
    """Decisions apply in order, so the last one's answer means that all have theirs."""
    return settled(sent[-1]) and all(map(settled, sent[:-1]))


def _open_or_refuse(decision: Decision, model: type[Indication | SpecialOrder]) -> None:
    pending = model.objects.filter(decision=decision, state=SpecialState.PENDING)
    if rejected := decision.refusal:
        pending.update(state=SpecialState.REFUSED, refusal=entry.refusal_of(rejected).as_json())
    elif pending.update(state=SpecialState.OPEN) and model is SpecialOrder:
        order = SpecialOrder.objects.get(decision=decision)
        if order.offer_id is None:
            people = senders.traders_of(order.addressee, order.addressee_client)
            title = _("An order for you: %s") % wording.summary(order, order.other_side)
            notices.notify(people, title, link=order.get_absolute_url())


def _conclude(decision: Decision, happened: Sequence[events.Event]) -> None:
    second = SpecialOrder.objects.filter(decision=decision).first()
    if second is None or second.accepts is None:
        return
    first = second.accepts
    if rejected := decision.refusal:
        _part(first, second, rejected)
    else:
        trade = next(each for each in happened if isinstance(each, events.Trade))
        at = clock.from_ms(decision.applied_ms or 0)
        both = SpecialOrder.objects.filter(pk__in=(first.pk, second.pk))
        both.update(state=SpecialState.TRADED, trade_number=trade.number, traded_at=at)
        title = _("Your order has traded: %s") % wording.summary(first, first.side)
        notices.notify([first.entered_by], title, link=first.get_absolute_url())
        if first.correction:
            corrections.complete(first.correction, trade.number)
        if first.kind == "biso" and first.indication:
            _close_if_covered(first.indication)
    if first.offer:
        offers.announce_result(first.offer)


def _part(first: SpecialOrder, second: SpecialOrder, rejected: events.Rejected) -> None:
    """The first order stays open unless it was at fault, and then only its sender learns why."""
    refusal = entry.refusal_of(rejected)
    first.state = SpecialState.OPEN
    if (rejected.member, rejected.id) == (first.leg.member, first.leg.id):
        first.state, first.refusal = SpecialState.WITHDRAWN, refusal.as_json()
        refusal = Refusal("not_open", _("The other side's order is no longer valid."))
    second.state, second.refusal = SpecialState.REFUSED, refusal.as_json()
    for order in (first, second):
        order.save(update_fields=["state", "refusal"])


def _close_if_covered(indication: Indication) -> None:
    traded = indication.responses.filter(state=SpecialState.TRADED)
    if sum(traded.values_list("qty", flat=True)) == indication.qty:
        Indication.objects.filter(pk=indication.pk).update(state=SpecialState.TRADED)


def _void(member: str, bar: Bar, at_ms: int) -> None:
    """A stop or suspension that removes orders from the book removes these too."""
    if not (bar.voids and bar.holds_at(at_ms)):
        return
    cause = Refusal("stopped", _("A stop or a suspension removed it."), bar.rule).as_json()
    for model in (Indication, SpecialOrder):
        live = model.objects.open().filter(member__code=member)
        hit = [
            sent.pk
            for sent in live.select_related("instrument", "member")
            if bar.hits(conditions.class_rules(sent.instrument), sent.leg.origin)
        ]
        live.filter(pk__in=hit).update(state=SpecialState.WITHDRAWN, refusal=cause)
