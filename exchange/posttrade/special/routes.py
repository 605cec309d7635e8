"""The pages, endpoints, menu entries and home-page items of special trades."""

from collections.abc import Iterator

from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.routers import SimpleRouter

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, TRADING_ROLES, Role
from exchange.posttrade.models.special import BlockCorrection
from exchange.posttrade.special import corrections, offers, orders, wording
from exchange.posttrade.special.api import offers as offer_api
from exchange.posttrade.special.api import orders as order_api
from exchange.posttrade.special.api import published as public_api
from exchange.posttrade.special.views import blocks, published
from exchange.posttrade.special.views import corrections as correction_pages
from exchange.posttrade.special.views import offers as offer_pages
from exchange.refusal import Forbidden
from exchange.trading import participants
from exchange.trading.participants import Standing
from exchange.web.navigation import Link, Need, Section

PAGES = [
    path("blocks/", blocks.overview, name="special-trades"),
    path("blocks/indications/new/", blocks.new_indication, name="new-indication"),
    path("blocks/indications/buy-in/", blocks.new_buy_in, name="new-buy-in"),
    path("blocks/indications/<int:pk>/respond/", blocks.respond, name="respond"),
    path(
        "blocks/indications/<int:pk>/withdraw/", blocks.withdraw_indication, name="end-indication"
    ),
    path("blocks/orders/new/", blocks.new_block, name="new-block"),
    path("blocks/orders/<int:pk>/", blocks.detail, name="special-order"),
    path("blocks/orders/<int:pk>/withdraw/", blocks.withdraw, name="withdraw-special-order"),
    path("blocks/orders/<int:pk>/decline/", blocks.decline, name="decline-special-order"),
    path("blocks/orders/<int:pk>/correct/", correction_pages.apply, name="correct-block"),
    path("blocks/corrections/", correction_pages.index, name="corrections"),
    path("blocks/corrections/<int:pk>/", correction_pages.detail, name="correction"),
    path("blocks/corrections/<int:pk>/enter/", correction_pages.enter, name="enter-correction"),
    path("purchase-offers/", offer_pages.index, name="offers"),
    path("purchase-offers/new/", offer_pages.announce, name="new-offer"),
    path("purchase-offers/<int:pk>/", offer_pages.detail, name="offer"),
    path("purchase-offers/<int:pk>/schedule/", offer_pages.schedule, name="schedule-offer"),
    path("purchase-offers/<int:pk>/object/", offer_pages.object_to, name="object-to-offer"),
    path("purchase-offers/<int:pk>/sell/", offer_pages.tender, name="tender"),
    path("purchase-offers/<int:pk>/buy/", offer_pages.execute, name="execute-offer"),
    path("special-trades/", published.trades, name="special-tape"),
    path("special-trades/conditions/", published.block_conditions, name="block-conditions"),
    path("special-trades/conditions/new/", published.set_minimum, name="set-block-minimum"),
]

_router = SimpleRouter()
_router.register("indications", order_api.Indications, "indication")
_router.register("special-orders", order_api.SpecialOrders, "special-order")
_router.register("block-corrections", order_api.BlockCorrections, "block-correction")
_router.register("purchase-offers", offer_api.PurchaseOffers, "purchase-offer")
ENDPOINTS = [
    path("special-trades/", public_api.SpecialTrades.as_view()),
    path("block-minimums/", public_api.BlockMinimums.as_view()),
    path("instruments/<str:symbol>/block-conditions/", public_api.BlockConditions.as_view()),
    *_router.urls,
]

LINKS = [
    Link(gettext_lazy("Special trades"), "posttrade:special-tape", Section.MARKETS),
    Link(gettext_lazy("Blocks and buy-ins"), "posttrade:special-trades", Section.TRADING),
    Link(
        gettext_lazy("Block corrections"),
        "posttrade:corrections",
        Section.TRADING,
        corrections.DECIDERS,
    ),
    Link(gettext_lazy("Tenders and buy-backs"), "posttrade:offers", Section.TRADING),
]


def needs(user: User) -> Iterator[Need]:
    if user.has_role(*corrections.DECIDERS):
        for correction in corrections.under_way(user):
            if correction.status == "agreed" and user.has_role(corrections.decider_of(correction)):
                yield _about(correction, _("Decide on the correction of trade %s"))
    if user.has_role(*TRADING_ROLES):
        try:
            who = participants.standing(user)
        except Forbidden:
            return
        yield from _of_a_party(user, who)
    if user.has_role(*MEMBER_ROLES):
        yield from _of_offers(user)


def _of_a_party(user: User, who: Standing) -> Iterator[Need]:
    if who.is_trader:
        for order in orders.waiting_for(who).filter(correction=None):
            title = _("Answer an order: %s") % wording.summary(order, order.other_side)
            yield Need(title, order.get_absolute_url(), order.get_kind_display(), order.expires_at)
    for correction in corrections.under_way(user):
        status = correction.status
        may_apply = status == "applied" and user.has_role(Role.SUPERVISING_BROKER)
        if may_apply and not corrections.applications_for(user, correction).exists():
            yield _about(correction, _("The other party asks to correct trade %s"))
        if status == "approved" and who.is_trader and corrections.side_to_enter(who, correction):
            yield _about(correction, _("Enter the order that corrects trade %s"))


def _of_offers(user: User) -> Iterator[Need]:
    for offer in offers.published().filter(closes_at__gt=clock.now(), objection=""):
        lines, url = offers.progress_for(user, offer), offer.get_absolute_url()
        if offers.is_agent(user, offer) and not lines:
            yield Need(_("Upload the schedule"), url, str(offer), offer.opens_at)
        if offer.status != "open" or not user.has_role(Role.TRADER):
            continue
        for each in lines:
            if not each.is_complete and each.line.member.organisation_id == user.organisation_id:
                yield Need(_("Send your sell orders"), url, str(offer), offer.closes_at)
        ready = (each.is_complete and each.traded < each.qty for each in lines)
        if offers.is_agent(user, offer) and any(ready):
            yield Need(_("Buy the shares that are offered"), url, str(offer), offer.closes_at)


def _about(correction: BlockCorrection, title: str) -> Need:
    order = correction.order
    url = correction.get_absolute_url()
    return Need(title % order.trade_number, url, order.instrument.symbol, correction.due_at)
