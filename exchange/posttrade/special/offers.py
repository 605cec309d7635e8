"""Tender offers and buy-backs, against the agent's schedule (Detailed Rules VI § 28-43)."""

from datetime import date, datetime, time
from typing import Final, NamedTuple

from django.db import transaction
from django.db.models import Count, Q, QuerySet, Sum
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.board import notices
from exchange.board.time_limits import end_of
from exchange.posttrade.models.special import (
    OfferLine,
    PurchaseOffer,
    SpecialOrder,
    SpecialSide,
    SpecialState,
)
from exchange.posttrade.special import checks, conditions, orders, senders
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook import business_calendar
from exchange.trading import participants, rules
from exchange.trading.models import Instrument
from exchange.web import figures

OBJECTORS: Final = (Role.LISTING_OFFICER, Role.BOARD_MEMBER)
READERS: Final = (*MEMBER_ROLES, *OBJECTORS, Role.CHAIR)
NOTICE_DAYS: Final = 2
OBJECTION_DAYS: Final = 1


class Progress(NamedTuple):
    """How one member's orders stand against its line of the schedule."""

    line: OfferLine
    orders: int
    qty: int
    traded: int

    @property
    def is_complete(self) -> bool:
        return (self.orders, self.qty) == (self.line.orders, self.line.qty)


def published() -> QuerySet[PurchaseOffer]:
    return PurchaseOffer.objects.select_related("instrument", "agent__organisation")


def rule_of(offer: PurchaseOffer) -> str:
    return conditions.of(offer.instrument).general.offer_rules[offer.kind]


def is_agent(user: User, offer: PurchaseOffer) -> bool:
    return user.organisation_id == offer.agent.organisation_id


def progress(offer: PurchaseOffer) -> list[Progress]:
    entered = SpecialOrder.objects.counting().filter(offer=offer).order_by().values_list("member")
    traded = Sum("qty", filter=Q(state=SpecialState.TRADED), default=0)
    sums = {member: rest for member, *rest in entered.annotate(Count("pk"), Sum("qty"), t=traded)}
    lines = offer.lines.select_related("member__organisation")
    return [Progress(line, *sums.get(line.member_id, (0, 0, 0))) for line in lines]


def progress_for(user: User, offer: PurchaseOffer) -> list[Progress]:
    """The agent and the exchange see the whole schedule. Another member sees its own line."""
    whole = user.is_exchange_staff or is_agent(user, offer)
    firm = user.organisation_id
    return [each for each in progress(offer) if whole or each.line.member.organisation_id == firm]


@transaction.atomic
def announce(
    actor: User,
    kind: str,
    instrument: Instrument,
    *,
    qty: int,
    price: int,
    day: date,
    opens: time,
    closes: time,
    settles_on: date,
    in_exchange: str = "",
) -> PurchaseOffer:
    """The agent names its day, which stands unless the exchange objects in time."""
    agent, general = participants.supervised_by(actor), conditions.of(instrument).general
    if kind not in general.offer_rules or instrument.trading_class.kind != "shares":
        raise conditions.not_offered(instrument)
    if not agent.active:
        raise Forbidden(_("Your firm's right to trade has been withdrawn."))
    rule, sessions = general.offer_rules[kind], rules.calendar()
    days = business_calendar() if general.offers_in_business_days else sessions
    earliest = days.add(clock.today(), NOTICE_DAYS)
    if day < earliest or not sessions.is_open(day):
        message = _("Name a trading day, %s or later.") % localize(earliest)
        raise Refusal("too_soon", message, rule, field="day")
    if opens >= closes:
        raise Refusal("invalid", _("This must be after the start."), field="closes")
    if qty > instrument.issued:
        message = _("Only %s shares have been issued.") % figures.quantity(instrument.issued)
        raise Refusal("invalid", message, field="qty")
    checks.check_step(instrument, price)
    checks.check_settlement(instrument, settles_on, day)
    offer = PurchaseOffer.objects.create(
        kind=kind,
        instrument=instrument,
        agent=agent,
        qty=qty,
        price=price,
        in_exchange=in_exchange,
        opens_at=datetime.combine(day, opens, clock.WARSAW),
        closes_at=datetime.combine(day, closes, clock.WARSAW),
        settles_on=settles_on,
        objections_until=end_of(days.add(clock.today(), OBJECTION_DAYS)),
    )
    text = _(
        "%(agent)s will buy up to %(qty)s shares at %(price)s on %(day)s. It takes orders from "
        "%(opens)s to %(closes)s, and the trades settle on %(settles_on)s."
    ) % {
        "agent": agent.organisation,
        "qty": figures.quantity(qty),
        "price": figures.price(price, instrument.currency),
        "day": localize(day),
        "opens": f"{opens:%H:%M}",
        "closes": f"{closes:%H:%M}",
        "settles_on": localize(settles_on),
    }
    _publish(offer, str(offer), text, actor)
    return offer


@transaction.atomic
def object_to(actor: User, offer: PurchaseOffer, reason: str) -> None:
    require_role(actor, *OBJECTORS)
    senders.take_turn()
    offer.refresh_from_db()
    if offer.objection or clock.now() >= offer.objections_until:
        raise Refusal("too_late", _("It is too late to object to this day."), rule_of(offer))
    offer.objection = reason
    offer.save(update_fields=["objection"])
    title = _("%s will not take place as planned") % offer
    _publish(offer, title, _("The exchange has objected to the day: %s") % reason, actor)
    told = senders.supervisors_of(offer.agent, *(line.member for line in offer.lines.all()))
    notices.notify(told, title, reason, link=offer.get_absolute_url())


@transaction.atomic
def tender(
    actor: User, offer: PurchaseOffer, qty: int, account: senders.Account | None = None
) -> SpecialOrder:
    """Enter one of the sell orders that the schedule expects of the actor's firm."""
    senders.take_turn()
    order = SpecialOrder(
        instrument=offer.instrument,
        kind=offer.kind,
        side=SpecialSide.SELL,
        addressee=offer.agent,
        offer=offer,
        qty=qty,
        price=offer.price,
        settles_on=offer.settles_on,
        **senders.signature(actor, account),
    )
    senders.require_member(order.client)
    _require_open(offer)
    own = next((each for each in progress(offer) if each.line.member == order.member), None)
    if own is None:
        raise Refusal("not_scheduled", _("Your firm is not in the schedule."), rule_of(offer))
    orders_left, qty_left = own.line.orders - own.orders - 1, own.line.qty - own.qty - qty
    if not 0 <= orders_left <= qty_left or (qty_left and not orders_left):
        left = {"orders": orders_left + 1, "qty": figures.quantity(qty_left + qty)}
        message = _("This does not fit the schedule. Orders left: %(orders)d, for %(qty)s shares.")
        raise Refusal("off_schedule", message % left, rule_of(offer), field="qty")
    return orders.submit(order)


@transaction.atomic
def execute(
    actor: User, offer: PurchaseOffer, account: senders.Account | None = None
) -> list[SpecialOrder]:
    """Buy from each member whose orders match its line. Returns the agent's new orders."""
    senders.take_turn()
    participants.standing(actor).require_trading()
    if not is_agent(actor, offer):
        raise Forbidden(_("Only the agent buys."), rule_of(offer))
    _require_open(offer)
    ready = [each.line.member for each in progress(offer) if each.is_complete]
    waiting = SpecialOrder.objects.open().filter(offer=offer, member__in=ready).order_by("pk")
    if not waiting:
        message = _("No member has a complete set of orders waiting.")
        raise Refusal("nothing_to_buy", message, rule_of(offer))
    bought = [orders.match(actor, order, account) for order in waiting]
    audit.record(actor, "offer.executed", _("Carried out “%s”.") % offer, subject=offer)
    return bought


def announce_result(offer: PurchaseOffer) -> None:
    """Once the last of a round of trades is made (VI § 35, § 43)."""
    own = SpecialOrder.objects.filter(offer=offer)
    if own.filter(state=SpecialState.MATCHED).exists():
        return
    if bought := own.filter(state=SpecialState.TRADED).aggregate(qty=Sum("qty"))["qty"]:
        text = _("%(agent)s has bought %(qty)s shares in all, at %(price)s.") % {
            "agent": offer.agent.organisation,
            "qty": figures.quantity(bought),
            "price": figures.price(offer.price, offer.instrument.currency),
        }
        _publish(offer, _("%s, result") % offer, text)


def _require_open(offer: PurchaseOffer) -> None:
    offer.refresh_from_db(fields=["objection"])
    if offer.status != "open":
        message = _("It takes no orders now. Its status is “%s”.") % offer.status_title
        raise Refusal("outside_hours", message, rule_of(offer))


def _publish(offer: PurchaseOffer, title: str, text: str, by: User | None = None) -> None:
    notices.publish(title, text, by=by, source=rule_of(offer), subject=offer.instrument.symbol)
