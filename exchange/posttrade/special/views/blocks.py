"""Indications of interest, and the orders for blocks and buy-ins."""

from contextlib import suppress
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import TRADING_ROLES, Role
from exchange.posttrade.models.special import BlockCorrection, SpecialKind, SpecialState
from exchange.posttrade.special import corrections, forms, indications, orders, senders, wording
from exchange.posttrade.special.views import sending
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook import money
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

TRADERS = (Role.TRADER, Role.CLIENT_BROKER)


@role_required(*TRADING_ROLES)
def overview(request: HttpRequest) -> HttpResponse:
    try:
        who = sending.standing(request)
    except Forbidden as refusal:
        return render(request, "posttrade/special/overview.html", {"not_admitted": refusal.message})
    page = page_of(request, orders.visible_to(who), 25)
    context = {
        "who": who,
        "indications": [(each, senders.is_own(who, each)) for each in indications.open_to(who)],
        "waiting": [wording.seen_by(who, each) for each in orders.waiting_for(who)],
        "page": page,
        "rows": [wording.seen_by(who, each) for each in page],
    }
    return render(request, "posttrade/special/overview.html", context)


@role_required(*TRADERS)
def new_indication(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Post an indication of interest"),
        "lead": _("All members will see it. It commits you to nothing."),
        "action": _("Post the indication"),
    }
    form = forms.IndicationForm(request.POST or None)
    return sending.form_page(request, form, indications.post, context)


@role_required(Role.TRADER)
def new_buy_in(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Start a buy-in or sell-out"),
        "lead": _("Ask all members for what a settlement needs, even during a suspension."),
        "action": _("Post the indication"),
    }
    form = forms.BuyInForm(request.POST or None, initial={"side": "buy"})
    post = partial(indications.post, kind=SpecialKind.BISO)
    return sending.form_page(request, form, post, context, account="own")


@role_required(*TRADING_ROLES)
@require_POST
def withdraw_indication(request: HttpRequest, pk: int) -> HttpResponse:
    indication = get_object_or_404(indications.visible_to(sending.standing(request)), pk=pk)
    indications.withdraw(user_of(request), indication)
    messages.success(request, _("The indication is withdrawn."))
    return redirect("posttrade:special-trades")


@role_required(*TRADERS)
def respond(request: HttpRequest, pk: int) -> HttpResponse:
    indication = get_object_or_404(indications.visible_to(sending.standing(request)), pk=pk)
    initial: dict[str, Any] = {"qty": indication.qty}
    initial["price"] = indication.price and money.to_text(indication.price)
    if indication.settles_on:
        initial["settles_on"] = indication.settles_on
    title = _("Offer to sell %s") if indication.side == "buy" else _("Offer to buy %s")
    context = {
        "title": title % indication.instrument,
        "lead": _("Only the member that posted the indication sees your order. It binds you."),
        "action": _("Send the order"),
    }
    form = forms.TermsForm(request.POST or None, initial=initial)
    return sending.form_page(request, form, partial(orders.respond, indication=indication), context)


@role_required(*TRADERS)
def new_block(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Send a block order"),
        "lead": _("Only the member that you name sees it. It trades when that member accepts."),
        "action": _("Send the order"),
    }
    return sending.form_page(request, forms.BlockForm(request.POST or None), orders.send, context)


@role_required(*TRADING_ROLES)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    who = sending.standing(request)
    order = get_object_or_404(orders.visible_to(who), pk=pk)
    usual = order.indication.origin["account"] if order.indication else "client"
    whose = forms.AccountForm(request.POST or None, initial={"account": usual})
    if whose.is_valid():
        with refusals_on(whose):
            sending.report(request, orders.accept(user_of(request), order, whose.cleaned_data))
            return redirect(order)
        order.refresh_from_db()
    is_open = order.status == SpecialState.OPEN
    is_for_me = orders.is_addressed_to(who, order) and not order.offer_id
    context = {
        "seen": wording.seen_by(who, order),
        "order": order,
        "whose": whose,
        "is_open": is_open,
        "may_answer": is_open and is_for_me and who.is_trader,
        "correction": BlockCorrection.objects.filter(order=order).first(),
    }
    with suppress(Refusal):
        context["correct_by"] = corrections.deadline_to_apply(order)
    context["may_correct"] = user_of(request).has_role(Role.SUPERVISING_BROKER)
    return render(request, "posttrade/special/order.html", context)


@role_required(*TRADING_ROLES)
@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(orders.visible_to(sending.standing(request)), pk=pk)
    orders.withdraw(user_of(request), order)
    messages.success(request, _("The order is withdrawn."))
    return redirect(order.offer or order)


@role_required(*TRADERS)
@require_POST
def decline(request: HttpRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(orders.visible_to(sending.standing(request)), pk=pk)
    orders.decline(user_of(request), order)
    messages.success(request, _("The order is declined."))
    return redirect(order)
