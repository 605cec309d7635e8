from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import TRADING_ROLES, Role
from exchange.posttrade.models.special import BlockCorrection
from exchange.posttrade.special import corrections, forms, orders
from exchange.posttrade.special.views import sending
from exchange.rulebook import money
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

READERS = (*TRADING_ROLES, *corrections.DECIDERS)


@role_required(*READERS)
def index(request: HttpRequest) -> HttpResponse:
    page = page_of(request, corrections.visible_to(user_of(request)))
    return render(request, "posttrade/special/corrections.html", {"page": page})


@role_required(Role.SUPERVISING_BROKER)
def apply(request: HttpRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(orders.visible_to(sending.standing(request)), pk=pk)
    terms = BlockCorrection.objects.filter(order=order).first() or order
    initial = {
        "qty": terms.qty,
        "price": money.to_text(terms.price),
        "settles_on": terms.settles_on,
    }
    form = forms.CorrectionForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            correction = corrections.apply(user_of(request), order, **form.cleaned_data)
            messages.success(request, _("Your application is in."))
            return redirect(correction)
    context = {
        "title": _("Correct the block trade in %s") % order.instrument,
        "lead": _("Give the terms that it should have had. Both parties must ask for the same."),
        "action": _("Apply"),
        "form": form,
    }
    return render(request, "posttrade/special/form.html", context)


@role_required(*READERS)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    correction = get_object_or_404(corrections.visible_to(user), pk=pk)
    form = forms.RulingForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            approve = request.POST.get("verdict") == "approve"
            corrections.decide(user, correction, approve=approve, **form.cleaned_data)
            return redirect(correction)
    status, applications = correction.status, corrections.applications_for(user, correction)
    context = {
        "correction": correction,
        "order": correction.order,
        "rule": corrections.rule_of(correction.order),
        "applications": applications,
        "form": form,
        "may_apply": status == "applied" and user.has_role(Role.SUPERVISING_BROKER),
        "may_decide": status == "agreed" and user.has_role(corrections.decider_of(correction)),
    }
    if status == "approved" and user.has_role(Role.TRADER, Role.CLIENT_BROKER):
        context["to_enter"] = corrections.side_to_enter(sending.standing(request), correction)
    return render(request, "posttrade/special/correction.html", context)


@role_required(Role.TRADER, Role.CLIENT_BROKER)
@require_POST
def enter(request: HttpRequest, pk: int) -> HttpResponse:
    correction = get_object_or_404(corrections.visible_to(user_of(request)), pk=pk)
    sending.report(request, corrections.enter(user_of(request), correction))
    return redirect(correction)
