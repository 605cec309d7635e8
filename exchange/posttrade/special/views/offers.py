from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.posttrade.models.special import PurchaseOffer
from exchange.posttrade.special import forms, offers, orders, outcomes, schedules, wording
from exchange.posttrade.special.views import sending
from exchange.tables import Hints
from exchange.tables.limits import MAX_BYTES
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

_FORM = "posttrade/special/form.html"


@role_required(*offers.READERS)
def index(request: HttpRequest) -> HttpResponse:
    context = {
        "page": page_of(request, offers.published()),
        "may_announce": user_of(request).has_role(Role.SUPERVISING_BROKER),
    }
    return render(request, "posttrade/special/offers.html", context)


@role_required(Role.SUPERVISING_BROKER)
def announce(request: HttpRequest) -> HttpResponse:
    form = forms.OfferForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            offer = offers.announce(user_of(request), **form.cleaned_data)
            messages.success(request, _("The day is announced. Upload the schedule before it."))
            return redirect(offer)
    context = {
        "title": _("Announce a tender offer or buy-back"),
        "lead": _("Your firm is the agent. This is published at once."),
        "action": _("Announce"),
        "form": form,
        "symbols": sending.symbols(),
    }
    return render(request, _FORM, context)


@role_required(*offers.READERS)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user, offer = user_of(request), _offer(pk)
    lines, is_agent = offers.progress_for(user, offer), offers.is_agent(user, offer)
    trades_now = offer.status == "open" and user.has_role(Role.TRADER)
    own = (each for each in lines if each.line.member.organisation_id == user.organisation_id)
    in_time = not offer.objection and clock.now() < offer.objections_until
    context = {
        "offer": offer,
        "rule": offers.rule_of(offer),
        "lines": lines,
        "may_schedule": is_agent and offer.status in ("planned", "open"),
        "may_tender": trades_now and any(not each.is_complete for each in own),
        "may_execute": trades_now and is_agent,
        "may_object": in_time and user.has_role(*offers.OBJECTORS),
    }
    if not user.is_exchange_staff:
        who = sending.standing(request)
        context["page"] = page = page_of(request, orders.visible_to(who).filter(offer=offer))
        context["rows"] = [wording.seen_by(who, each) for each in page]
    return render(request, "posttrade/special/offer.html", context)


@role_required(*MEMBER_ROLES)
def schedule(request: HttpRequest, pk: int) -> HttpResponse:
    offer, form = _offer(pk), forms.ScheduleForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            content = form.cleaned_data["file"].read(MAX_BYTES + 1)
            hints = Hints(encoding=form.cleaned_data["encoding"])
            schedules.upload(user_of(request), offer, content, hints)
            messages.success(request, _("The schedule is in, and its members have been told."))
            return redirect(offer)
    lead = _("It takes the place of any earlier one. Each member sees only its own line.")
    context = {"title": _("Upload the schedule"), "lead": lead, "action": _("Upload")}
    return render(request, _FORM, {**context, "form": form, "parent": offer})


@role_required(*offers.OBJECTORS)
def object_to(request: HttpRequest, pk: int) -> HttpResponse:
    offer, form = _offer(pk), forms.RulingForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            offers.object_to(user_of(request), offer, form.cleaned_data["reason"])
            return redirect(offer)
    lead = _("Your reason is published. The agent can then announce another day.")
    context = {"title": _("Object to the day"), "lead": lead, "action": _("Object")}
    return render(request, _FORM, {**context, "form": form, "parent": offer})


@role_required(Role.TRADER)
def tender(request: HttpRequest, pk: int) -> HttpResponse:
    offer = _offer(pk)
    form, whose = forms.TenderForm(request.POST or None), forms.AccountForm(request.POST or None)
    if form.is_valid() and whose.is_valid():
        with refusals_on(form):
            qty = form.cleaned_data["qty"]
            sending.report(request, offers.tender(user_of(request), offer, qty, whose.cleaned_data))
            return redirect(offer)
    lead = _("Your orders must add up to your line of the schedule, or they lapse.")
    context = {"title": _("Sell to the agent"), "lead": lead, "action": _("Send the order")}
    return render(request, _FORM, {**context, "form": form, "whose": whose, "parent": offer})


@role_required(Role.TRADER)
def execute(request: HttpRequest, pk: int) -> HttpResponse:
    offer, whose = _offer(pk), forms.AccountForm(request.POST or None)
    if whose.is_valid():
        with refusals_on(whose):
            if outcomes.all_settled(offers.execute(user_of(request), offer, whose.cleaned_data)):
                messages.success(request, _("The trades are made, and the result is published."))
            else:
                messages.warning(request, _("This is recorded. The trades are not made yet."))
            return redirect(offer)
    lead = _("You buy from each member whose orders match its line of the schedule.")
    context = {"title": _("Buy the shares"), "lead": lead, "action": _("Buy")}
    return render(request, _FORM, {**context, "whose": whose, "parent": offer})


def _offer(pk: int) -> PurchaseOffer:
    return get_object_or_404(offers.published(), pk=pk)
